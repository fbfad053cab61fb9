import { InputError } from "../numerics/errors";
import type { Random } from "../numerics/random";
import type { Arrival, AvailableNeighbour, Graph, Neighbour, OnlineAlgorithm } from "./online";

/** The load recorded for a vertex that has succeeded. */
export const SUCCEEDED = -1;

/** The state of a run, as far as an algorithm may know it. */
export interface Knowledge {
  /** The load of each offline vertex, or SUCCEEDED. */
  readonly loads: Float64Array;
  /** Null where there are no ranks to be had: reading one then throws. */
  readonly ranks: Float64Array | null;
  readonly memory: Arrival["memory"];
  readonly random: Random;
}

/** Stands in for a coin or a rank where every outcome must be enumerated. */
export function refuseCoins(): never {
  throw new InputError(
    "the exact value of an algorithm that uses random or rank is out of reach: return a list to draw from, or simulate",
  );
}

/** An available neighbour whose rank must not be read. */
class Unranked implements AvailableNeighbour {
  readonly available = true;
  constructor(
    readonly offline: number,
    readonly probability: number,
    readonly weight: number,
    readonly load: number,
  ) {}
  get rank(): number {
    return refuseCoins();
  }
}

/**
 * Shows the algorithm one copy of online vertex v, and returns the edges among which its try is drawn. What it is shown
 * is made afresh from numbers, so it holds no path to the graph, the counts or the thresholds.
 */
export function ask(graph: Graph, v: number, algorithm: OnlineAlgorithm, knowledge: Knowledge): number[] {
  const { loads, ranks, memory, random } = knowledge;
  const neighbours: Neighbour[] = [];
  const available: AvailableNeighbour[] = [];
  for (let e = graph.start[v]; e < graph.start[v + 1]; e++) {
    const offline = graph.neighbour[e];
    const probability = graph.probability[e];
    const weight = graph.weights[offline];
    const load = loads[offline];
    if (load === SUCCEEDED) {
      neighbours.push({ offline, probability, weight, available: false });
      continue;
    }
    const seen = ranks
      ? { offline, probability, weight, available: true, load, rank: ranks[offline] }
      : new Unranked(offline, probability, weight, load);
    neighbours.push(seen);
    available.push(seen);
  }
  const answer = algorithm({ available, neighbours, memory, random }) ?? [];
  return (Array.isArray(answer) ? answer : [answer]).map((choice) => edgeTo(graph, v, choice));
}

/** The edge from v to the chosen vertex, found in the graph because the algorithm may have altered what it was shown. */
function edgeTo({ start, neighbour }: Graph, v: number, choice: Neighbour): number {
  for (let low = start[v], high = start[v + 1]; low < high;) {
    const middle = (low + high) >>> 1;
    if (neighbour[middle] === choice?.offline) return middle;
    if (neighbour[middle] < choice?.offline) low = middle + 1;
    else high = middle;
  }
  throw new InputError(
    `algorithm must return one of the arrival's neighbours, a list of them or null, got ${describe(choice)} at online vertex ${v + 1}`,
  );
}

/** Any value on one line, an object with its own entries. JSON would lose NaN, and throw on a cycle or a bigint. */
function describe(value: unknown, nested = false): string {
  if (typeof value === "function") return "a function";
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value !== "object" || value === null) return typeof value === "bigint" ? `${value}n` : String(value);
  const kind = Object.prototype.toString.call(value).slice("[object ".length, -1);
  if (nested || kind !== "Object") return kind === "Promise" ? "a promise" : `[${kind}]`;
  const entries = Object.entries(value).map(([key, entry]) => `${key}: ${describe(entry, true)}`);
  return `{ ${entries.join(", ")} }`;
}
