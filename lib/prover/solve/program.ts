// The LP for f. Its variables are Γ, the values of f, and each moment of f at each knot. Because the moments are
// variables, tied together by running sums, a constraint has a handful of terms however fine the grid is.
import type { Lp, LpRow, LpTerm, LpVariable } from "../../lp/program";
import { affineAt, type FloatForm, type FloatTerm } from "../language/float-form";
import { pieceIndex, weightIntegral } from "../language/piecewise";
import { knotsOf } from "./grid";
import { scaleAt, type Site } from "./sites";

/** The variable Γ. Value i of f is variable 1 + i. */
export const GAMMA = 0;

/** The variables of the LP for an inequality, when f has `grid` equal pieces. */
export interface Program {
  readonly form: FloatForm;
  readonly knots: readonly number[];
  /** How many values describe f. */
  readonly size: number;
  /** The distinct weights t^power e^{rate·t} against which f is integrated. */
  readonly weights: readonly Weight[];
}

type Weight = Pick<FloatTerm, "power" | "rate">;

const indexOf = (weights: readonly Weight[], { power, rate }: Weight): number =>
  weights.findIndex((other) => other.power === power && other.rate === rate);

export function makeProgram(form: FloatForm, grid: number): Program {
  const moments = form.regions.flatMap(({ terms }) => terms.filter(({ kind }) => kind === "moment"));
  const weights = moments.filter((moment, i) => indexOf(moments, moment) === i);
  const size = form.shape.pieces === "step" ? grid : grid + 1;
  return { form, knots: knotsOf(form, grid), size, weights };
}

/** The variable that holds a moment at knot i ≥ 1. */
function momentVariable({ knots, size, weights }: Program, weight: Weight, i: number): number {
  return size + indexOf(weights, weight) * (knots.length - 1) + i;
}

/** Where x lies: in piece i, a fraction t along it. A point within rounding of a knot has t = 0 or t = 1 exactly. */
function locate({ knots }: Program, x: number): { i: number; t: number } {
  const i = pieceIndex(knots, x);
  const t = i === knots.length - 1 ? NaN : (x - knots[i]) / (knots[i + 1] - knots[i]);
  return { i, t: t < 1e-11 ? 0 : t > 1 - 1e-11 ? 1 : t };
}

/** Appends factor·f(x) to the terms of a row. */
function addValue(terms: LpTerm[], program: Program, x: number, factor: number): void {
  const { i, t } = locate(program, x);
  if (program.form.shape.pieces === "step" || Number.isNaN(t)) terms.push([Math.min(1 + i, program.size), factor]);
  else terms.push([1 + i, factor * (1 - t)], [2 + i, factor * t]);
}

/** Appends factor·∫ weight·f from 0 to x, which lies in piece i: the moment at knot i, and the rest. */
function addMoment(terms: LpTerm[], program: Program, weight: Weight, i: number, x: number, factor: number): void {
  const { knots, size, form } = program;
  if (i > 0) terms.push([momentVariable(program, weight, i), factor]);
  const whole = weightIntegral(weight.power, weight.rate, knots[i], x);
  if (form.shape.pieces === "step" || i === knots.length - 1) {
    terms.push([Math.min(1 + i, size), factor * whole]);
    return;
  }
  const rising =
    (weightIntegral(weight.power + 1, weight.rate, knots[i], x) - knots[i] * whole) / (knots[i + 1] - knots[i]);
  terms.push([1 + i, factor * (whole - rising)], [2 + i, factor * rising]);
}

/** The constraint at a site: slack ≥ 0. */
export function rowAt(program: Program, { region: index, x }: Site): LpRow {
  const region = program.form.regions[index];
  const scale = scaleAt(region, x);
  const terms: LpTerm[] = [[GAMMA, region.gamma(x) / scale]];
  for (const term of region.terms) {
    const [point, factor] = [affineAt(term.point, x), term.coefficient(x) / scale];
    const { i, t } = locate(program, point);
    if (term.kind === "value") addValue(terms, program, point, factor);
    else if (t === 1) terms.push([momentVariable(program, term, i + 1), factor]);
    else addMoment(terms, program, term, i, point, factor);
  }
  return { terms, lower: -region.constant(x) / scale };
}

/** The last value of f on which the constraint at a site depends, or `size` if it reaches beyond the last knot. */
export function lastValueAt(program: Program, { region, x }: Site): number {
  let reach = 0;
  for (const { point } of program.form.regions[region].terms) reach = Math.max(reach, affineAt(point, x));
  const { i, t } = locate(program, reach);
  if (Number.isNaN(t)) return program.size;
  return program.form.shape.pieces === "step" || t === 0 ? i : i + 1;
}

/**
 * Maximise Γ over the functions of the right shape, as yet with no inequality. For a monotone f, row i − 1 compares
 * values i − 1 and i. Then come the second differences, if f has a curvature. All other rows are equations:
 * the running sums, the pinned values and the tail.
 */
export function shapeLp(program: Program): Lp {
  const { knots, size, weights } = program;
  const { monotone, curvature, range, pinned, tail, end } = program.form.shape;
  const free = { lower: -Infinity };
  const variables: LpVariable[] = [{ ...free, objective: 1 }];
  const rows: LpRow[] = [];
  const sign = monotone === "increasing" ? 1 : -1;
  for (let i = 0; i < size; i++) {
    variables.push({ lower: range[0], upper: range[1] });
    if (monotone && i > 0) rows.push({ terms: [[i, -sign], [1 + i, sign]], lower: 0 }); // prettier-ignore
  }
  const bend = curvature === "convex" ? 1 : -1;
  // With a tail, the last value is also the one after it.
  for (let i = 1; curvature && i < (tail === undefined ? size - 1 : size); i++) {
    rows.push({ terms: [[i, bend], [1 + i, -2 * bend], [Math.min(2 + i, size), bend]], lower: 0 }); // prettier-ignore
  }
  for (const weight of weights) {
    for (let i = 1; i < knots.length; i++) {
      const terms: LpTerm[] = [[variables.push(free) - 1, -1]];
      addMoment(terms, program, weight, i - 1, knots[i], 1);
      rows.push({ terms, lower: 0, upper: 0 });
    }
  }
  for (const [x, y] of typeof tail === "number" ? [...pinned, [end, tail]] : pinned) {
    const terms: LpTerm[] = [];
    addValue(terms, program, x, 1);
    rows.push({ terms, lower: y, upper: y });
  }
  return { sense: "max", variables, rows };
}
