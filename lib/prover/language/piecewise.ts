import type { RealFunction } from "../../numerics/calculus";
import { checkInteger, checkNumber, InputError } from "../../numerics/errors";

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
  let [low, high] = [0, knots.length - 1];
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
    const [a, b] = lines[pieceIndex(f.knots, checkNumber("x", x))];
    return a + b * x;
  };
}

/** ∫ t^power e^{rate·t} dt from a to b. */
export function weightIntegral(power: number, rate: number, a: number, b: number): number {
  if (rate === 0) return (b ** (power + 1) - a ** (power + 1)) / (power + 1);
  if (power === 0) return (Math.exp(rate * a) * Math.expm1(rate * (b - a))) / rate;
  const ends = b ** power * Math.exp(rate * b) - a ** power * Math.exp(rate * a);
  return (ends - power * weightIntegral(power - 1, rate, a, b)) / rate;
}

/** The function x ↦ ∫₀ˣ t^power e^{rate·t} f(t) dt, from a table of its values at the knots. */
export function momentOf(f: PiecewiseFunction, power: number, rate: number): RealFunction {
  const part = (i: number, x: number): number => {
    const [a, b] = line(f, i);
    const from = f.knots[i];
    return a * weightIntegral(power, rate, from, x) + (b === 0 ? 0 : b * weightIntegral(power + 1, rate, from, x));
  };
  const before = [0];
  for (let i = 1; i < f.knots.length; i++) before.push(before[i - 1] + part(i - 1, f.knots[i]));
  return (x) => {
    const i = pieceIndex(f.knots, x);
    return before[i] + part(i, x);
  };
}
