import { InputError } from "../../numerics/errors";
import * as Q from "../../numerics/rational";
import { exactConstant, rationalConstant } from "../language/expand";
import * as E from "../language/expression";
import type { ExactShape } from "../language/normal-form";
import { within } from "../language/statement";
import type { Piece } from "./cells";
import type { Certificate } from "./format";

/** A constant that must be at least 0, and what is wrong with f if it is not. */
export type Demand = readonly [E.Expression, string];

/** The pieces of a certificate's f, the last of which is constant and has no end, and what its shape demands of them. */
export function exactFunction(f: Certificate["f"], shape: ExactShape): { pieces: Piece[]; demands: Demand[] } {
  const knots = f.knots.map((knot, i) => within(`f.knots[${i}]`, () => rationalConstant(knot)));
  const values = f.values.map((value, i) => within(`f.values[${i}]`, () => exactConstant(value)));
  const last = knots.length - 1;
  const count = shape.pieces === "step" ? last : last + 1;
  if (values.length !== count) throw new InputError(`f.values must have ${count} entries, and has ${values.length}`);
  const misplaced = knots.findIndex((knot, i) => (i === 0 ? knot.n !== 0n : !Q.less(knots[i - 1], knot)));
  if (misplaced >= 0) throw new InputError(`f.knots[${misplaced}]: the knots must increase from 0`);
  if (Q.toText(knots[last]) !== Q.toText(shape.end)) throw new InputError(`f.knots must end at ${Q.toText(shape.end)}`);

  const pieces = knots.map((from, i): Piece => {
    if (shape.pieces === "step" || i === last) return { from, line: [values[Math.min(i, count - 1)], []] };
    const slope = E.scaled(
      E.difference(values[i + 1], values[i]),
      Q.divide(Q.ONE, Q.add(knots[i + 1], Q.negate(from))),
    );
    return { from, line: [E.difference(values[i], E.scaled(slope, from)), slope] };
  });

  // f is linear or constant between knots, so its values there decide whether it is monotone and in range.
  const demands: Demand[] = [];
  const atLeast = (a: E.Expression, b: E.Expression, fault: string): unknown =>
    demands.push([E.difference(a, b), fault]);
  values.forEach((value, i) => {
    const place = `f.values[${i}], at ${Q.toText(knots[i + last + 1 - count])}`;
    if (i > 0 && shape.monotone === "increasing") atLeast(value, values[i - 1], `f decreases at ${place}`);
    if (i > 0 && shape.monotone === "decreasing") atLeast(values[i - 1], value, `f increases at ${place}`);
    if (shape.range[0]) atLeast(value, shape.range[0], `f is below its range at ${place}`);
    if (shape.range[1]) atLeast(shape.range[1], value, `f is above its range at ${place}`);
  });
  // A continuous f is concave when its slopes never rise. The slope of the tail, 0, counts if there is a tail.
  const slopes = pieces.slice(0, shape.tail ? undefined : last).map(({ line }) => line[1]);
  for (let i = 1; i < slopes.length; i++) {
    const fault = `f is not ${shape.curvature} at f.values[${i}], at ${Q.toText(knots[i])}`;
    if (shape.curvature === "concave") atLeast(slopes[i - 1], slopes[i], fault);
    if (shape.curvature === "convex") atLeast(slopes[i], slopes[i - 1], fault);
  }
  for (const [x, wanted] of [
    ...shape.pinned,
    ...(typeof shape.tail === "object" ? [[shape.end, shape.tail] as const] : []),
  ]) {
    const { line } = pieces.filter(({ from }, i) => i === 0 || Q.less(from, x)).at(-1)!;
    const value = E.total([line[0], E.scaled(line[1], x)]);
    atLeast(value, wanted, `f(${Q.toText(x)}) is below the value that the statement fixes`);
    atLeast(wanted, value, `f(${Q.toText(x)}) is above the value that the statement fixes`);
  }
  // A knot at which f goes on along the same line would only make more cells.
  const bends = ({ line }: Piece, i: number): boolean =>
    i === 0 || line.some((c, j) => E.difference(c, pieces[i - 1].line[j]).length > 0);
  return { pieces: pieces.filter(bends), demands };
}
