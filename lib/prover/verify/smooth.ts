import * as I from "../../numerics/interval";
import * as Q from "../../numerics/rational";
import { affine } from "../language/affine";
import * as E from "../language/expression";
import { dot, isZero, real, type Real } from "./real";

/** Π x[factors] · exp(Σ rates[i − 1]·xᵢ). */
interface Monomial {
  readonly term: E.Term;
  readonly rates: readonly I.Interval[];
  /** Its derivative in each variable, kept once it is known. */
  readonly derivatives: Smooth[];
}

/** A function of the parameters with no kinks: Σ coefficient · monomial. The slack is one on every cell. */
export type Smooth = readonly (readonly [Real, Monomial])[];

/** An interval for each parameter. */
export type Box = readonly I.Interval[];

const ONE = real(E.UNIT);

/** Σ constant · function, with like monomials merged and those that cancel dropped. */
export function linear(parts: readonly (readonly [Real, Smooth])[]): Smooth {
  const groups = new Map<string, { monomial: Monomial; pairs: [Real, Real][] }>();
  for (const [constant, g] of parts) {
    if (isZero(constant)) continue;
    for (const [coefficient, monomial] of g) {
      if (!groups.has(monomial.term.key)) groups.set(monomial.term.key, { monomial, pairs: [] });
      groups.get(monomial.term.key)!.pairs.push([constant, coefficient]);
    }
  }
  return [...groups.values()].map(({ monomial, pairs }) => [dot(pairs), monomial] as const).filter(([c]) => !isZero(c));
}

/** An exact expression as a smooth function. */
export function smooth(expression: E.Expression): Smooth {
  return linear(
    expression.map(({ coefficient, factors, exponent: [constant = Q.ZERO, ...rates] }) => {
      const [term] = E.term(Q.ONE, factors, affine([Q.ZERO, ...rates]));
      const monomial = { term, rates: rates.map(I.fromRational), derivatives: [] };
      return [real(E.term(coefficient, [], affine([constant]))), [[ONE, monomial]]];
    }),
  );
}

/** The image of g under a linear operation on expressions. */
export function transformed(g: Smooth, operation: (expression: E.Expression) => E.Expression): Smooth {
  return linear(g.map(([c, { term }]) => [c, smooth(operation([term]))]));
}

/** ∂g/∂xᵢ. */
export function derivative(g: Smooth, i: number): Smooth {
  return linear(g.map(([c, { term, derivatives }]) => [c, (derivatives[i] ??= smooth(E.derivative([term], i)))]));
}

function monomialRange(monomial: Monomial, box: Box): I.Interval {
  const { term, rates } = monomial;
  // x^k e^{−cx} falls to 0 once cx ≥ k, so on an unbounded side it lies between 0 and its value at the near end.
  const falling = box.findIndex(({ lo, hi }, i) => {
    if (hi < Infinity || !(rates[i]?.hi < 0)) return false;
    return I.multiply(I.negate(rates[i]), I.point(lo)).lo >= term.factors.filter((j) => j === i + 1).length;
  });
  if (falling >= 0) {
    const nearEnd = box.map((side, i) => (i === falling ? I.point(side.lo) : side));
    return I.hull(I.point(0), monomialRange(monomial, nearEnd));
  }
  const exponent = rates.reduce((sum, rate, i) => I.add(sum, I.multiply(rate, box[i])), I.point(0));
  return term.factors.reduce((result, i) => I.multiply(result, box[i - 1]), I.exp(exponent));
}

/** An interval that contains g(x) for every x in the box. */
export function rangeOver(g: Smooth, box: Box): I.Interval {
  return g.reduce(
    (sum, [c, monomial]) => I.add(sum, I.multiply(c.enclosure, monomialRange(monomial, box))),
    I.point(0),
  );
}
