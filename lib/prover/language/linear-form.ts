import { InputError } from "../../numerics/errors";
import * as Q from "../../numerics/rational";
import { affineKey, minus, plus, replace, slope, variable, type Affine } from "./affine";
import * as E from "./expression";

/** 1, Γ, the value f(point), or the moment ∫₀^point t^power e^{rate·t} f(t) dt. */
export interface Atom {
  readonly kind: "one" | "gamma" | "value" | "moment";
  readonly point: Affine;
  readonly power: number;
  readonly rate: Q.Rational;
}

/** Σ coefficient · atom, over distinct atoms with non-zero coefficients. */
export type LinearForm = readonly { readonly atom: Atom; readonly coefficient: E.Expression }[];

/** coefficient · one atom. */
export function single(
  kind: Atom["kind"],
  coefficient = E.UNIT,
  point: Affine = [],
  power = 0,
  rate = Q.ZERO,
): LinearForm {
  const vanishes = coefficient.length === 0 || (kind === "moment" && point.length === 0);
  return vanishes ? [] : [{ atom: { kind, point, power, rate }, coefficient }];
}

/** The sum of the forms. */
export function combine(forms: readonly LinearForm[]): LinearForm {
  const merged = new Map<string, LinearForm[number]>();
  for (const { atom, coefficient } of forms.flat()) {
    const key = [atom.kind, atom.power, Q.toText(atom.rate), affineKey(atom.point)].join(" ");
    merged.set(key, { atom, coefficient: E.total([merged.get(key)?.coefficient ?? [], coefficient]) });
  }
  return [...merged.values()].filter(({ coefficient }) => coefficient.length > 0);
}

/** The form as a plain expression, if it involves neither f nor Γ. */
export function plain(form: LinearForm): E.Expression | undefined {
  return form.every(({ atom }) => atom.kind === "one") ? (form[0]?.coefficient ?? []) : undefined;
}

/** a · b, of which one must be plain. */
export function times(a: LinearForm, b: LinearForm): LinearForm {
  const [factor, form] = plain(a) ? [plain(a), b] : [plain(b), a];
  if (!factor) throw new InputError("not linear: it multiplies two factors that both involve f or gamma");
  return combine([form.map(({ atom, coefficient }) => ({ atom, coefficient: E.product(coefficient, factor) }))]);
}

/** −a. */
export const negated = (a: LinearForm): LinearForm => times(single("one", E.term(Q.of(-1))), a);

/** The integral of the form over the variable numbered t, between limits that are free of t. */
export function integral(form: LinearForm, t: number, from: Affine, to: Affine): LinearForm {
  const between = (primitive: (limit: Affine) => LinearForm): LinearForm =>
    combine([primitive(to), negated(primitive(from))]);
  return combine(
    form.map(({ atom: { kind, point, power, rate }, coefficient }) => {
      const speed = slope(point, t);
      if (kind === "value" && speed.n !== 0n) {
        // Change the variable to y = point(t), which takes t's number. Each term is then a difference of two moments.
        const inverse = plus(variable(t), minus(variable(t), point), Q.divide(Q.ONE, speed));
        const terms = E.scaled(E.substitute(coefficient, t, inverse), Q.divide(Q.ONE, speed)).map((s) =>
          E.separate(s, t),
        );
        return between((limit) =>
          terms.flatMap((s) => single("moment", s.rest, replace(point, t, limit), s.power, s.rate)),
        );
      }
      // By parts: ∫ w·atom = [W·atom] − ∫ W·atom′, where only a moment whose point moves has a derivative.
      const W = E.antiderivative(coefficient, t);
      const ends = between((limit) => single(kind, E.substitute(W, t, limit), replace(point, t, limit), power, rate));
      if (speed.n === 0n) return ends;
      const density = E.scaled(E.substitute(E.weight(t, power, rate), t, point), speed);
      return combine([ends, negated(integral(single("value", E.product(W, density), point), t, from, to))]);
    }),
  );
}
