import type { Instance, Vertices } from "../model/instance";
import { MAX_EDGES, MAX_WEIGHT, overLimit } from "../model/limits";
import type { Settings } from "./read";
import { quote, type Source } from "./source";

/** Returns a weight that a file states, or refuses it. */
export function checkWeight(source: Source, weight: number): number {
  if (weight >= 0 && weight <= MAX_WEIGHT) return weight;
  return source.fail(`the weight must be at least 0 and at most ${MAX_WEIGHT}, got ${weight}`);
}

/** A sort key is offline·POSITIONS + the edge's position in the file. The limits keep it below 2^53. */
const POSITIONS = 2 ** 26;

function doubled<T extends Uint32Array | Float64Array>(array: T): T {
  const larger = new (array.constructor as new (length: number) => T)(2 * array.length);
  larger.set(array);
  return larger;
}

/** The edges of a file as it gives them, in any order, each with its line. All three readers fill one. */
export class EdgeList {
  size = 0;
  private online = new Uint32Array(256);
  private offline = new Uint32Array(256);
  private lines = new Uint32Array(256);
  private probability = new Float64Array(256);
  /** The flags that would read the file in spite of this value, if its format has any. */
  remedy?: (value: number) => string;

  constructor(
    private readonly source: Source,
    readonly settings: Settings,
  ) {}

  /** Adds an edge. `stated` is NaN if the file gives no probability. */
  add(online: number, offline: number, stated: number, line = this.source.itemLine): void {
    if (this.size === MAX_EDGES) this.source.fail(overLimit(this.size + 1, "edges", MAX_EDGES));
    if (this.size === this.online.length) {
      [this.online, this.offline, this.lines] = [this.online, this.offline, this.lines].map(doubled);
      this.probability = doubled(this.probability);
    }
    this.online[this.size] = online;
    this.offline[this.size] = offline;
    this.lines[this.size] = line;
    this.probability[this.size++] = this.chance(stated, line);
  }

  /** The value of an edge for which the file states `stated`, or NaN. Refuses one that cannot be. */
  chance(stated: number, line = this.source.itemLine): number {
    const { source, remedy } = this;
    const { p, divideBy = 1 } = this.settings;
    if (Number.isNaN(stated)) {
      return (
        p ??
        source.fail(
          `this edge has no probability: give one, or ${divideBy !== 1 && remedy ? remedy(NaN) : "use --p"}`,
          line,
        )
      );
    }
    const top = divideBy === "max" ? Infinity : divideBy;
    if (stated < 0 || stated > top) {
      const cause = `the ${top === 1 ? "probability" : "value"} ${stated} is outside [0, ${top}]`;
      source.fail(remedy ? `${cause}: ${remedy(stated)}` : cause, line);
    }
    if (p !== undefined && stated !== p && stated !== 0) {
      const cause = `the file gives the probability ${stated} and --p gives ${p}: leave one of them out`;
      source.fail(remedy ? `${cause}. You can ${remedy(stated)}` : cause, line);
    }
    return stated;
  }

  /** Replaces the offline end of every edge, for a reader that numbers the offline vertices after the edges. */
  renumber(resolve: (offline: number, line: number) => number): void {
    for (let e = 0; e < this.size; e++) this.offline[e] = resolve(this.offline[e], this.lines[e]);
  }

  /** The instance with these edges. A repeated edge is refused or merged; one with probability 0 is left out. */
  toInstance(vertices: Vertices): Instance {
    const { size, online, offline, lines } = this;
    const { divideBy = 1, mergeRepeats } = this.settings;
    const top = divideBy === "max" ? this.probability.reduce((a, b) => Math.max(a, b)) || 1 : divideBy;
    if (divideBy === "max") this.source.note(`divided every value by the greatest, ${top}`, 1);
    const arrivals = vertices.onlineNames.length;
    // A counting sort by online vertex, after which ends[v] is where the edges of v end.
    const ends = new Uint32Array(arrivals + 1);
    for (let e = 0; e < size; e++) ends[online[e] + 1]++;
    for (let v = 0; v < arrivals; v++) ends[v + 1] += ends[v];
    const keys = new Float64Array(size);
    for (let e = 0; e < size; e++) keys[ends[online[e]]++] = offline[e] * POSITIONS + e;

    const [start, neighbour, probability] = [new Uint32Array(arrivals + 1), new Uint32Array(size), keys];
    let kept = 0;
    for (let v = 0, from = 0; v < arrivals; from = ends[v++]) {
      if (ends[v] - from > 1) keys.subarray(from, ends[v]).sort();
      for (let i = from, before = -1; i < ends[v]; i++) {
        const u = Math.floor(keys[i] / POSITIONS);
        const e = keys[i] - u * POSITIONS;
        if (before >= 0 && offline[before] === u) {
          if (!mergeRepeats) {
            const edge = `${quote(vertices.onlineNames[v])} to ${quote(vertices.offlineNames[u])}`;
            const cause = `the edge from ${edge} is repeated: it is on line ${lines[before]} too`;
            this.source.fail(`${cause}. To keep the likeliest of each, use --merge-repeats`, lines[e]);
          }
          this.source.note("merged a repeated edge", lines[e]);
        }
        before = e;
        const p = this.probability[e] / top;
        if (kept > start[v] && neighbour[kept - 1] === u) probability[kept - 1] = Math.max(probability[kept - 1], p);
        else if (p === 0) this.source.note("left out an edge with probability 0, and kept its vertices", lines[e]);
        else {
          // The probabilities take the place of the keys already used.
          neighbour[kept] = u;
          probability[kept++] = p;
        }
      }
      start[v + 1] = kept;
    }
    return { ...vertices, start, neighbour: neighbour.subarray(0, kept), probability: probability.subarray(0, kept) };
  }
}
