import { checkInteger, checkNumber, checkProbability } from "../numerics/errors";
import { drawInteger, randomStream, type Seed } from "../numerics/random";
import { checkSize, MAX_WEIGHT } from "./limits";
import { numberedVertices, type Instance } from "./instance";

/** The size ⌈1/p⌉ of a batch: the fewest arrivals that bring one unit of load. */
export function unitBatch(p: number): number {
  const size = checkNumber("1/p", 1 / checkProbability("p", p), 1, 1e15);
  return Math.abs(Math.round(size) - size) <= 1e-9 * size ? Math.round(size) : Math.ceil(size);
}

/** Draws unequal probabilities, weights or both. Each has its own stream, so neither changes the other. */
export interface Variation {
  /** Makes the probabilities unequal: each is uniform between `minP` and `p`. */
  readonly minP?: number;
  /** Gives weights: each is uniform between 1 and `maxWeight`. */
  readonly maxWeight?: number;
  readonly seed: Seed;
}

function uniform(values: Float64Array, low: number, high: number, seed: Seed, label: string): Float64Array {
  if (low === high) return values.fill(low);
  const random = randomStream(seed, label);
  for (let i = 0; i < values.length; i++) values[i] = Math.min(high, low + (high - low) * random());
  return values;
}

/** An instance with its probabilities and weights, whose neighbours are still to be filled in. */
function blankInstance(offline: number, online: number, edges: number, p: number, variation: Variation): Instance {
  const { minP = p, maxWeight = 1, seed } = variation;
  checkProbability("p", p);
  checkNumber("minP", checkProbability("minP", minP), 0, p);
  checkNumber("maxWeight", maxWeight, 1, MAX_WEIGHT);
  checkSize(offline, online, edges);
  const vertices = numberedVertices(offline, online);
  uniform(vertices.weights, 1, maxWeight, seed, "weights");
  const probability = uniform(new Float64Array(edges), minP, p, seed, "probabilities");
  return { ...vertices, start: new Uint32Array(online + 1), neighbour: new Uint32Array(edges), probability };
}

/**
 * The Z-graph G(n, k): batch j, of ⌈1/p⌉ arrivals, sees u_j … u_n if j ≤ k and only u_j otherwise. Without a
 * variation, OPT is n.
 */
export function zGraph(n: number, k: number, p: number, variation: Variation = { seed: 1 }): Instance {
  checkInteger("k", k, 0, checkInteger("n", n, 1));
  const instance = blankInstance(n, n, n + k * n - (k * (k + 1)) / 2, p, variation);
  instance.counts.fill(unitBatch(p));
  for (let j = 0, e = 0; j < n; instance.start[++j] = e) {
    for (let u = j; u < (j < k ? n : j + 1); u++) instance.neighbour[e++] = u;
  }
  return instance;
}

/** The upper-triangular graph G(n, n): batch j, of ⌈1/p⌉ arrivals, sees u_j … u_n. Without a variation, OPT is n. */
export function triangularGraph(n: number, p: number, variation?: Variation): Instance {
  return zGraph(n, n, p, variation);
}

/** What `randomGraph` draws. */
export interface RandomGraphSpec extends Variation {
  /** The number of offline vertices. */
  readonly offline: number;
  /** The number of online vertices; by default as many as there are offline. */
  readonly online?: number;
  /** How many neighbours each online vertex has. */
  readonly degree: number;
  /** The probability of every edge or, with `minP`, the top of its range. */
  readonly p: number;
  /** How many copies of each online vertex arrive; 1 by default. */
  readonly count?: number;
}

/**
 * A graph in which each online vertex sees a uniformly random set of `degree` offline vertices. The edges, the
 * probabilities and the weights have a stream each, so that one seed gives the same edges in all four regimes.
 */
export function randomGraph(spec: RandomGraphSpec): Instance {
  const { offline, online = offline, degree, p, count = 1, seed } = spec;
  checkInteger("degree", degree, 1, checkInteger("offline", offline, 1));
  const random = randomStream(seed, "edges");
  const instance = blankInstance(offline, online, checkInteger("online", online, 1) * degree, p, spec);
  instance.counts.fill(checkInteger("count", count, 1));
  const { start, neighbour } = instance;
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
  return instance;
}
