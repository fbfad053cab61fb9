// The block-and-atom instance at a fixed p = 1/K, where loads move in steps and ties matter.
//
// Each vertex of type j sits in a shared pool until the pool's level is leave[j] ≤ j, then has private arrivals up to
// level j. The rest of its K arrivals raise the pool from level j to j + 1, and it loses every tie to the pool. One
// more type stays in the pool to the end, at level leave.length, and then has K private arrivals.
import { range, sum } from "../numerics/arrays";
import { checkInteger } from "../numerics/errors";
import { drawInteger, randomStream, type Random, type Seed } from "../numerics/random";
import { anneal } from "./anneal";
import type { Layer, LayeredFinding } from "./layered";

/** The size of each type, with the last at 1: type j brings exactly one try for each available vertex of the pool. */
function typeShares(leave: readonly number[], K: number): number[] {
  const shares = [...leave.map(() => 0), 1];
  const leaving = leave.map(() => 0);
  for (let j = leave.length - 1, pool = 1; j >= 0; j--) {
    shares[j] = ((1 - 1 / K) ** j * pool) / (K - j + leave[j]);
    leaving[leave[j]] += shares[j];
    pool += leaving[j];
  }
  return shares;
}

/** Balance's reward over OPT as the types grow: type j ends after j tries, and the last after leave.length + K. */
function staircaseRatio(leave: readonly number[], K: number): number {
  const shares = typeShares(leave, K);
  const success = (j: number): number => 1 - (1 - 1 / K) ** (j < leave.length ? j : j + K);
  return sum(shares.map((share, j) => share * success(j))) / sum(shares);
}

/** One type more or fewer, or one type leaving the pool a step earlier or later. There are from 1 to K types. */
function vary(leave: readonly number[], K: number, random: Random): readonly number[] {
  const [type, up] = [drawInteger(leave.length + 1, random), random() < 0.5];
  if (type < leave.length) {
    return leave.map((level, j) => (j === type ? Math.min(Math.max(level + (up ? 1 : -1), 0), j) : level));
  }
  return up ? [...leave, leave[type - 1]].slice(0, K) : leave.slice(0, Math.max(type - 1, 1));
}

/** Anneals Balance's ratio at p = 1/K, in the limit of many vertices, over the block-and-atom designs. */
export function searchStaircase(K: number, steps: number, seed: Seed): LayeredFinding {
  checkInteger("K", K, 1, 200);
  const leave = anneal<readonly number[]>(
    {
      start: [0],
      cost: (levels) => staircaseRatio(levels, K),
      neighbour: (levels, random) => vary(levels, K, random),
      temperature: 1e-3 / K ** 2,
    },
    checkInteger("steps", steps),
    randomStream(seed),
  );
  // Earlier classes win ties, so the classes are the types in reverse.
  const top = leave.length;
  const layers = leave.flatMap((level, j): Layer[] => [
    { owner: top - j, mass: j - level, sees: null },
    { owner: top - j, mass: K - j + level, sees: range(top - j).filter((c) => c === 0 || leave[top - c] > j) },
  ]);
  const design = { shares: typeShares(leave, K).reverse(), layers: [...layers, { owner: 0, mass: K, sees: null }] };
  return { design, ratio: staircaseRatio(leave, K) };
}
