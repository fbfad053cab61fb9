// Graphs with unequal probabilities, of any size, for the tests and the benchmark of the bracket around OPT.
import { makeInstance, type Instance } from "../../lib/model/instance";
import { range } from "../../lib/numerics/arrays";
import { drawInteger, randomStream, type Random } from "../../lib/numerics/random";

type Shape = {
  /** The mean number of edges of an online vertex, and of an offline one. */
  degrees: [number, number];
  p: (random: Random) => number;
  weight?: (random: Random) => number;
  count?: (random: Random) => number;
  /** Heavy tails on both sides, as in ratings; or neighbours that lie close together, as on a map. */
  layout?: "skewed" | "local";
};

const uniform = (low, high) => (random) => low + (high - low) * random();
const decades = (low, high) => (random) => 10 ** uniform(low, high)(random);
const stars = (top) => (random) => (top * (1 + drawInteger(5, random))) / 5;

export const SHAPES: Record<string, Shape> = {
  sparse: { degrees: [10, 10], p: uniform(0.1, 1) },
  "very sparse": { degrees: [3, 4], p: uniform(0.5, 1) },
  "under-loaded": { degrees: [10, 10], p: uniform(0.05, 0.5), weight: uniform(1, 10) },
  "over-loaded": { degrees: [4, 12], p: uniform(0.05, 0.6), weight: uniform(1, 10) },
  dense: { degrees: [300, 1000], p: uniform(0.01, 0.3), weight: uniform(1, 2) },
  ratings: { degrees: [150, 250], p: stars(0.5), layout: "skewed" },
  "sparse ratings": { degrees: [5, 20], p: stars(0.4), weight: decades(0, 2), layout: "skewed" },
  "wide weights": { degrees: [10, 20], p: uniform(0.05, 0.6), weight: decades(0, 6) },
  "wide probabilities": { degrees: [8, 40], p: decades(-5, 0) },
  batches: { degrees: [10, 10], p: decades(-4, -2), weight: uniform(1, 5), count: (r) => Math.ceil(decades(0, 3)(r)) },
  "all wide": {
    degrees: [6, 10],
    p: decades(-6, 0),
    weight: decades(0, 4),
    count: (r) => Math.ceil(decades(0, 3)(r)),
    layout: "skewed",
  },
  local: { degrees: [6, 12], p: uniform(0.4, 0.55), weight: uniform(1, 2), layout: "local" },
};

/** A graph of this shape with about so many edges. */
export function drawShape({ degrees: [degree, reach], p, weight, count, layout }: Shape, edges: number): Instance {
  const random = randomStream(1, "shape");
  const [offline, arrivals] = [Math.ceil(edges / reach), []];
  for (let drawn = 0; drawn < edges; drawn += arrivals.at(-1).sees.length) {
    const centre = drawInteger(offline, random);
    const neighbour = {
      skewed: () => Math.floor(offline * random() ** 3),
      local: () => (centre + drawInteger(3 * degree, random)) % offline,
      any: () => drawInteger(offline, random),
    }[layout ?? "any"];
    const size = layout === "skewed" ? Math.min(offline, Math.ceil(0.4 * degree * (1 - random()) ** -0.6)) : degree;
    const sees = [...new Set(range(size).map(neighbour))];
    arrivals.push({ sees, p: sees.map(() => p(random)), count: count?.(random) });
  }
  return makeInstance({ offline, weights: weight && range(offline).map(() => weight(random)), arrivals });
}
