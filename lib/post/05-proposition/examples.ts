import { unitBatch } from "../../model/families";
import { makeInstance } from "../../model/instance";
import { range } from "../../numerics/arrays";
import { checkInteger, checkNumber, InputError } from "../../numerics/errors";
import type { Scenario } from "./coupling";

/** The largest pool, and the most steps of load, that these small examples are built for. */
const MOST_STEPS = 300;

/** 1/p, for constructions that need a batch to be exactly one unit of load. */
export function exactUnitBatch(p: number): number {
  const unit = unitBatch(p);
  if (unit * p > 1 + 1e-9) throw new InputError(`p must be 1 over a whole number, got ${p}`);
  return unit;
}

function stepsOf(name: string, load: number, unit: number, most: number): number {
  const steps = checkNumber(name, load, 0, most) * unit;
  if (Math.abs(steps - Math.round(steps)) > 1e-9) {
    throw new InputError(`${name} must be a multiple of p = ${1 / unit}, got ${load}`);
  }
  return Math.round(steps);
}

interface PoolSteps {
  /** 1/p, which is also the size of S. */
  readonly unit: number;
  readonly lead: number;
  readonly block: number;
  readonly leadSeesPool: boolean;
  readonly t: number;
}

/**
 * A pool is loaded to one try below its thresholds. Then u takes `lead` arrivals outside S and `block` arrivals of S,
 * which bring it level with the pool. The rest of S sees everyone, and is one arrival for each vertex of the pool.
 */
function poolScenario({ unit, lead, block, leadSeesPool, t }: PoolSteps): Scenario {
  const [u, level, p] = [unit - block, lead + block, 1 / unit];
  const [pool, everyone] = [range(u), range(u + 1)];
  const arrivals = [
    { name: "fill", sees: pool, p, count: pool.length * level },
    { name: "lead", sees: leadSeesPool ? everyone : [u], p, count: lead },
    { name: "block", sees: [u], p, count: block },
    { name: "atom", sees: everyone, p, count: pool.length },
  ].filter(({ count }) => count > 0);
  const instance = makeInstance({ offline: [...pool.map((x) => `x${x + 1}`), "u"], arrivals });
  const S = range(unit).map((i) => pool.length * level + lead + i);
  return { instance, tries: [...pool.map(() => level + 1), checkInteger("t", t, 1)], u, S };
}

/**
 * An instance whose μ_S is the post's Example 3: a block of density 1 on [a, a + b) and an atom of 1 − b at a + b.
 * b = 1 gives Example 1 and b = 0 Example 2. Whatever u takes sees only u, so the atom survives every threshold.
 * 1, a and b must be multiples of p; `t` is the threshold of u in steps.
 */
export function blockAtomScenario(a: number, b: number, p: number, t = 1): Scenario {
  const unit = checkInteger("1/p", exactUnitBatch(p), 1, MOST_STEPS);
  const [lead, block] = [stepsOf("a", a, unit, MOST_STEPS / unit), stepsOf("b", b, unit, 1)];
  return poolScenario({ unit, lead, block, leadSeesPool: false, t });
}

/**
 * The family that refutes the Descending Density Lemma and the Proposition, with p = 1/K. Beside u, which loses ties
 * and has a threshold of t steps, stand K vertices with thresholds of T steps. K(T − 1) arrivals see only those, T − 1
 * see everyone, and so do the K arrivals of S. The real run loses min(K, (T − 1 − t)₊) of S, all at one clock.
 */
export function drainedPoolScenario(K: number, T: number, t = 1): Scenario {
  const [unit, lead] = [checkInteger("K", K, 1, MOST_STEPS), checkInteger("T", T, 1, MOST_STEPS) - 1];
  return poolScenario({ unit, lead, block: 0, leadSeesPool: true, t });
}
