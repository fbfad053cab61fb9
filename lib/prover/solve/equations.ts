// Rounded values of f miss an equation, such as ∫f = 1, and no margin makes up for that. So for each equation one
// value is solved for, in exact arithmetic.
import * as Q from "../../numerics/rational";
import { affine, minus, slope } from "../language/affine";
import { exactConstant, rationalConstant } from "../language/expand";
import * as E from "../language/expression";
import { floatFunction } from "../language/float-form";
import { combine, single, times, type LinearForm } from "../language/linear-form";
import type { Region } from "../language/normal-form";
import { isVertex, type Generator } from "../language/polyhedron";
import type { Certificate } from "../verify/format";

/** The slack, scaled so that its largest coefficient is ±1. */
function normalised({ slack }: Region): LinearForm {
  const all = slack.flatMap(({ coefficient }) => coefficient).flatMap((s) => [s.coefficient, Q.negate(s.coefficient)]);
  const largest = all.reduce((a, b) => (Q.less(a, b) ? b : a));
  return times(slack, single("one", E.term(Q.divide(Q.ONE, largest))));
}

/** The regions whose slack is opposite to a later one's: one half of each equation, however it was written. */
export function equationsOf(regions: readonly Region[]): Region[] {
  const live = regions.filter(({ slack }) => slack.length > 0);
  const slacks = live.map(normalised);
  return live.filter((_, i) => slacks.slice(i + 1).some((other) => combine([slacks[i], other]).length === 0));
}

/** The slack at a vertex, and then its slope in each of the `unknowns`: values that may be shared by several knots. */
function rowAt({ slack }: Region, { at }: Generator, { gamma, f }: Certificate, unknowns: string[]): E.Expression[] {
  const there = (a: E.Expression): E.Expression =>
    at.slice(1).reduce((b, n, i) => E.substitute(b, i + 1, affine([Q.of(n, at[0])])), a);
  const knots = f.knots.map(rationalConstant);
  const row = Array<E.Expression>(1 + unknowns.length).fill([]);
  for (const { atom, coefficient } of slack) {
    const add = (value: string, share: E.Expression): void => {
      const [term, j] = [E.product(there(coefficient), share), 1 + unknowns.indexOf(value)];
      row[0] = E.total([row[0], E.product(term, exactConstant(value))]);
      if (j > 0) row[j] = E.total([row[j], term]);
    };
    if (atom.kind === "one" || atom.kind === "gamma") {
      row[0] = E.total([row[0], E.product(there(coefficient), atom.kind === "one" ? E.UNIT : exactConstant(gamma))]);
      continue;
    }
    const y = slope(E.toAffine(there(E.fromAffine(atom.point)))!, 0);
    const last = Math.max(0, knots.filter((knot) => Q.less(knot, y)).length - 1);
    for (let i = atom.kind === "value" ? last : 0; i <= last; i++) {
      // On piece i, f(t) is (1 − rise)·values[i] + rise·values[i + 1].
      const width = knots[i + 1] && f.values.length === knots.length && Q.add(knots[i + 1], Q.negate(knots[i]));
      const rise = width ? E.scaled(E.fromAffine([Q.negate(knots[i]), Q.ONE]), Q.divide(Q.ONE, width)) : [];
      [E.difference(E.UNIT, rise), rise].forEach((share, k) => {
        const primitive = E.antiderivative(E.product(share, E.weight(1, atom.power, atom.rate)), 1);
        const [from, to] = [knots[i], i < last ? knots[i + 1] : y].map((t) => E.substitute(primitive, 1, [t]));
        const part = atom.kind === "value" ? E.substitute(share, 1, [y]) : E.difference(to, from);
        add(f.values[i + k] ?? f.values.at(-1), part);
      });
    }
  }
  return row;
}

const size = (a: E.Expression): number => Math.abs(floatFunction(a)([]));
const termText = ({ coefficient, exponent: [power] }: E.Term): string =>
  Q.toText(coefficient) + (power ? ` * exp(${Q.toText(power)})` : "");

/** Meets the equations at the vertices of their regions, as far as small changes to values that are not `fixed` can. */
export function meetEquations(claim: Certificate, equations: readonly Region[], fixed: readonly string[]): Certificate {
  const unknowns = [...new Set(claim.f.values)].filter((value) => !fixed.includes(value));
  let rows = equations.flatMap((region) =>
    region.polyhedron.filter(isVertex).map((v) => rowAt(region, v, claim, unknowns)),
  );
  // Gauss–Jordan elimination. Only a single term has an exact inverse.
  const pivots = rows.map((_, k) => {
    const sizes = rows[k].map((entry, j) => (j > 0 && entry.length === 1 ? size(entry) : 0));
    const j = sizes.indexOf(Math.max(...sizes));
    if (j <= 0) return undefined;
    const [{ coefficient, exponent }] = rows[k][j];
    const inverse = E.term(Q.divide(Q.ONE, coefficient), [], minus([], exponent));
    const unit = rows[k].map((entry) => E.product(entry, inverse));
    rows = rows.map((row, i) => (i === k ? unit : row.map((a, c) => E.difference(a, E.product(row[j], unit[c])))));
    return unknowns[j - 1];
  });
  const values = claim.f.values.map((value) => {
    const excess = rows[pivots.indexOf(value)]?.[0] ?? [];
    if (excess.length === 0 || size(excess) > 1e-3) return value;
    const terms = E.difference(exactConstant(value), excess).map(termText);
    return terms.length <= 4 && terms.join(" + ").length <= 120 ? terms.join(" + ") || "0" : value;
  });
  return { ...claim, f: { ...claim.f, values } };
}
