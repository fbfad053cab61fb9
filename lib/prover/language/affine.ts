import * as Q from "../../numerics/rational";

/** The function c₀ + c₁x₁ + c₂x₂ + … as the list [c₀, c₁, c₂, …], with no trailing zeros. Variables count from 1. */
export type Affine = readonly Q.Rational[];

/** The affine function with these coefficients. */
export function affine(coefficients: readonly Q.Rational[]): Affine {
  let length = coefficients.length;
  while (length > 0 && coefficients[length - 1].n === 0n) length--;
  return coefficients.slice(0, length);
}

/** The coefficient cᵢ. */
export const slope = (a: Affine, i: number): Q.Rational => a[i] ?? Q.ZERO;

/** The function xᵢ. */
export const variable = (i: number): Affine => [...Array<Q.Rational>(i).fill(Q.ZERO), Q.ONE];

/** a + factor·b. */
export function plus(a: Affine, b: Affine, factor = Q.ONE): Affine {
  const longer = a.length > b.length ? a : b;
  return affine(longer.map((_, i) => (b[i]?.n ? Q.add(slope(a, i), Q.multiply(factor, b[i])) : slope(a, i))));
}

/** a − b. */
export const minus = (a: Affine, b: Affine): Affine => plus(a, b, Q.of(-1));

/** a with `value` in place of xᵢ. */
export const replace = (a: Affine, i: number, value: Affine): Affine => plus(a, minus(value, variable(i)), slope(a, i));

/** The value of xᵢ at which a vanishes, for cᵢ ≠ 0. */
export const root = (a: Affine, i: number): Affine => plus(variable(i), a, Q.divide(Q.of(-1), a[i]));

/** A text that two affine functions share only if they are equal. */
export const affineKey = (a: Affine): string => a.map(Q.toText).join();
