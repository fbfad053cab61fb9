import { overLimit } from "../model/limits";
import type { Instance } from "../model/instance";
import { bestFlow, isFlowProblem } from "./flow";
import { withLp } from "./highs";
import { optIfAllFill, optIfAllFit } from "./one-pass";
import { denoise } from "./precision";
import type { Lp, LpTerm } from "./program";
import { OutOfReachError } from "./reach";

/** How much to spend on OPT: the most edges for a flow and for HiGHS, and the looks at an edge for a flow or bracket. */
type Effort = Readonly<Record<"flowEdges" | "lpEdges" | "flowWork" | "bracketWork", number>>;

export const QUICK: Effort = { flowEdges: 4_000_000, lpEdges: 20_000, flowWork: 1e8, bracketWork: 5e7 };
export const THOROUGH: Effort = { flowEdges: Infinity, lpEdges: 100_000, flowWork: 5e9, bracketWork: 1e9 };

/**
 * The matching LP: max Σ w_u·p_uv·x_uv subject to Σ_v p_uv·x_uv ≤ 1 and Σ_u x_uv ≤ count_v. Its variables are the
 * edges in the instance's order; its rows are the offline vertices, then the online ones.
 */
export function matchingProgram({ weights, counts, start, neighbour, probability }: Instance): Lp {
  const loads = Array.from(weights, () => ({ terms: [] as LpTerm[], upper: 1 }));
  const arrivals = Array.from(counts, (count, v) => {
    const terms: LpTerm[] = [];
    for (let e = start[v]; e < start[v + 1]; e++) {
      loads[neighbour[e]].terms.push([e, probability[e]]);
      terms.push([e, 1]);
    }
    return { terms, upper: count };
  });
  const variables = Array.from(probability, (p, e) => ({ objective: weights[neighbour[e]] * p }));
  return { sense: "max", variables, rows: [...loads, ...arrivals] };
}

/** An optimum of the matching LP. `x` has x_uv for each edge, summed over the copies of v, in the instance's order. */
export interface MatchingOptimum {
  readonly value: number;
  readonly x: readonly number[];
}

/**
 * Solves the matching LP with HiGHS. Its tolerances are absolute, so each variable is first scaled to the range
 * [0, 1], each row to the side 1 and the largest reward to 1: tiny probabilities and huge weights then lose nothing.
 */
export async function matchingOptimum(instance: Instance): Promise<MatchingOptimum> {
  const { counts, start, probability } = instance;
  const lp = matchingProgram(instance);
  const most = new Float64Array(probability.length);
  counts.forEach((count, v) => {
    for (let e = start[v]; e < start[v + 1]; e++) most[e] = Math.min(count, 1 / probability[e]);
  });
  const rewards = lp.variables.map(({ objective }, e) => objective! * most[e]);
  const unit = rewards.reduce((a, b) => Math.max(a, b), 0) || 1;
  const variables = rewards.map((reward) => ({ objective: reward / unit }));
  const rows = lp.rows.map(({ terms, upper }) => ({
    terms: terms.map(([e, coefficient]): LpTerm => [e, (coefficient * most[e]) / upper!]),
    upper: 1,
  }));
  const solver = probability.length > 2000 ? "ipm" : "simplex";
  const { value, primal } = await withLp({ sense: "max", variables, rows }, (lp) => lp.solve(), { highs: { solver } });
  return { value: value * unit, x: primal.map((x, e) => Math.min(Math.max(0, x), 1) * most[e]) };
}

/** OPT by the cheapest method that applies. Throws an OutOfReachError if none does within the effort. */
export async function optWithin(instance: Instance, { flowEdges, flowWork, lpEdges }: Effort): Promise<number> {
  const edges = instance.neighbour.length;
  const evident = optIfAllFit(instance) ?? optIfAllFill(instance);
  if (evident !== null) return denoise(evident);
  if (isFlowProblem(instance)) {
    if (edges > flowEdges) throw new OutOfReachError(`${overLimit(edges, "edges", flowEdges)} for a maximum flow`);
    return denoise(bestFlow(instance, [{ load: 1, rate: 1 }], flowWork));
  }
  if (edges <= lpEdges) return denoise((await matchingOptimum(instance)).value);
  throw new OutOfReachError(`with unequal probabilities, ${overLimit(edges, "edges", lpEdges)} for an LP`);
}

/**
 * OPT, the value of the matching LP: the best fractional budgeted allocation, max Σ w_u·min(load_u, 1). No algorithm
 * earns more in expectation. Throws an OutOfReachError on a very large instance: `offlineBounds` has a bracket.
 */
export function matchingLp(instance: Instance): Promise<number> {
  return optWithin(instance, THOROUGH);
}
