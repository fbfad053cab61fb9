import { InputError } from "../numerics/errors";

/** The most edges that a file or a generator may give. A batch of identical arrivals counts once. */
export const MAX_EDGES = 40_000_000;

/** The most vertices on either side. */
export const MAX_VERTICES = 16_000_000;

/** The greatest weight. Far above it, the variance of a reward would overflow. */
export const MAX_WEIGHT = 1e100;

/** An integer with its digits in groups of three. */
export function grouped(n: number): string {
  return String(n).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** The words for `size` things that are over their `limit`. */
export function overLimit(size: number, things: string, limit: number): string {
  return `${grouped(size)} ${things} are over the limit of ${grouped(limit)}`;
}

/** Throws unless an instance of this size is within the limits. */
export function checkSize(offline: number, online: number, edges: number): void {
  if (offline > MAX_VERTICES) throw new InputError(overLimit(offline, "offline vertices", MAX_VERTICES));
  if (online > MAX_VERTICES) throw new InputError(overLimit(online, "online vertices", MAX_VERTICES));
  if (edges > MAX_EDGES) throw new InputError(overLimit(edges, "edges", MAX_EDGES));
}
