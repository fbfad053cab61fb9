import * as I from "../../numerics/interval";
import * as Q from "../../numerics/rational";
import { affine, affineKey, slope, type Affine } from "../language/affine";
import * as E from "../language/expression";
import { dot, isZero, real, type Real } from "./real";

/** Π x[factors] · exp(Σ rates[i − 1]·xᵢ). */
interface Monomial {
  readonly term: E.Term;
  readonly rates: readonly I.Interval[];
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
      const group = groups.get(monomial.term.key);
      if (group) group.pairs.push([constant, coefficient]);
      else groups.set(monomial.term.key, { monomial, pairs: [[constant, coefficient]] });
    }
  }
  const sum: [Real, Monomial][] = [];
  for (const { monomial, pairs } of groups.values()) {
    const coefficient = dot(pairs);
    if (!isZero(coefficient)) sum.push([coefficient, monomial]);
  }
  return sum;
}

/** An exact expression as a smooth function. */
export function smooth(expression: E.Expression): Smooth {
  return linear(
    expression.map(({ coefficient, factors, exponent: [constant = Q.ZERO, ...rates] }) => {
      const [term] = E.term(Q.ONE, factors, affine([Q.ZERO, ...rates]));
      const monomial = { term, rates: rates.map(I.fromRational) };
      return [real(E.term(coefficient, [], affine([constant]))), [[ONE, monomial]]];
    }),
  );
}

/** `compute`, with its latest results kept. The same few monomials and coordinates come up again and again. */
export function remembered<Key, Value>(most: number): (key: Key, compute: () => Value) => Value {
  const known = new Map<Key, Value>();
  return (key, compute) => {
    if (known.size > most) known.clear();
    return known.get(key) ?? known.set(key, compute()).get(key)!;
  };
}

const operations = remembered<string, (key: string, compute: () => Smooth) => Smooth>(1000);
const exponentials = remembered<number, I.Interval>(1e5);
const exp = (x: number): I.Interval => exponentials(x, () => I.exp(I.point(x)));

/** The image of g under a linear operation on expressions. No two operations share a name. */
function transformed(g: Smooth, name: string, operation: (expression: E.Expression) => E.Expression): Smooth {
  const images = operations(name, () => remembered(1000));
  return linear(g.map(([c, { term }]) => [c, images(term.key, () => smooth(operation([term])))]));
}

/** ∂g/∂xᵢ. */
export const derivative = (g: Smooth, i: number): Smooth => transformed(g, `∂${i}`, (a) => E.derivative(a, i));

/** g with `value` in place of xᵢ. */
export const substitute = (g: Smooth, i: number, value: Affine): Smooth =>
  transformed(g, `${i} = ${affineKey(value)}`, (a) => E.substitute(a, i, value));

/** g times the exponential that cancels its fastest growth or slowest decay in xᵢ. The sign is unchanged. */
export function levelled(g: Smooth, i: number): Smooth {
  const rates = g.map(([, { term }]) => slope(term.exponent, i));
  const top = rates.reduce((a, b) => (Q.less(a, b) ? b : a), rates[0] ?? Q.ZERO);
  const factor = E.weight(i, 0, Q.negate(top));
  return top.n === 0n ? g : transformed(g, `× ${factor[0].key}`, (a) => E.product(a, factor));
}

/** An interval that contains c times the monomial, on the box. */
function termRange(c: I.Interval, monomial: Monomial, box: Box): I.Interval {
  const { term, rates } = monomial;
  if (rates.length === 0) return I.product(c, box, term.factors);
  let exponent = I.point(0);
  for (let i = 0; i < rates.length; i++) {
    // x^k e^{−cx} falls to 0 once cx ≥ k, so on an unbounded side it lies between 0 and its value at the near end.
    if (box[i].hi === Infinity && rates[i].hi < 0) {
      const nearEnd = box.map((side, j) => (j === i ? I.point(side.lo) : side));
      const falls = I.multiply(I.negate(rates[i]), nearEnd[i]).lo >= term.factors.filter((j) => j === i + 1).length;
      if (falls) return I.hull(I.point(0), termRange(c, monomial, nearEnd));
    }
    exponent = I.add(exponent, I.multiply(rates[i], box[i]));
  }
  return I.product(I.multiply(c, { lo: exp(exponent.lo).lo, hi: exp(exponent.hi).hi }), box, term.factors);
}

/** An interval that contains g(x) for every x in the box. */
export function rangeOver(g: Smooth, box: Box): I.Interval {
  let sum = I.point(0);
  for (const term of g) sum = I.add(sum, termRange(term[0].enclosure, term[1], box));
  return sum;
}
