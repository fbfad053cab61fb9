import { checkInteger, checkNumber, checkProbability, InputError } from "../numerics/errors";
import { MAX_VERTICES, MAX_WEIGHT } from "./limits";

/**
 * A bipartite graph with stochastic rewards. Vertices are numbered from 0, and online vertices arrive in that order.
 * The edges of online vertex v are the positions `start[v]` to `start[v + 1] − 1` of `neighbour` and `probability`,
 * in increasing order of neighbour. Treat the arrays as read-only.
 */
export interface Instance {
  readonly offlineNames: readonly string[];
  /** The reward w_u ≥ 0 of each offline vertex. */
  readonly weights: Float64Array;
  readonly onlineNames: readonly string[];
  /** How many identical copies of each online vertex arrive, one after another: at least 1. */
  readonly counts: Float64Array;
  readonly start: Uint32Array;
  readonly neighbour: Uint32Array;
  /** The chance p_uv in (0, 1] that a try along each edge succeeds. */
  readonly probability: Float64Array;
}

/** An instance without its edges. */
export type Vertices = Pick<Instance, "offlineNames" | "weights" | "onlineNames" | "counts">;

/** The names prefix1, prefix2, … */
export function numberedNames(prefix: string, count: number): string[] {
  const names = new Array<string>(count);
  for (let i = 0; i < count; i++) names[i] = prefix + (i + 1);
  return names;
}

/** The vertices u1, u2, … of weight 1, and v1, v2, … of one copy each. */
export function numberedVertices(offline: number, online: number): Vertices {
  return {
    offlineNames: numberedNames("u", offline),
    weights: new Float64Array(offline).fill(1),
    onlineNames: numberedNames("v", online),
    counts: new Float64Array(online).fill(1),
  };
}

/** One online vertex, or `count` identical ones in a row. */
export interface ArrivalSpec {
  /** Its neighbours, by name or by index. */
  readonly sees: readonly (string | number)[];
  /** The success probability: one for all its edges, or one per neighbour. */
  readonly p: number | readonly number[];
  readonly count?: number;
  readonly name?: string;
}

/** An instance as one writes it by hand. */
export interface InstanceSpec {
  /** The names of the offline vertices, or their number. Earlier vertices win ties. */
  readonly offline: number | readonly string[];
  /** One weight per offline vertex; 1 each by default. */
  readonly weights?: readonly number[];
  readonly arrivals: readonly ArrivalSpec[];
}

/** An edge, seen from its online vertex. */
export interface Edge {
  readonly offline: number;
  readonly probability: number;
}

function indexByName(what: string, names: readonly string[]): Map<string, number> {
  const index = new Map<string, number>();
  for (const name of names) {
    if (index.has(name)) throw new InputError(`${what} has the name ${JSON.stringify(name)} twice`);
    index.set(name, index.size);
  }
  return index;
}

function resolveEdges({ sees, p }: ArrivalSpec, place: string, index: ReadonlyMap<string, number>): Edge[] {
  if (Array.isArray(p) && p.length !== sees.length) {
    throw new InputError(`${place}.p must have one entry per neighbour (${sees.length}), got ${p.length}`);
  }
  const edges = sees.map((u, i) => {
    const offline = typeof u === "string" ? index.get(u) : checkInteger(`${place}.sees`, u, 0, index.size - 1);
    if (offline === undefined) throw new InputError(`${place}.sees has ${JSON.stringify(u)}, no offline vertex`);
    return { offline, probability: checkProbability(`${place}.p`, Array.isArray(p) ? p[i] : p) };
  });
  edges.sort((a, b) => a.offline - b.offline);
  if (edges.some((edge, i) => i > 0 && edge.offline === edges[i - 1].offline)) {
    throw new InputError(`${place}.sees has a neighbour twice`);
  }
  return edges;
}

/** Builds and validates an instance. Vertices without a name become u1, u2, … and v1, v2, … */
export function makeInstance({ offline, weights, arrivals }: InstanceSpec): Instance {
  const offlineNames = Array.isArray(offline)
    ? [...offline]
    : numberedNames("u", checkInteger("offline", offline as number, 0, MAX_VERTICES));
  if (weights && weights.length !== offlineNames.length) {
    throw new InputError(
      `weights must have one entry per offline vertex (${offlineNames.length}), got ${weights.length}`,
    );
  }
  const onlineNames = arrivals.map((arrival, v) => arrival.name ?? `v${v + 1}`);
  indexByName("arrivals", onlineNames);
  const index = indexByName("offline", offlineNames);
  const start = new Uint32Array(arrivals.length + 1);
  arrivals.forEach((arrival, v) => (start[v + 1] = start[v] + arrival.sees.length));
  const neighbour = new Uint32Array(start[arrivals.length]);
  const probability = new Float64Array(neighbour.length);
  arrivals.forEach((arrival, v) =>
    resolveEdges(arrival, `arrivals[${v}]`, index).forEach((edge, i) => {
      neighbour[start[v] + i] = edge.offline;
      probability[start[v] + i] = edge.probability;
    }),
  );
  return {
    offlineNames,
    weights: Float64Array.from(offlineNames, (_, u) => checkNumber(`weights[${u}]`, weights?.[u] ?? 1, 0, MAX_WEIGHT)),
    onlineNames,
    counts: Float64Array.from(arrivals, (arrival, v) => checkInteger(`arrivals[${v}].count`, arrival.count ?? 1, 1)),
    start,
    neighbour,
    probability,
  };
}

/** The edges of online vertex `online`, in increasing order of offline vertex. */
export function edgesOf({ start, neighbour, probability }: Instance, online: number): Edge[] {
  checkInteger("online", online, 0, start.length - 2);
  const edges: Edge[] = [];
  for (let e = start[online]; e < start[online + 1]; e++) {
    edges.push({ offline: neighbour[e], probability: probability[e] });
  }
  return edges;
}
