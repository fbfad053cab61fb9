import type { Instance } from "../model/instance";
import { byOffline } from "./by-offline";
import { Total } from "./precision";
import { OutOfReachError } from "./reach";

/** A stretch of load on any offline vertex u: up to `load` of it, each unit of which pays `rate`·w_u. */
export interface Tier {
  readonly load: number;
  readonly rate: number;
}

/** The label of a vertex from which no spare arrival can be reached. */
const STUCK = 2 ** 30;

type Network = { ask(u: number, load: number): void; settle(): number };

/**
 * Maximum flow by push and relabel. Offline vertices ask for load, and online vertex v can give count·p of it.
 * Demand may be added between calls of `settle`; what has been met stays met. Offline vertex u is node u, online
 * vertex v is node n + v, and a label is a lower bound on the distance to an online vertex with load to spare.
 */
function makeNetwork(instance: Instance, maxWork: number): Network {
  const { weights, counts, start, neighbour, probability } = instance;
  const { first, edge, online } = byOffline(instance);
  const n = weights.length;
  const flow = new Float64Array(probability.length);
  const spare = counts.map((count, v) => (start[v] < start[v + 1] ? count * probability[start[v]] : 0));
  const demand = new Float64Array(n);
  const label = new Int32Array(n + counts.length);
  /** How many nodes have each label. */
  const crowd = new Int32Array(label.length + 2);
  /** The first edge of each node that may still lead downhill. */
  const current = new Uint32Array(label.length);
  let waiting: number[] = [];
  let met = new Total();
  let [work, nextSurvey] = [0, 0];
  survey();
  return { ask, settle };

  function ask(u: number, load: number): void {
    if (demand[u] === 0) waiting.push(u);
    demand[u] += load;
  }

  /** Meets as much of the demand as can be met, and returns how much more that is than before. */
  function settle(): number {
    met = new Total();
    while (waiting.length > 0) {
      const round = waiting;
      waiting = [];
      for (const u of round) {
        if (work > nextSurvey) survey();
        discharge(u);
      }
    }
    return met.value;
  }

  /** Passes the demand of u to its neighbours downhill. If some is left, u rises and waits for the next round. */
  function discharge(u: number): void {
    if (label[u] === STUCK) return;
    for (; current[u] < first[u + 1]; current[u]++, work++) {
      const at = current[u];
      if (label[n + online[at]] < label[u]) demand[u] = serve(online[at], edge[at], demand[u]);
      if (demand[u] === 0) return;
    }
    let lowest = STUCK;
    for (let at = first[u]; at < first[u + 1]; at++) lowest = Math.min(lowest, label[n + online[at]]);
    raise(u, lowest, first[u], first[u + 1]);
    waiting.push(u);
  }

  /** Serves `load` along edge e of v, from its spare or at the cost of a lower neighbour. Returns what is unserved. */
  function serve(v: number, e: number, load: number): number {
    const node = n + v;
    const free = Math.min(load, spare[v]);
    spare[v] -= free;
    flow[e] += free;
    met.add(free);
    // Rounding leaves slivers of demand, which are not worth routing.
    const sliver = 1e-14 * load;
    for (load -= free; load > sliver && label[node] < label[neighbour[e]]; work++) {
      const other = current[node];
      if (other === start[v + 1]) {
        let lowest = STUCK;
        for (let f = start[v]; f < other; f++) if (flow[f] > 0) lowest = Math.min(lowest, label[neighbour[f]]);
        raise(node, lowest, start[v], other);
      } else if (flow[other] > 0 && label[neighbour[other]] < label[node]) {
        const moved = Math.min(load, flow[other]);
        flow[other] -= moved;
        flow[e] += moved;
        load -= moved;
        ask(neighbour[other], moved);
      } else current[node]++;
    }
    return load > sliver ? load : 0;
  }

  /** Lifts a node just above `lowest`. If it leaves its level empty, no path leads down from it any more. */
  function raise(node: number, lowest: number, from: number, to: number): void {
    const stuck = --crowd[label[node]] === 0 || lowest + 1 >= crowd.length;
    label[node] = stuck ? STUCK : lowest + 1;
    if (!stuck) crowd[lowest + 1]++;
    current[node] = from;
    work += 1 + to - from;
  }

  /** Sets every label to the true distance, by a breadth-first search from the online vertices with load to spare. */
  function survey(): void {
    if (work > maxWork) throw new OutOfReachError("its maximum flow takes too long");
    const queue = new Uint32Array(label.length);
    let size = 0;
    const reach = (node: number, distance: number): void => {
      if (label[node] !== STUCK) return;
      crowd[(label[node] = distance)]++;
      queue[size++] = node;
    };
    label.fill(STUCK);
    crowd.fill(0);
    for (let v = 0; v < spare.length; v++) if (spare[v] > 0) reach(n + v, 0);
    for (let i = 0; i < size; i++) {
      const node = queue[i];
      const distance = label[node] + 1;
      if (node >= n) for (let e = start[node - n]; e < start[node - n + 1]; e++) reach(neighbour[e], distance);
      else
        for (let at = first[node]; at < first[node + 1]; at++) if (flow[edge[at]] > 0) reach(n + online[at], distance);
    }
    current.set(first.subarray(0, -1));
    current.set(start.subarray(0, -1), n);
    nextSurvey = work + 2 * (flow.length + label.length);
  }
}

/** Whether all edges of each online vertex have one probability, so that an arrival is the same load to everyone. */
export function isFlowProblem({ counts, start, probability }: Instance): boolean {
  for (let v = 0; v < counts.length; v++) {
    for (let e = start[v] + 1; e < start[v + 1]; e++) if (probability[e] !== probability[e - 1]) return false;
  }
  return true;
}

/**
 * The most that the tiers can pay, on an instance for which `isFlowProblem` holds. The feasible loads form a
 * polymatroid, so it is optimal to fill the best-paid tiers first, each as far as a maximum flow allows.
 * Throws an OutOfReachError after about `maxWork` looks at an edge.
 */
export function bestFlow(instance: Instance, tiers: readonly Tier[], maxWork: number): number {
  const { weights } = instance;
  const n = weights.length;
  const price = new Float64Array(n * tiers.length).map((_, i) => weights[i % n] * tiers[Math.floor(i / n)].rate);
  const order = new Uint32Array(price.length).map((_, i) => i);
  if (price.some((paid, i) => paid > price[i - 1])) order.sort((a, b) => price[b] - price[a]);
  const network = makeNetwork(instance, maxWork);
  const total = new Total();
  order.forEach((i, rank) => {
    network.ask(i % n, tiers[Math.floor(i / n)].load);
    if (price[order[rank + 1]] !== price[i]) total.add(price[i] * network.settle());
  });
  return total.value;
}
