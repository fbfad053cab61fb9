import { sum } from "../numerics/arrays";
import { InputError } from "../numerics/errors";
import type { Graph } from "./online";

/** The limits of work, as docs/simulate.md states them. */
export const LIMITS = {
  runs: 1e7,
  threads: 256,
  plainSightings: 1e9,
  singleTries: 1e9,
  plannedArrivals: 1.5e7,
  plannedSightings: 1e10,
  exactOffline: 16,
  exactSubsetSteps: 1e9,
  exactStateSize: 1e7,
  exactOrders: 5040,
  exactCells: 2000,
  exactCellVertices: 6,
} as const;

/** Refuses work that is past its limit. */
export function checkWork(who: string, work: number, limit: number, unit: string): void {
  if (work <= limit) return;
  const [needed, allowed] = [work, limit].map((x) => Math.ceil(x).toLocaleString("en"));
  throw new InputError(`${who} is limited to ${allowed} ${unit}, and this instance needs at least ${needed}`);
}

/** The edges of the graph with every batch written out, plus one for each arrival. */
export function sightings({ counts, start }: Graph): number {
  return counts.reduce((total, count, v) => total + count * (1 + start[v + 1] - start[v]), 0);
}

/** Refuses too many tries, made one by one. On average a run makes at most the arrivals, and at most n / (least p). */
export function checkTries(who: string, { weights, counts, probability }: Graph): void {
  const least = probability.reduce((low, p) => Math.min(low, p), 1);
  checkWork(who, Math.min(sum(counts), weights.length / least), LIMITS.singleTries, "tries in a run");
}
