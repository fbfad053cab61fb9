import type { RealFunction } from "../../numerics/calculus";
import { checkInteger, checkNumber, InputError } from "../../numerics/errors";
import { exp } from "./exp";

/** A function on [0, ∞) in floating point. Beyond the last knot it keeps its last value. */
export interface PiecewiseFunction {
  readonly pieces: "linear" | "step";
  /** Increasing from 0. */
  readonly knots: readonly number[];
  /** If linear, the value at each knot. If step, the value on each interval (knot, next knot], the first with 0. */
  readonly values: readonly number[];
}

/** Throws an error that names what is wrong with f. */
export function checkPiecewise({ pieces, knots, values }: PiecewiseFunction): void {
  if (pieces !== "linear" && pieces !== "step") throw new InputError(`f.pieces must be "linear" or "step"`);
  const count = checkInteger("f.knots.length", knots.length, 2) - (pieces === "step" ? 1 : 0);
  checkInteger("f.values.length", values.length, count, count);
  values.forEach((value, i) => checkNumber(`f.values[${i}]`, value));
  if (!knots.every((knot, i) => (i === 0 ? knot === 0 : knot > knots[i - 1] && knot < Infinity))) {
    throw new InputError("f.knots must increase from 0");
  }
}

/** The i for which x lies in (knots[i], knots[i + 1]]: 0 for x ≤ 0, and the last knot's index beyond it. */
export function pieceIndex(knots: readonly number[], x: number): number {
  let low = 0;
  let high = knots.length - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (x <= knots[middle + 1]) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The [a, b] with f(x) = a + b·x on piece i. */
function line({ pieces, knots, values }: PiecewiseFunction, i: number): [number, number] {
  if (pieces === "step" || i === knots.length - 1) return [values[Math.min(i, values.length - 1)], 0];
  const slope = (values[i + 1] - values[i]) / (knots[i + 1] - knots[i]);
  return [values[i] - slope * knots[i], slope];
}

/** The piecewise function as a function that can be called. */
export function piecewiseAt(f: PiecewiseFunction): RealFunction {
  checkPiecewise(f);
  const lines = f.knots.map((_, i) => line(f, i));
  return (x) => {
    const here = lines[pieceIndex(f.knots, checkNumber("x", x))];
    return here[0] + here[1] * x;
  };
}

/** A function whose derivative is t^power·(a + b·t)·e^{rate·t}: a polynomial times the same exponential. */
function primitive(power: number, rate: number, a: number, b: number): RealFunction {
  const given = (k: number): number => (k === power ? a : k === power + 1 ? b : 0);
  const c = [0]; // From the highest power down. They solve rate·cₖ + (k + 1)·cₖ₊₁ = given(k).
  for (let k = power + 1; k >= 0; k--)
    c.push(rate ? (given(k) - (k + 1) * c[c.length - 1]) / rate : given(k) / (k + 1));
  return (t) => {
    let sum = 0;
    for (let k = 1; k < c.length; k++) sum = sum * t + c[k];
    return sum * (rate ? exp(rate * t) : t);
  };
}

/** ∫ t^power e^{rate·t} dt from a to b. */
export function weightIntegral(power: number, rate: number, a: number, b: number): number {
  const at = primitive(power, rate, 1, 0);
  return at(b) - at(a);
}

/** The function x ↦ ∫₀ˣ t^power e^{rate·t} f(t) dt, from a table of its values at the knots. */
export function momentOf(f: PiecewiseFunction, power: number, rate: number): RealFunction {
  const primitives = f.knots.map((_, i) => primitive(power, rate, ...line(f, i)));
  const starts = primitives.map((at, i) => at(f.knots[i]));
  const before = [0];
  for (let i = 0; i < f.knots.length - 1; i++) before.push(before[i] + (primitives[i](f.knots[i + 1]) - starts[i]));
  return (x) => {
    const i = pieceIndex(f.knots, x);
    return before[i] + (primitives[i](x) - starts[i]);
  };
}
