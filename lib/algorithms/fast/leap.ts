// Most of a batch of Balance, with any weights and probabilities, in a few passes over its edges.
//
// Along one edge the score falls and the load rises from try to try. So a batch makes exactly the tries that come before
// some cut: those of a higher score than the cut's, or of the same score and a lesser load. Inverting the discount counts
// them. The search wants only a cut with a few tries fewer than the batch has arrivals, and leaves the rest to a heap.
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

/** The search for a cut. A priority is w·discount(load), or negative once the vertex has succeeded. */
export class Leap {
  /** The first `size` of these edges may get a try. */
  readonly edges: Uint32Array;
  size = 0;
  /** The score of the last cut that took too many tries, or 0. */
  floor = 0;
  /** The first cut gives its pivot this share of the batch. Each batch corrects it, aiming at twice too many tries. */
  share = 1;
  /** For each neighbour, its tries before the last cut that took too few, the last that took too many, and this one. */
  private least: Float64Array;
  private most: Float64Array;
  private trial: Float64Array;

  constructor(
    private readonly graph: Graph,
    private readonly run: Readonly<Record<"budgets" | "hazards" | "loads" | "priority", Float64Array>>,
  ) {
    this.edges = new Uint32Array(graph.weights.length);
    [this.least, this.most, this.trial] = [0, 1, 2].map(() => new Float64Array(graph.weights.length));
  }

  /** Regula falsi, damped as by Anderson and Björck, on the tries of the edge that is most in doubt. */
  search(v: number): void {
    const count = this.graph.counts[v];
    let pivot = this.gather(v);
    let tries = this.share * count;
    for (let pass = 0, under = count, over = 0, wasOver = false; pivot >= 0 && pass < MOST_PASSES; pass++) {
      const rest = this.cut(v, pivot, tries);
      const few = 4 + this.size / 4;
      const miss = Math.abs(rest - few / 3);
      const gain = 1 - miss / (rest < 0 ? over : under);
      const damping = rest < 0 !== wasOver ? 1 : gain > 0 ? gain : 0.5;
      if (pass === 0) this.share = Math.min(1, this.share * Math.sqrt((2 * count) / (count - rest + 1)));
      wasOver = rest < 0;
      over = wasOver ? miss : over * damping;
      under = wasOver ? under * damping : miss;
      const spare = wasOver ? this.most : this.least;
      this[wasOver ? "most" : "least"] = this.trial;
      this.trial = spare;
      if ((!wasOver && rest <= few) || (pivot = this.prune()) < 0) return;
      const u = this.graph.neighbour[pivot];
      const gap = this.most[u] - this.least[u];
      tries = this.least[u] + (over > 0 ? (gap * under) / (under + over) : Math.min(gap, rest));
    }
  }

  /** A number of tries that the batch is sure to make along an edge: `least`, less twice what rounding may add. */
  sure(e: number): number {
    const p = this.graph.probability[e];
    return Math.ceil((this.least[this.graph.neighbour[e]] * (p - DRIFT) - 2 * BLUR) / (p + DRIFT));
  }

  /** Lists the edges from v to available vertices, and returns a first pivot: one of high score that still falls, or −1. */
  private gather(v: number): number {
    const { start, neighbour, probability } = this.graph;
    const { budgets, hazards, loads, priority } = this.run;
    const { edges, least, most } = this;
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
    this.size = size;
    this.floor = 0;
    return best;
  }

  /** Drops the edges that get no try, and returns the one most in doubt, or −1 if none is by more than a try. */
  private prune(): number {
    const { neighbour } = this.graph;
    const { edges, least, most, size } = this;
    let widest = -1;
    let kept = 0;
    for (let i = 0, gap = 1; i < size; i++) {
      const e = edges[i];
      const high = most[neighbour[e]];
      const width = high - least[neighbour[e]];
      if (width > gap) {
        widest = e;
        gap = width;
      }
      edges[kept] = e;
      kept += +(high > 0);
    }
    this.size = kept;
    return widest;
  }

  /** Fills `trial` for the cut after so many tries along the pivot, and returns the arrivals that it leaves. */
  private cut(v: number, pivot: number, pivotTries: number): number {
    const { weights, counts, neighbour, probability } = this.graph;
    const { priority, loads } = this.run;
    const { edges, trial, most, size } = this;
    const x = neighbour[pivot];
    const level = loads[x] + pivotTries * (probability[pivot] - DRIFT);
    const d = discount(level);
    const score = probability[pivot] * (weights[x] * d);
    let rest = counts[v];
    let ties = 0;
    for (let i = 0; i < size; i++) {
      const u = neighbour[edges[i]];
      const p = probability[edges[i]];
      const w = weights[u];
      const load = loads[u];
      const cap = most[u];
      let tries = 0;
      if (p * priority[u] >= score) {
        let reach = level;
        if (p * (w * d) === score) ties++;
        else reach = p * (w * FLAT) > score ? Infinity : loadAtDiscount(score / (p * w));
        rest -= Math.ceil((tries = triesWithin(reach - load, p, cap)));
      }
      trial[u] = tries;
    }
    if (ties === 1 && level >= 1) {
      // Where the discount is flat, the cut can slide along the pivot without moving on any other edge.
      const slid = Math.max(1, level + rest * probability[pivot]);
      rest += Math.ceil(trial[x]);
      rest -= Math.ceil((trial[x] = triesWithin(slid - loads[x], probability[pivot], most[x])));
    }
    if (rest < 0) this.floor = score;
    return rest;
  }
}

/** Rounded up, at least the tries that fit in a rise of the load. The fraction guides the search. */
function triesWithin(rise: number, p: number, most: number): number {
  return Math.max(0, Math.min(most, (rise + BLUR) / (p - DRIFT)));
}
