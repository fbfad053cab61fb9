// Most of a batch of Balance, with any weights and probabilities, in a few passes over its edges.
//
// Along one edge the score falls and the load rises from try to try. So a batch makes exactly the tries before some
// cut: those of a higher score than the cut's, or of the same score and a lesser load. Inverting the discount counts
// them. The search looks for a cut with a few tries fewer than the batch has arrivals, and leaves the rest to a heap.
// Any cut that takes too few is safe, so how it is chosen decides only the speed.
import { triesNeeded } from "../chance";
import { discount, loadAtDiscount } from "../discount";
import type { Graph } from "../online";

/** One try adds p ± DRIFT to a load, as loads stay below 64. The load at a given score is found to within BLUR. */
const DRIFT = 2 ** -48;
const BLUR = 1e-10;
const FLAT = discount(1);
const MOST_PASSES = 200;

/** Whether those errors are small against every try, and no score underflows. */
export function canLeap({ weights, probability }: Graph): boolean {
  return probability.every((p) => p >= 1e-9) && weights.every((weight) => weight === 0 || weight > 1e-290);
}

/** The state of a run. A priority is w·discount(load), or negative once the vertex has succeeded. */
type State = Readonly<Record<"budgets" | "hazards" | "loads" | "priority", Float64Array>>;

/** A search for cuts, and what the last one found. */
export interface Leap {
  readonly search: (v: number) => void;
  /** Only the first `size` of these edges get a try. */
  readonly edges: Uint32Array;
  size: number;
  /** For each neighbour, its tries before the last cut that took too few, the last that took too many, and this one. */
  least: Float64Array;
  most: Float64Array;
  trial: Float64Array;
  /** The score of the last cut that took too many tries, or 0. */
  floor: number;
  /** The first cut gives its pivot this share of the batch. Each batch corrects it, aiming at twice the arrivals. */
  share: number;
}

/** Each loop below first copies its arrays to local names, which V8 reads faster than captured ones. */
export function makeLeap(graph: Graph, state: State): Leap {
  const [least, most, trial] = [0, 1, 2].map(() => new Float64Array(graph.weights.length));
  const leap = { search, edges: new Uint32Array(least.length), size: 0, least, most, trial, floor: 0, share: 1 };
  return leap;

  /** Regula falsi on the tries of a pivot, the edge whose bounds are widest. An end that stays put is damped. */
  function search(v: number): void {
    const { counts, neighbour } = graph;
    let pivot = gather(v);
    let tries = leap.share * counts[v];
    for (let pass = 0, under = counts[v], over = 0, wasOver = false; pivot >= 0 && pass < MOST_PASSES; pass++) {
      const rest = cut(v, pivot, tries);
      const few = 4 + leap.size / 4;
      const miss = Math.abs(rest - few / 3);
      const gain = 1 - miss / (rest < 0 ? over : under);
      const damping = rest < 0 !== wasOver ? 1 : gain > 0 ? gain : 0.5;
      if (pass === 0) leap.share = Math.min(1, leap.share * Math.sqrt((2 * counts[v]) / (counts[v] - rest + 1)));
      wasOver = rest < 0;
      over = wasOver ? miss : over * damping;
      under = wasOver ? under * damping : miss;
      const side = wasOver ? "most" : "least";
      [leap[side], leap.trial] = [leap.trial, leap[side]];
      if ((!wasOver && rest <= few) || (pivot = prune()) < 0) return;
      const { least, most } = leap;
      const gap = most[neighbour[pivot]] - least[neighbour[pivot]];
      tries = least[neighbour[pivot]] + (over > 0 ? (gap * under) / (under + over) : Math.min(gap, rest));
    }
  }

  /** Lists the edges to available vertices. Returns a first pivot, of high score and short of the flat, or −1. */
  function gather(v: number): number {
    const { start, neighbour, probability } = graph;
    const { budgets, hazards, loads, priority } = state;
    const { edges, least, most } = leap;
    let best = -1;
    let size = 0;
    for (let e = start[v] | 0, end = start[v + 1] | 0, top = -1; e < end; e++) {
      const u = neighbour[e];
      const score = probability[e] * priority[u];
      if (score > top && (loads[u] < 0.8 || best < 0)) {
        best = e;
        top = score;
      }
      least[u] = 0;
      most[u] = triesNeeded(budgets[u], hazards[e]);
      edges[size] = e;
      size += +(score >= 0);
    }
    leap.size = size;
    leap.floor = 0;
    return best;
  }

  /** Drops the edges left with no try. Returns the widest if over a try wide, or −1. */
  function prune(): number {
    const { neighbour } = graph;
    const { edges, least, most } = leap;
    let widest = -1;
    let kept = 0;
    for (let i = 0, size = leap.size, gap = 1; i < size; i++) {
      const e = edges[i];
      const u = neighbour[e];
      const high = most[u];
      if (high - least[u] > gap) {
        widest = e;
        gap = high - least[u];
      }
      edges[kept] = e;
      kept += +(high > 0);
    }
    leap.size = kept;
    return widest;
  }

  /** Fills `trial` for the cut after so many tries along the pivot, and returns the arrivals that it leaves. */
  function cut(v: number, pivot: number, pivotTries: number): number {
    const { weights, counts, neighbour, probability } = graph;
    const { loads, priority } = state;
    const { edges, most, trial } = leap;
    const x = neighbour[pivot];
    const level = loads[x] + pivotTries * (probability[pivot] - DRIFT);
    const d = discount(level);
    const score = probability[pivot] * (weights[x] * d);
    let rest = counts[v];
    let ties = 0;
    for (let i = 0, size = leap.size; i < size; i++) {
      const u = neighbour[edges[i]];
      const p = probability[edges[i]];
      const w = weights[u];
      let tries = 0;
      if (p * priority[u] >= score) {
        let reach = level;
        if (p * (w * d) === score) ties++;
        else reach = p * (w * FLAT) > score ? Infinity : loadAtDiscount(score / (p * w));
        rest -= Math.ceil((tries = triesWithin(reach - loads[u], p, most[u])));
      }
      trial[u] = tries;
    }
    if (ties === 1 && level >= 1) {
      // Where the discount is flat, the cut can slide along the pivot without moving on any other edge.
      const slid = Math.max(1, level + rest * probability[pivot]);
      rest += Math.ceil(trial[x]);
      rest -= Math.ceil((trial[x] = triesWithin(slid - loads[x], probability[pivot], most[x])));
    }
    if (rest < 0) leap.floor = score;
    return rest;
  }
}

/** Rounded up, at least the tries that fit in a rise of the load. The fraction guides the search. */
function triesWithin(rise: number, p: number, most: number): number {
  return Math.max(0, Math.min(most, (rise + BLUR) / (p - DRIFT)));
}

/** At most the tries in the same rise: what `triesWithin` gave, less twice what rounding may add. */
export function sureTries(tries: number, p: number): number {
  return Math.ceil((tries * (p - DRIFT) - 2 * BLUR) / (p + DRIFT));
}
