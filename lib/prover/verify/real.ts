import * as I from "../../numerics/interval";
import * as E from "../language/expression";

/**
 * A constant, known twice: by an interval that contains it, and exactly. The exact form is worked out only when the
 * interval cannot tell it from 0, which is how the verifier sees that terms cancel or that both sides vanish.
 */
export interface Real {
  readonly enclosure: I.Interval;
  readonly exact: () => E.Expression;
}

/** The value of an expression that has no variables. */
export function real(exact: E.Expression): Real {
  const terms = exact.map(({ coefficient, exponent: [power] }) =>
    power ? I.multiply(I.fromRational(coefficient), I.exp(I.fromRational(power))) : I.fromRational(coefficient),
  );
  return { enclosure: terms.reduce(I.add, I.point(0)), exact: () => exact };
}

/** The constant with this enclosure and exact form. */
export function lazyReal(enclosure: I.Interval, compute: () => E.Expression): Real {
  if (!(enclosure.lo > 0 || enclosure.hi < 0)) return real(compute());
  let exact: E.Expression | undefined;
  return { enclosure, exact: () => (exact ??= compute()) };
}

/** Σ a·b over the pairs. */
export function dot(pairs: readonly (readonly [Real, Real])[]): Real {
  const enclosure = pairs.reduce((sum, [a, b]) => I.add(sum, I.multiply(a.enclosure, b.enclosure)), I.point(0));
  return lazyReal(enclosure, () => E.total(pairs.map(([a, b]) => E.product(a.exact(), b.exact()))));
}

export const isZero = ({ enclosure }: Real): boolean => enclosure.lo === 0 && enclosure.hi === 0;
