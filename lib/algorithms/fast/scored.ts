// Fast paths for the algorithms that try the available neighbour of highest score.
import { drawBudgets, drawRanks, hazard, oneByOne, rewardOf, triesNeeded, type Chance, type Runner } from "../chance";
import { discount, perturbation } from "../discount";
import { checkTries } from "../limits";
import type { Graph } from "../online";
import { Heap } from "./heap";
import { canLeap, makeLeap, sureTries, type Leap } from "./leap";

/** Sets the priorities at the start of a run. Edge e to vertex u scores `factors[e] · priority[u]`, never below 0. */
type Begin = (priority: Float64Array, chance: Chance) => void;

/** The priority of a vertex that has succeeded. */
const GONE = -Infinity;

/** A load with p added so many times, to the bit. Between two powers of 2, all sums but the first round alike. */
export function loadAfter(load: number, p: number, times: number): number {
  while (times-- > 0) {
    const scaled = load * (2 ** 52 + 1);
    const nextPowerOf2 = 2 * (scaled - scaled * (1 - 2 ** -53));
    load += p;
    const step = load + p - load;
    if (load + times * step < nextPowerOf2) return load + times * step;
    const alike = load < nextPowerOf2 ? Math.floor((nextPowerOf2 - load) / step) : 0;
    load += alike * step;
    times -= alike;
  }
  return load;
}

/** If it `balances`, priorities follow the discount of the load. Otherwise a choice stands until it succeeds. */
function scoredRunner(graph: Graph, factors: Float64Array, begin: Begin, balances = false): Runner {
  const { weights, counts, start, neighbour, probability } = graph;
  const [budgets, priority, loads] = [0, 1, 2].map(() => new Float64Array(weights.length));
  const hazards = probability.map(hazard);
  const heap = new Heap(weights.length, balances ? (e) => loads[neighbour[e]] : undefined);
  const leap = balances && canLeap(graph) ? makeLeap(graph, { budgets, hazards, loads, priority }) : null;
  if (balances && !leap) checkTries("balance with unequal weights or probabilities, some of them tiny,", graph);

  /** Makes so many tries along an edge, and returns their number. */
  function tryEdge(e: number, times: number): number {
    const u = neighbour[e];
    if ((budgets[u] -= times * hazards[e]) < 0) priority[u] = GONE;
    else if (balances) {
      loads[u] = times === 1 ? loads[u] + probability[e] : loadAfter(loads[u], probability[e], times);
      priority[u] = weights[u] * discount(loads[u]);
    }
    return times;
  }

  function serveOne(v: number): void {
    let best = -1;
    for (let e = start[v] | 0, end = start[v + 1] | 0, top = -1; e < end; e++) {
      const score = factors[e] * priority[neighbour[e]];
      if (score < top || (score === top && loads[neighbour[e]] >= loads[neighbour[best]])) continue;
      best = e;
      top = score;
    }
    if (best >= 0) tryEdge(best, 1);
  }

  /**
   * Serves `left` copies of v from a heap of the edges that score at least `floor`, and then of the others. Any floor
   * gives the same tries, and a good one keeps the heap small. Returns a guess at one for the next batch.
   */
  function serveBatch(v: number, left: number, floor: number): number {
    heap.size = 0;
    for (let e = start[v] | 0, end = start[v + 1] | 0; e < end; e++) {
      if (factors[e] * priority[neighbour[e]] >= floor) heap.push(-factors[e] * priority[neighbour[e]], e);
    }
    while (left > 0 && heap.size > 0) {
      const e = heap.topId;
      const u = neighbour[e];
      left -= tryEdge(e, balances ? 1 : Math.min(left, triesNeeded(budgets[u], hazards[e])));
      if (factors[e] * priority[u] < floor) heap.pop();
      else heap.replaceTop(-factors[e] * priority[u], e);
    }
    if (left > 0 && floor > 0) return serveBatch(v, left, 0);
    return heap.size > 0 && start[v + 1] - start[v] > 24 ? -0.9 * heap.topKey : 0;
  }

  function serveByLeap(v: number, leap: Leap): void {
    leap.search(v);
    let left = counts[v];
    for (let i = 0; i < leap.size; i++) {
      const e = leap.edges[i];
      const times = sureTries(leap.least[neighbour[e]], probability[e]);
      if (times > 0) left -= tryEdge(e, times);
    }
    if (left > 0 && leap.size > 0) serveBatch(v, left, leap.floor);
  }

  return oneByOne((chance) => {
    drawBudgets(budgets, chance);
    begin(priority, chance);
    loads.fill(0);
    if (leap) leap.share = 0.1;
    for (let v = 0, floor = 0; v < counts.length; v++) {
      if (counts[v] === 1) serveOne(v);
      else if (leap && counts[v] > 20 + start[v + 1] - start[v]) serveByLeap(v, leap);
      else floor = serveBatch(v, counts[v], floor);
    }
    return rewardOf(weights, budgets);
  });
}

export function weightedBalanceRunner(graph: Graph): Runner {
  const fresh = graph.weights.map((weight) => weight * discount(0));
  return scoredRunner(graph, graph.probability, (priority) => priority.set(fresh), true);
}

export function greedyRunner(graph: Graph): Runner {
  return scoredRunner(graph, graph.probability, (priority) => priority.set(graph.weights));
}

export function rankingRunner(graph: Graph): Runner {
  return scoredRunner(graph, new Float64Array(graph.neighbour.length).fill(1), (priority, { coins }) => {
    drawRanks(priority, coins()).forEach((rank, u) => (priority[u] = 1 - rank));
  });
}

export function perturbedGreedyRunner(graph: Graph): Runner {
  return scoredRunner(graph, graph.probability, (priority, { coins }) => {
    drawRanks(priority, coins()).forEach((rank, u) => (priority[u] = graph.weights[u] * perturbation(rank)));
  });
}
