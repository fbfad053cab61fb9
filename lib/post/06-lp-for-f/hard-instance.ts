// From the dual of the block-and-atom LP to an instance on which Balance does no better than the LP's value.
import { unitBatch } from "../../model/families";
import { makeInstance, type ArrivalSpec, type Instance } from "../../model/instance";
import { linspace, range, sum } from "../../numerics/arrays";
import { checkInteger, checkNumber, InputError } from "../../numerics/errors";
import { blockAtomLp } from "./block-atom";
import { piecewiseAt } from "../../prover/language/piecewise";
import type { RatioSolution, TightConstraint } from "../../prover/solve/solve";

/**
 * A kind of offline vertex. It belongs to a shared pool until the pool's load is a. Then arrivals of mass b see it
 * alone, and when the pool's load is a + b, arrivals of mass 1 − b see it and the pool.
 */
export interface VertexType {
  readonly a: number;
  readonly b: number;
  /** The fraction of the offline vertices that are of this type. */
  readonly share: number;
}

/** The dual's curve of atoms, as a against the load a + b; where points share a load, their mean by mass. */
function curveOf(dual: readonly TightConstraint[]): { loads: number[]; starts: number[] } {
  const atoms = dual
    .map(({ at, mass }) => ({ a: checkNumber("dual.at.a", at.a, 0), b: checkNumber("dual.at.b", at.b, 0, 1), mass }))
    .filter(({ b, mass }) => b < 1 - 1e-6 && mass > 0)
    .map((atom) => ({ ...atom, load: Math.round((atom.a + atom.b) * 1e9) / 1e9 }));
  const loads = [...new Set([0, ...atoms.map(({ load }) => load)])].sort((x, y) => x - y);
  if (loads.length < 2) throw new InputError("dual must have mass at a point with a + b > 0 and b < 1");
  const startAt = (load: number): number => {
    const here = atoms.filter((atom) => atom.load === load);
    return load === 0 ? 0 : sum(here.map(({ a, mass }) => a * mass)) / sum(here.map(({ mass }) => mass));
  };
  return { loads, starts: loads.map(startAt) };
}

/**
 * The types of the hard instance, read from the tight constraints of the block-and-atom
 * LP. The pool rises in `levels` equal steps, each paid for by the atoms of one type,
 * and the last type, b = 1, stays in the pool to the end. Shares follow by mass balance
 * from the top down: share·(1 − b) is the load that the pool's survivors take in that
 * step.
 */
export function blockAtomTypes(dual: readonly TightConstraint[], levels: number): VertexType[] {
  const { loads, starts } = curveOf(dual);
  const startAt = piecewiseAt({ pieces: "linear", knots: loads, values: starts });
  const steps = linspace(0, loads[loads.length - 1], checkInteger("levels", levels, 1, 10_000) + 1);
  const types = [{ a: steps[levels], b: 1, share: 1 }];
  for (let k = levels; k > 0; k--) {
    const [from, to] = [steps[k - 1], steps[k]];
    const taken = ({ a, share }: VertexType): number => share * (Math.exp(-from) - Math.exp(-Math.min(a, to)));
    const [a, b] = [startAt(to), to - startAt(to)];
    types.push({ a, b, share: sum(types.filter((type) => type.a > from).map(taken)) / (1 - b) });
  }
  const total = sum(types.map(({ share }) => share));
  return types.reverse().map((type) => ({ ...type, share: type.share / total }));
}

/** What Balance earns per offline vertex as n → ∞ and p → 0: Σ share·(1 − e^−(a+b)). */
export function fluidValue(types: readonly VertexType[]): number {
  return checkNumber("the value of types", sum(types.map(({ a, b, share }) => -share * Math.expm1(-a - b))));
}

/** The types of n vertices, in order: vertex u has the type at the quantile (u + ½)/n. */
function quantiles(types: readonly VertexType[], n: number): VertexType[] {
  let [k, below] = [0, types[0].share];
  return range(n).map((u) => {
    while (below < (u + 0.5) / n) below += types[++k].share;
    return types[k];
  });
}

let solution: Promise<RatioSolution> | undefined;

/**
 * The hard instance with n offline vertices, up to 5,000, and success probability p. It solves the block-and-atom LP
 * once, and builds the vertices from its dual. Each vertex owns ⌈1/p⌉ arrivals, so OPT = n.
 */
export async function blockAtomInstance(n: number, p: number): Promise<Instance> {
  checkInteger("n", n, 1, 5000);
  const owned = unitBatch(p);
  const { tight } = await (solution ??= blockAtomLp(200));
  const vertices = quantiles(blockAtomTypes(tight, 1000), n);
  const arrivals = vertices.flatMap(({ a, b }, u): ArrivalSpec[] => {
    const pool = range(n).filter((other) => other > u && vertices[other].a >= a + b);
    const block = Math.round(b * owned);
    return [
      { name: `block${u + 1}`, sees: [u], p, count: block },
      { name: `atom${u + 1}`, sees: [u, ...pool], p, count: owned - block },
    ].filter(({ count }) => count > 0);
  });
  return makeInstance({ offline: n, arrivals });
}
