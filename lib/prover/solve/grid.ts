// The knots of f. A step function jumps at them, so they should meet the points that its statement singles out.
import { linspace } from "../../numerics/arrays";
import type { FloatForm } from "../language/float-form";

/** The default number of pieces, for one to four parameters. */
const PIECES = [100, 100, 24, 12];

/** The constant points inside (0, end) at which a step function is read or pinned, or up to which it is integrated. */
function landmarks({ shape, regions }: FloatForm): number[] {
  if (shape.pieces !== "step") return [];
  const all = [...regions.flatMap((region) => region.landmarks), ...shape.pinned.map(([x]) => x)];
  return [...new Set(all)].filter((x) => x > 0 && x < shape.end).sort((x, y) => x - y);
}

const isKnot = (x: number, end: number, grid: number): boolean =>
  Math.abs((x / end) * grid - Math.round((x / end) * grid)) < 1e-9;

/** The landmarks that lie inside a piece of the grid. */
export const missedPoints = (form: FloatForm, grid: number): number[] =>
  landmarks(form).filter((x) => !isKnot(x, form.shape.end, grid));

/** The usual number of pieces, raised until it meets every landmark, if up to 5000 pieces can. */
export function defaultGrid(form: FloatForm): number {
  const [usual, points] = [PIECES[form.parameters.length - 1], landmarks(form)];
  for (let grid = usual; grid <= 5000; grid++) if (points.every((x) => isKnot(x, form.shape.end, grid))) return grid;
  return usual;
}

/** Equally spaced knots. Rounding never leaves one just below its landmark, which would then read the next step. */
export function knotsOf(form: FloatForm, grid: number): number[] {
  const { end } = form.shape;
  const knots = linspace(0, end, grid + 1);
  for (const x of landmarks(form)) if (isKnot(x, end, grid)) knots[Math.round((x / end) * grid)] = x;
  return knots;
}
