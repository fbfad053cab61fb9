import { sum } from "../../numerics/arrays";
import { InputError } from "../../numerics/errors";
import { ask, refuseCoins, SUCCEEDED } from "../ask";
import { checkWork, LIMITS } from "../limits";
import type { Arrival, Graph, OnlineAlgorithm } from "../online";

/**
 * The exact expected reward of any algorithm that reads no coins or ranks. It carries forward the whole distribution of
 * what the algorithm can know, the loads and its memory, and merges the histories that lead to the same knowledge.
 */
export function valueOverHistories(graph: Graph, algorithm: OnlineAlgorithm): number {
  const { weights, counts, start, neighbour, probability } = graph;
  const limit = Math.floor(LIMITS.exactStateSize / (weights.length + 4));
  const checkStates = (count: number): void => checkWork("the exact value", count, limit, "states at this size");
  checkStates(sum(counts));
  const loads = new Float64Array(weights.length);
  // A state is a text, so that equal ones meet in a Map: the bits of the loads, then the memory.
  const units = new Uint16Array(loads.buffer);
  const encodeLoads = (): string => Reflect.apply(String.fromCharCode, null, units);
  const lastSeen = new Int32Array(weights.length);
  counts.forEach((_, v) => neighbour.subarray(start[v], start[v + 1]).forEach((u) => (lastSeen[u] = v)));

  let states = new Map([[encodeLoads() + "[]", 1]]);
  let [value, visited] = [0, 0];
  for (let v = 0; v < counts.length; v++) {
    for (let copy = 0; copy < counts[v]; copy++) {
      visited += states.size;
      const next = new Map<string, number>();
      for (const [state, chance] of states) {
        for (let i = 0; i < units.length; i++) units[i] = state.charCodeAt(i);
        // No later arrival can tell what became of a vertex that it does not see.
        for (let u = 0; u < loads.length; u++) if (lastSeen[u] < v) loads[u] = 0;
        const memory = decodeMemory(state.slice(units.length));
        const edges = ask(graph, v, algorithm, { loads, ranks: null, memory, random: refuseCoins });
        const notes = encodeMemory(memory);
        const reach = (share: number): void => {
          const key = encodeLoads() + notes;
          if (share > 0) next.set(key, (next.get(key) ?? 0) + share);
        };
        if (edges.length === 0) reach(chance);
        for (const e of edges) {
          const u = neighbour[e];
          const load = loads[u];
          const success = load === SUCCEEDED ? 0 : (chance / edges.length) * probability[e];
          value += success * weights[u];
          if (load !== SUCCEEDED) loads[u] += probability[e];
          reach(chance / edges.length - success);
          loads[u] = SUCCEEDED;
          reach(success);
          loads[u] = load;
        }
        checkStates(visited + next.size);
      }
      states = next;
    }
  }
  return value;
}

/** The values are written as texts because JSON has no Infinity. */
function encodeMemory(memory: Arrival["memory"]): string {
  if (memory.size === 0) return "[]";
  const entries = [...memory].map(([key, value]) => {
    if (typeof value === "number" && (typeof key === "string" || Number.isFinite(key))) return [key, String(value)];
    throw new InputError("the exact value needs a memory of numbers, under keys that are texts or finite numbers");
  });
  return JSON.stringify(entries);
}

function decodeMemory(notes: string): Arrival["memory"] {
  if (notes === "[]") return new Map();
  return new Map((JSON.parse(notes) as [string | number, string][]).map(([key, value]) => [key, Number(value)]));
}
