// Interval arithmetic with outward rounding. It relies on +, −, × and ÷ alone, which ECMAScript requires to be
// correctly rounded IEEE 754 operations. Math.exp, whose accuracy the language leaves open, is never called.
import type { Rational } from "./rational";

/** The real numbers from lo to hi. An infinite end means no bound on that side. */
export interface Interval {
  readonly lo: number;
  readonly hi: number;
}

/** At least the next double above x, hence above every real that rounds to x: the gap is at most |x|·ε + 1e-300. */
const up = (x: number): number => (x === -Infinity ? -Number.MAX_VALUE : x + (Math.abs(x) * Number.EPSILON + 1e-300));
const down = (x: number): number => (x === Infinity ? Number.MAX_VALUE : x - (Math.abs(x) * Number.EPSILON + 1e-300));

/** A lower bound on x + y. A sum with a term of 0, or that comes out as 0, is exact. */
const sumDown = (x: number, y: number): number => (x === 0 || y === 0 || x === -y ? x + y : down(x + y));

/** A lower bound on x·y that keeps its sign. An infinite end is never attained, so 0·∞ counts as 0. */
function productDown(x: number, y: number): number {
  const below = down(x * y);
  return x === 0 || y === 0 || (below < 0 && x > 0 === y > 0) ? 0 : below;
}

/** The interval that holds only x. */
export const point = (x: number): Interval => ({ lo: x, hi: x });

/** The least interval that contains both. */
export const hull = (a: Interval, b: Interval): Interval => ({ lo: Math.min(a.lo, b.lo), hi: Math.max(a.hi, b.hi) });

export const negate = (a: Interval): Interval => ({ lo: -a.hi, hi: -a.lo });

export const add = (a: Interval, b: Interval): Interval => ({ lo: sumDown(a.lo, b.lo), hi: -sumDown(-a.hi, -b.hi) });

/** A lower bound on x·y for x from lo to hi and y in b. */
const leastProduct = (lo: number, hi: number, b: Interval): number =>
  Math.min(productDown(lo, lo < 0 ? b.hi : b.lo), productDown(hi, hi < 0 ? b.hi : b.lo));

export const multiply = (a: Interval, b: Interval): Interval => ({
  lo: leastProduct(a.lo, a.hi, b),
  hi: -leastProduct(-a.hi, -a.lo, b),
});

/** a times the entries of `box` that `factors` names, counting from 1. It is `multiply` repeated, with less garbage. */
export function product(a: Interval, box: readonly Interval[], factors: readonly number[]): Interval {
  let { lo, hi } = a;
  for (let k = 0; k < factors.length; k++) {
    const b = box[factors[k] - 1];
    const least = leastProduct(lo, hi, b);
    hi = -leastProduct(-hi, -lo, b);
    lo = least;
  }
  return { lo, hi };
}

/** 1/a, for a.lo > 0. */
const reciprocal = (a: Interval): Interval => ({ lo: Math.max(0, down(1 / a.hi)), hi: up(1 / a.lo) });

function fromInteger(n: bigint): Interval {
  const x = Number(n);
  return Number.isSafeInteger(x) ? point(x) : { lo: down(x), hi: up(x) };
}

/** An interval that contains n/d, for d > 0 and any n. */
export const fromRational = ({ n, d }: Rational): Interval =>
  d === 1n ? fromInteger(n) : multiply(fromInteger(n), reciprocal(fromInteger(d)));

/**
 * A bound on eˣ for x ≥ 0, on the side to which `round` rounds. With r = x/2ᵏ ≤ 1/4, Taylor's theorem gives
 * eʳ = 1 + r(1 + r/2(… (1 + r/13 · R))) with 1 ≤ R ≤ 2, and k squarings give eˣ. Every step is increasing.
 */
function expBound(x: number, round: typeof up): number {
  let r = Math.min(x, 1000); // From 710 on, the bounds are the largest double and ∞.
  let squarings = 0;
  for (; r > 0.25; r /= 2) squarings++;
  let y = round === up ? 2 : 1;
  for (let n = 13; n >= 1; n--) y = round(1 + round(round(r * y) / n));
  for (; squarings > 0; squarings--) y = round(y * y);
  return y;
}

/** An interval that contains eˣ for every x in a. */
export function exp({ lo, hi }: Interval): Interval {
  return {
    lo: lo === 0 ? 1 : lo > 0 ? expBound(lo, down) : Math.max(0, down(1 / expBound(-lo, up))),
    hi: hi === 0 ? 1 : hi > 0 ? expBound(hi, up) : up(1 / expBound(-hi, down)),
  };
}
