// Exact algebra on sums of terms c · x₁^k₁ x₂^k₂ … · exp(affine), with rational c. These sums are closed under
// products, derivatives, integrals and affine substitution. Like terms are merged, so what cancels leaves no trace.
import * as Q from "../../numerics/rational";
import { affine, affineKey, plus, replace, slope, variable, type Affine } from "./affine";

export interface Term {
  readonly coefficient: Q.Rational;
  /** The variables multiplied together, in order and with repeats: x₁x₂² is [1, 2, 2]. */
  readonly factors: readonly number[];
  readonly exponent: Affine;
  /** Equal for like terms, and for no others. */
  readonly key: string;
}

/** A sum of unlike, non-zero terms. The empty sum is 0. */
export type Expression = readonly Term[];

/** coefficient · Π factors · exp(exponent). */
export function term(coefficient: Q.Rational, factors: readonly number[] = [], exponent: Affine = []): Expression {
  const sorted = [...factors].sort((i, j) => i - j);
  return coefficient.n === 0n
    ? []
    : [{ coefficient, factors: sorted, exponent, key: `${sorted}|${affineKey(exponent)}` }];
}

export const UNIT = term(Q.ONE);

/** The sum of the expressions. */
export function total(expressions: readonly Expression[]): Expression {
  const terms = new Map<string, Term>();
  for (const next of expressions.flat()) {
    const like = terms.get(next.key);
    terms.set(next.key, like ? { ...like, coefficient: Q.add(like.coefficient, next.coefficient) } : next);
  }
  return [...terms.values()].filter(({ coefficient }) => coefficient.n !== 0n);
}

/** factor · a. */
export function scaled(a: Expression, factor: Q.Rational): Expression {
  return factor.n === 0n ? [] : a.map((s) => ({ ...s, coefficient: Q.multiply(s.coefficient, factor) }));
}

/** a − b. */
export const difference = (a: Expression, b: Expression): Expression => total([a, scaled(b, Q.of(-1))]);

/** a · b. */
export function product(a: Expression, b: Expression): Expression {
  const times = (s: Term, t: Term): Expression =>
    term(Q.multiply(s.coefficient, t.coefficient), [...s.factors, ...t.factors], plus(s.exponent, t.exponent));
  return total(a.flatMap((s) => b.map((t) => times(s, t))));
}

/** An affine function as an expression. */
export const fromAffine = (a: Affine): Expression => a.flatMap((c, i) => term(c, i === 0 ? [] : [i]));

/** The expression as an affine function with rational coefficients, if it is one. */
export function toAffine(a: Expression): Affine | undefined {
  if (a.some((s) => s.factors.length > 1 || s.exponent.length > 0)) return undefined;
  return a.reduce<Affine>((sum, s) => plus(sum, variable(s.factors[0] ?? 0), s.coefficient), affine([]));
}

/** The weight xᵢ^power · exp(rate · xᵢ). */
export function weight(i: number, power: number, rate: Q.Rational): Expression {
  return term(Q.ONE, Array<number>(power).fill(i), plus([], variable(i), rate));
}

/** Writes a term as rest · xᵢ^power · exp(rate · xᵢ), where rest is free of xᵢ. */
export function separate(s: Term, i: number): { rest: Expression; power: number; rate: Q.Rational } {
  const others = s.factors.filter((j) => j !== i);
  const rest = term(s.coefficient, others, replace(s.exponent, i, []));
  return { rest, power: s.factors.length - others.length, rate: slope(s.exponent, i) };
}

/** a with `value` in place of xᵢ. */
export function substitute(a: Expression, i: number, value: Affine): Expression {
  return total(
    a.map((s) => {
      const { rest, power, rate } = separate(s, i);
      const powers = Array<Expression>(power).fill(fromAffine(value));
      return [rest, ...powers].reduce(product, term(Q.ONE, [], plus([], value, rate)));
    }),
  );
}

/** ∂a/∂xᵢ. */
export function derivative(a: Expression, i: number): Expression {
  return total(
    a.flatMap((s) => {
      const { rest, power, rate } = separate(s, i);
      const lowered = power === 0 ? [] : product(rest, weight(i, power - 1, rate));
      return [scaled([s], rate), scaled(lowered, Q.of(power))];
    }),
  );
}

/** An expression whose derivative in xᵢ is a. */
export function antiderivative(a: Expression, i: number): Expression {
  return total(
    a.map((s) => {
      const { rest, power, rate } = separate(s, i);
      if (rate.n === 0n) return scaled(product(rest, weight(i, power + 1, rate)), Q.of(1, power + 1));
      // By parts: ∫ x^k e^{cx} = (x^k e^{cx} − k ∫ x^{k−1} e^{cx}) / c.
      const lowered = power === 0 ? [] : antiderivative(product(rest, weight(i, power - 1, rate)), i);
      return scaled(difference([s], scaled(lowered, Q.of(power))), Q.divide(Q.ONE, rate));
    }),
  );
}
