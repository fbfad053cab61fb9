// The counterexample's family with every threshold random, in the limit p → 0, where arrivals pour like water.
import { range, sum } from "../numerics/arrays";
import { integrate, type RealFunction } from "../numerics/calculus";
import { checkInteger, checkNumber, InputError } from "../numerics/errors";
import { drawExponential, repeat, type Seed } from "../numerics/random";
import { estimate, type Estimate } from "../numerics/statistics";
import { expectedAlpha } from "../post/03-dual-analysis/duals";

/** A vertex u beside a pool. The phases come in the order of the fields, and S is the last three, of mass 1. */
export interface PoolFamily {
  /** How many vertices the pool has. */
  readonly pool: number;
  /** Each is first loaded to this level by arrivals of its own, which only some survive. */
  readonly level: number;
  /** A mass outside S that sees u and the pool. What u does not live to take spills into the pool. */
  readonly lead: number;
  /** A mass of S that sees only u. */
  readonly block: number;
  /**
   * A mass of S that sees u and the pool. The rest of S, if any, is a safe atom: it sees u and a second pool, at the
   * level lead + block, which is so large that this level does not move.
   */
  readonly exposed: number;
}

/** Averages over all thresholds, each an independent Exp(1). */
export interface AveragedDuals {
  /** E[α_u + Σ_{v ∈ S} β_v]. */
  readonly total: Estimate;
  /** The total less the mean of what the Proposition promises for it. Below zero, the Proposition fails on average. */
  readonly excess: Estimate;
}

/** Loads stay far below this, since a threshold exceeds it with probability e^{−50}. */
const HIGHEST_LOAD = 50;

function checkFamily({ pool, level, lead, block, exposed }: PoolFamily): void {
  checkInteger("pool", pool, 1, 1e5);
  checkNumber("level", level, 0, HIGHEST_LOAD);
  checkNumber("lead", lead, 0, HIGHEST_LOAD);
  checkNumber("block + exposed", checkNumber("block", block, 0, 1) + checkNumber("exposed", exposed, 0, 1), 0, 1);
}

/** x ↦ ∫₀ˣ g by the midpoint rule on steps of 1/2048, from a table that grows as needed. */
function antiderivative(g: RealFunction): RealFunction {
  const step = 1 / 2048;
  const table = [0];
  const piece = (from: number, to: number): number => (to - from) * g((from + to) / 2);
  return (x) => {
    const cell = Math.floor(x / step);
    for (let k = table.length; k <= cell; k++) table.push(table[k - 1] + piece((k - 1) * step, k * step));
    return table[cell] + piece(cell * step, x);
  };
}

/** u, or the pool: vertices at one load, with the thresholds of those still available in decreasing order. */
interface Tank {
  load: number;
  readonly thresholds: number[];
}

/**
 * Balance pours `mass` into the least loaded available vertices of the tanks, until it is gone or they reach `cap`.
 * `rise` hears of each rise of a tank before it happens. Returns the mass that is left.
 */
function pour(tanks: Tank[], mass: number, cap: number, rise?: (tank: Tank, to: number) => void): number {
  while (mass > 0) {
    const open = tanks.filter(({ load, thresholds }) => thresholds.length > 0 && load < cap);
    if (open.length === 0) break;
    const level = Math.min(...open.map(({ load }) => load));
    const lowest = open.filter(({ load }) => load === level);
    const width = sum(lowest.map(({ thresholds }) => thresholds.length));
    const event = Math.min(cap, ...open.map(({ load, thresholds }) => (load > level ? load : thresholds.at(-1)!)));
    const to = Math.min(event, level + mass / width);
    mass = to < event ? 0 : mass - width * (to - level);
    for (const tank of lowest) {
      rise?.(tank, to);
      tank.load = to;
      while (tank.thresholds.at(-1)! <= to) tank.thresholds.pop();
    }
  }
  return Math.max(mass, 0);
}

/** One run: the load of u before S and at the end, and the β that S earns from other vertices than u. */
function runFamily(
  { level, lead, block, exposed }: PoolFamily,
  survivors: readonly number[],
  theta: number,
  f: RealFunction,
  kept: RealFunction,
): { before: number; after: number; elsewhere: number } {
  const u: Tank = { load: 0, thresholds: [theta] };
  const pool: Tank = { load: level, thresholds: [...survivors] };
  let elsewhere = 0;
  pour([u, pool], lead, Infinity);
  const before = u.load;
  pour([u], block, Infinity);
  pour([u, pool], exposed, Infinity, (tank, to) => {
    if (tank === pool) elsewhere += pool.thresholds.length * (kept(to) - kept(pool.load));
  });
  elsewhere += pour([u], 1 - block - exposed, lead + block) * (1 - f(lead + block));
  return { before, after: u.load, elsewhere };
}

/**
 * Estimates E[α_u + Σβ] on the family. Only what S earns from other vertices is sampled. The tries on u itself are
 * integrated exactly over Θ_u, as prefix invariance allows: one at load ℓ happens with probability e^{−ℓ}.
 */
export function averagedDuals(family: PoolFamily, f: RealFunction, runs: number, seed: Seed): AveragedDuals {
  checkFamily(family);
  const split: RealFunction = (load) => checkNumber("f(load)", f(load), 0, 1);
  const alpha = antiderivative((load) => Math.exp(-load) * split(load));
  const kept = antiderivative((load) => 1 - split(load));
  const samples = repeat(checkInteger("runs", runs, 2), seed, (random) => {
    const theta = drawExponential(random);
    const thresholds = range(family.pool).map(() => drawExponential(random));
    const survivors = thresholds.filter((threshold) => threshold > family.level).sort((a, b) => b - a);
    const { before, after } = runFamily(family, survivors, Infinity, split, kept);
    const { elsewhere } = runFamily(family, survivors, theta, split, kept);
    // In the phantom run S gives u the block from `before` to `after`, and the Proposition counts the rest as atom.
    const onU = alpha(before) + Math.exp(-before) - Math.exp(-after);
    return { total: onU + elsewhere, excess: elsewhere - (1 - (after - before)) * (1 - split(after)) };
  });
  return { total: estimate(samples.map((s) => s.total)), excess: estimate(samples.map((s) => s.excess)) };
}

/** Pr[Binomial(n, chance) = k] for k = 0, …, n. */
function binomial(n: number, chance: number): number[] {
  let law = [1];
  for (let i = 1; i <= n; i++) {
    law = range(i + 1).map((k) => (law[k] ?? 0) * (1 - chance) + (law[k - 1] ?? 0) * chance);
  }
  return law;
}

/**
 * An upper bound on E[α_u + Σβ] with no sampling, for a non-decreasing f and lead ≤ level ≤ ℓ = lead + block.
 * With m survivors and a spill of x = (lead − Θ_u)₊, the pool takes the z-th part of the exposed mass at a load of at
 * least level + (x + z)/m. A u that outlives ℓ gets only what is left when the pool's last survivors have reached ℓ,
 * and earns at most 1 per unit of it.
 */
export function averagedDualsCeiling(family: PoolFamily, f: RealFunction): number {
  checkFamily(family);
  const { pool, level, lead, block, exposed } = family;
  const top = lead + block;
  checkInteger("pool", pool, 1, 500);
  if (level < lead || level > top) throw new InputError(`level must lie from lead to lead + block, got ${level}`);
  const kept = antiderivative((load) => 1 - checkNumber("f(load)", f(load), 0, 1));

  const fromPool = (m: number): number => {
    const given = (spill: number): number => m * (kept(level + (spill + exposed) / m) - kept(level + spill / m));
    return Math.exp(-lead) * given(0) + integrate((theta) => Math.exp(-theta) * given(lead - theta), 0, lead, 1e-10);
  };
  const leftForU = (m: number): number => {
    // The pool's successes while it takes the exposed mass are at most Poisson(exposed), and past m they change nothing.
    let [chance, beyond, left] = [Math.exp(-exposed), 1, 0];
    for (let gone = 0; gone < m; gone++) {
      left += chance * Math.max(exposed - (top - level) * (m - gone), 0);
      beyond -= chance;
      chance *= exposed / (gone + 1);
    }
    return left + beyond * exposed;
  };
  const exposedPart = binomial(pool, Math.exp(-level)).map(
    (chance, m) => chance * ((m > 0 ? fromPool(m) : 0) + Math.exp(-top) * leftForU(m)),
  );
  const onU = expectedAlpha(f, lead) + Math.exp(-lead) - Math.exp(-top);
  return onU + sum(exposedPart) + (1 - block - exposed) * (1 - f(top));
}
