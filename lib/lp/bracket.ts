// A bracket around OPT, at any size. Every allocation gives a lower bound, Σ w_u·min(load_u, 1), and all prices
// 0 ≤ y_u ≤ w_u give an upper bound, Σ (w_u − y_u) + Σ count_v·max_u p_uv·y_u. The rest only looks for good ones.
import type { Instance } from "../model/instance";
import { sum } from "../numerics/arrays";
import type { Bracket } from "./configuration";

/** Hears of the bracket after each pass over the edges, and may end the search by answering true. */
export type Watcher = (bracket: Bracket) => Promise<boolean>;

/** The relative width that is sought whatever the effort, and the passes after which it is given up. */
const WIDTH = 0.004;
const MAX_PASSES = 1000;

/**
 * Shares out each arrival in proportion to (p_uv·y_u)^k, where k = 2^squarings, and fills in the loads that result.
 * Returns Σ count_v·max_u p_uv·y_u.
 */
function allocate(instance: Instance, y: Float64Array, squarings: number, load: Float64Array): number {
  const { counts, start, neighbour, probability } = instance;
  const [bids, close] = [new Float64Array(y.length), new Uint32Array(y.length)];
  const negligible = 1e-20 ** (2 ** -squarings);
  let paid = 0;
  load.fill(0);
  for (let v = 0; v < counts.length; v++) {
    const first = start[v];
    const degree = start[v + 1] - first;
    let best = 0;
    for (let i = 0; i < degree; i++) {
      bids[i] = probability[first + i] * y[neighbour[first + i]];
      if (bids[i] > best) best = bids[i];
    }
    // The bids that get a share, listed without a branch for the processor to guess.
    let size = 0;
    for (let i = 0; i < degree; i++) {
      close[size] = i;
      size += +(bids[i] > negligible * best);
    }
    let total = 0;
    for (let j = 0; j < size; j++) {
      let share = bids[close[j]] / best;
      for (let k = 0; k < squarings; k++) share *= share;
      total += bids[close[j]] = share;
    }
    for (let j = 0; j < size; j++) {
      const e = first + close[j];
      load[neighbour[e]] += (bids[close[j]] / total) * counts[v] * probability[e];
    }
    paid += counts[v] * best;
  }
  return paid;
}

/**
 * Each bound is a sum of terms ≥ 0, none of which has met 2·10⁸ roundings, so it is off by under 3·10⁻⁸ of itself, and
 * through underflow by under 10⁻²⁰⁰. Keeping seven digits moves it by at most 5·10⁻⁷ of itself.
 */
function outward(lower: number, upper: number): Bracket {
  const moved = (x: number, side: number): number => Number((x + side * (1e-6 * x + 1e-200)).toPrecision(7));
  return { lower: Math.max(0, moved(lower, -1)), upper: moved(upper, 1) };
}

/**
 * Each pass divides y_u by the k-th root of u's load, as in Sinkhorn's scaling, with Nesterov's momentum. The gap has
 * two parts: loads that miss 1, which the passes mend, and shares that miss the best bid, which shrink as k grows.
 * So k doubles whenever the second is the greater. Up to `work` looks at an edge go on narrowing a bracket below WIDTH.
 */
export async function optBracket(instance: Instance, work: number, watch?: Watcher): Promise<Bracket> {
  const { weights, neighbour } = instance;
  const y = weights.slice();
  const [load, speed, streak] = [0, 1, 2].map(() => new Float64Array(weights.length));
  // The first upper bound has the price 0 wherever there is an edge.
  for (let e = 0; e < neighbour.length; e++) load[neighbour[e]] = weights[neighbour[e]];
  let [lower, upper, squarings] = [0, sum(load), 2];
  for (let pass = 1; ; pass++) {
    let dual = allocate(instance, y, squarings, load);
    let [primal, imbalance] = [0, 0];
    const cheap = 0.1 * (1 - lower / upper);
    for (let u = 0; u < weights.length; u++) {
      const w = weights[u];
      dual += w - y[u];
      primal += w * Math.min(load[u], 1);
      imbalance += load[u] > 1 ? y[u] * (load[u] - 1) : (w - y[u]) * (1 - load[u]);
      if (w === 0 || (y[u] === w && load[u] <= 1)) continue;
      // At a price near 0, load above 1 costs little and load below it costs much. So there the aim is higher.
      const excess = load[u] * Math.min(1, y[u] / (cheap * w));
      const step = -Math.log(Math.min(Math.max(excess, 0.05), 20)) / (1 << squarings);
      // A price that keeps moving one way gathers speed.
      streak[u] = step * speed[u] > 0 ? streak[u] + 1 : streak[u] / 2;
      const momentum = Math.max(0.85, streak[u] / (streak[u] + 1));
      speed[u] = step + momentum * speed[u];
      y[u] = Math.min(w, Math.max(1e-30 * w, y[u] * Math.exp(step + momentum * speed[u])));
      if (y[u] === w) speed[u] = 0;
    }
    if (2 * imbalance < dual - primal && squarings < 20) squarings++;
    [lower, upper] = [Math.max(lower, primal), Math.min(upper, dual)];
    const spent = Math.min(1, (pass * (neighbour.length + weights.length)) / work);
    const done = upper - lower <= Math.max(1e-6, WIDTH * spent ** 2) * upper || (spent === 1 && pass >= MAX_PASSES);
    if (done || (await watch?.(outward(lower, upper)))) return outward(lower, upper);
  }
}
