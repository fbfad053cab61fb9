import { overLimit } from "../model/limits";
import type { Instance } from "../model/instance";
import { range, sum } from "../numerics/arrays";
import { byOffline } from "./by-offline";
import { bestFlow } from "./flow";
import { withLp, type LpColumn } from "./highs";
import { matchingLp, matchingOptimum, THOROUGH } from "./matching";
import { denoise } from "./precision";
import { bestConfiguration } from "./pricing";
import type { LpTerm } from "./program";
import { OutOfReachError } from "./reach";

/** A value that is known to lie between two ends. They are equal if it is known exactly. */
export interface Bracket {
  readonly lower: number;
  readonly upper: number;
}

const MAX_EDGES = 20_000;
/** The relative gap at which column generation has converged. */
const CLOSED = 1e-9;
/** The steps of pricing, and the pivots times the size of the LP, at which it gives up. */
const MAX_PRICING_STEPS = 2e8;
const MAX_LP_WORK = 4e7;

/** A neighbour of an offline vertex. */
interface Neighbour {
  readonly edge: number;
  readonly online: number;
  readonly p: number;
  readonly count: number;
}

function neighbourhoods(instance: Instance): Neighbour[][] {
  const { first, edge, online } = byOffline(instance);
  const at = (i: number): Neighbour => {
    return { edge: edge[i], online: online[i], p: instance.probability[edge[i]], count: instance.counts[online[i]] };
  };
  return Array.from(instance.weights, (_, u) => range(first[u + 1] - first[u]).map((i) => at(first[u] + i)));
}

/** Sets whose mixture takes x[i] copies of neighbour i on average: systematic sampling, at up to 64 offsets. */
function setsAround(x: readonly number[]): number[][] {
  const ends = [0];
  x.forEach((copies, i) => ends.push(ends[i] + (Math.abs(copies - Math.round(copies)) < 1e-9 ? 0 : copies % 1)));
  const cuts = [...new Set([...ends.map((end) => end % 1), 1])].sort((a, b) => a - b);
  return cuts.slice(1, 1 + 64).map((cut, c) => {
    const offset = (cuts[c] + cut) / 2;
    return x.map(
      (copies, i) => Math.floor(copies + 1e-9) + Math.floor(ends[i + 1] - offset) - Math.floor(ends[i] - offset),
    );
  });
}

/**
 * The configuration LP by column generation. Copies of an online vertex are alike, so a set says how many of each
 * it takes, and they share one row and one price β_v. The LP on the sets found so far is a lower bound. Any prices
 * give an upper bound, Σ count_v·β_v + Σ_u max_S (w_u·p_u(S) − β(S)), and so does the matching LP, whose optimum
 * supplies the first sets.
 */
export async function configurationByColumns(instance: Instance, maxLpWork = MAX_LP_WORK): Promise<Bracket> {
  const { weights, counts, neighbour } = instance;
  if (neighbour.length > MAX_EDGES) {
    throw new OutOfReachError(
      `with unequal probabilities, ${overLimit(neighbour.length, "edges", MAX_EDGES)} for column generation`,
    );
  }
  const matching = await matchingOptimum(instance);
  if (matching.value === 0) return { lower: 0, upper: 0 };
  const sees = neighbourhoods(instance);
  // The LP is scaled so that every side is 1 and a typical set is worth about 1.
  const [n, unit] = [weights.length, matching.value / weights.length];
  const known = new Set<string>();
  const newColumn = (u: number, taken: readonly number[]): LpColumn[] => {
    const terms: LpTerm[] = [[u, 1]];
    sees[u].forEach(({ online, count }, i) => taken[i] > 0 && terms.push([n + online, taken[i] / count]));
    const load = sum(sees[u].map(({ p }, i) => p * taken[i]));
    const isNew = known.size < known.add(terms.join()).size;
    return isNew ? [{ objective: (weights[u] * Math.min(load, 1)) / unit, terms }] : [];
  };

  let [upper, pricingSteps, lpWork] = [matching.value, 0, 0];
  // Even if every search runs to its limit, there are steps for fifty rounds.
  const stepsPerSearch = MAX_PRICING_STEPS / (50 * n);
  const price = (beta: readonly number[]): LpColumn[] => {
    const found = sees.map((neighbours, u) => {
      const offers = neighbours.map(({ online, p, count }) => ({ p, count, price: beta[online] }));
      return bestConfiguration(weights[u], offers, stepsPerSearch);
    });
    pricingSteps += sum(found.map(({ steps }) => steps));
    const bound = sum(beta.map((b, v) => b * counts[v])) + sum(found.map(({ ceiling }) => ceiling));
    upper = Math.min(upper, bound);
    return found.flatMap(({ taken }, u) => newColumn(u, taken));
  };

  const rows = range(n + counts.length).map(() => ({ terms: [], upper: 1 }));
  const primalSimplex = { highs: { simplex_strategy: 4 } };
  return withLp(
    { sense: "max", variables: [], rows },
    (session) => {
      let columns = sees.flatMap((neighbours, u) =>
        setsAround(neighbours.map(({ edge }) => matching.x[edge])).flatMap((taken) => newColumn(u, taken)),
      );
      for (;;) {
        session.addColumns(columns);
        const { value, duals } = session.solve();
        const lower = value * unit;
        const beta = Array.from(counts, (count, v) => (Math.max(0, duals[n + v]) * unit) / count);
        columns = price(beta);
        lpWork += session.pivots() * (rows.length + known.size);
        if (upper - lower <= CLOSED * upper) return { lower: denoise(lower), upper: denoise(lower) };
        if (columns.length === 0 || pricingSteps > MAX_PRICING_STEPS || lpWork > maxLpWork) {
          return { lower: denoise(lower), upper: denoise(upper) };
        }
      }
    },
    primalSimplex,
  );
}

/** `configurationLp`, for a caller who may already have OPT, which it often equals. */
export async function configurationGiven(instance: Instance, opt: () => Promise<number>): Promise<Bracket> {
  const { probability } = instance;
  const p = probability[0] ?? 1;
  if (probability.some((other) => other !== p)) return configurationByColumns(instance);
  // With one p, only the size of S matters: ⌊1/p⌋ arrivals pay in full, and one more pays for the load still missing.
  const missing = 1 - Math.floor(1 / p) * p;
  const tiers = [
    { load: 1 - missing, rate: 1 },
    { load: p, rate: missing / p },
  ];
  const divides = Math.min(missing, p - missing) < 1e-12;
  const value = divides ? await opt() : denoise(bestFlow(instance, tiers, THOROUGH.flowWork));
  return { lower: value, upper: value };
}

/**
 * The configuration LP: max Σ w_u·p_u(S)·x_uS with p_u(S) = min(Σ_{v∈S} p_uv, 1), where each offline vertex takes at
 * most one set S of its neighbours and each arrival is in at most one. The ends of the bracket are equal unless
 * column generation had to stop early. Throws an OutOfReachError on a large instance with unequal probabilities.
 */
export function configurationLp(instance: Instance): Promise<Bracket> {
  return configurationGiven(instance, () => matchingLp(instance));
}
