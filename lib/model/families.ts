import { checkInteger, checkNumber, checkProbability } from "../numerics/errors";
import { drawInteger, randomStream, type Seed } from "../numerics/random";
import { checkSize, MAX_WEIGHT } from "./limits";
import { numberedVertices, type Instance } from "./instance";

/** The size ⌈1/p⌉ of a batch: the fewest arrivals that bring one unit of load. */
export function unitBatch(p: number): number {
  const size = checkNumber("1/p", 1 / checkProbability("p", p), 1, 1e15);
  return Math.abs(Math.round(size) - size) <= 1e-9 * size ? Math.round(size) : Math.ceil(size);
}

/** An instance whose edges are still to be filled in. */
function blankInstance(offline: number, online: number, edges: number, p: number, count: number): Instance {
  checkSize(offline, online, edges);
  const vertices = numberedVertices(offline, online);
  vertices.counts.fill(count);
  const [start, neighbour] = [new Uint32Array(online + 1), new Uint32Array(edges)];
  return { ...vertices, start, neighbour, probability: new Float64Array(edges).fill(p) };
}

/** The Z-graph G(n, k): batch j, of ⌈1/p⌉ arrivals, sees u_j … u_n if j ≤ k and only u_j otherwise. OPT is n. */
export function zGraph(n: number, k: number, p: number): Instance {
  checkInteger("k", k, 0, checkInteger("n", n, 1));
  const instance = blankInstance(n, n, n + k * n - (k * (k + 1)) / 2, p, unitBatch(p));
  for (let j = 0, e = 0; j < n; instance.start[++j] = e) {
    for (let u = j; u < (j < k ? n : j + 1); u++) instance.neighbour[e++] = u;
  }
  return instance;
}

/** The upper-triangular graph G(n, n): batch j, of ⌈1/p⌉ arrivals, sees u_j … u_n. OPT is n. */
export function triangularGraph(n: number, p: number): Instance {
  return zGraph(n, n, p);
}

/** What `randomGraph` draws. */
export interface RandomGraphSpec {
  /** The number of offline vertices. */
  readonly offline: number;
  /** The number of online vertices; by default as many as there are offline. */
  readonly online?: number;
  /** How many neighbours each online vertex has. */
  readonly degree: number;
  /** The probability of every edge or, with `minP`, the top of its range. */
  readonly p: number;
  /** Makes the probabilities unequal: each is uniform between `minP` and `p`. */
  readonly minP?: number;
  /** Gives weights: each is uniform between 1 and `maxWeight`. */
  readonly maxWeight?: number;
  /** How many copies of each online vertex arrive; 1 by default. */
  readonly count?: number;
  readonly seed: Seed;
}

/**
 * A graph in which each online vertex sees a uniformly random set of `degree` offline vertices. The edges, the
 * probabilities and the weights have a stream each, so that one seed gives the same edges in all four regimes.
 */
export function randomGraph(spec: RandomGraphSpec): Instance {
  const { offline, online = offline, degree, p, minP = p, maxWeight = 1, count = 1, seed } = spec;
  checkInteger("degree", degree, 1, checkInteger("offline", offline, 1));
  checkProbability("p", p);
  checkNumber("minP", checkProbability("minP", minP), 0, p);
  checkNumber("maxWeight", maxWeight, 1, MAX_WEIGHT);
  const random = randomStream(seed, "edges");
  const edges = checkInteger("online", online, 1) * degree;
  const instance = blankInstance(offline, online, edges, p, checkInteger("count", count, 1));
  const { start, neighbour, probability, weights } = instance;
  // A partial shuffle of any order of the vertices puts a uniformly random set in front.
  const order = new Uint32Array(offline).map((_, u) => u);
  for (let v = 0; v < online; v++) {
    for (let i = 0; i < degree; i++) {
      const j = i + drawInteger(offline - i, random);
      neighbour[start[v] + i] = order[j];
      order[j] = order[i];
      order[i] = neighbour[start[v] + i];
    }
    start[v + 1] = start[v] + degree;
    neighbour.subarray(start[v], start[v + 1]).sort();
  }
  const fillUniform = (values: Float64Array, low: number, high: number, label: string): void => {
    const uniform = randomStream(seed, label);
    for (let i = 0; low < high && i < values.length; i++) values[i] = Math.min(high, low + (high - low) * uniform());
  };
  fillUniform(probability, minP, p, "probabilities");
  fillUniform(weights, 1, maxWeight, "weights");
  return instance;
}
