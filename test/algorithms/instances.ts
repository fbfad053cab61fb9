import fc from "fast-check";
import { makeInstance } from "../../lib/model/instance";
import { range } from "../../lib/numerics/arrays";

/** Small instances in every regime, with ties, weights of 0, certain edges and arrivals that see nobody. */
export function smallInstances({
  offline = 4,
  online = 4,
  count = 3,
  equal = false,
  probabilities = [0.1, 0.25, 0.5, 0.7, 1],
} = {}) {
  const probability = fc.constantFrom(...probabilities);
  return fc.tuple(fc.integer({ min: 1, max: offline }), probability).chain(([n, common]) => {
    const arrival = fc.record({
      sees: fc.subarray(range(n)),
      p: fc.array(equal ? fc.constant(common) : probability, { minLength: n, maxLength: n }),
      count: fc.integer({ min: 1, max: count }),
    });
    const weights = fc.array(equal ? fc.constant(2) : fc.constantFrom(0, 1, 1, 1.3, 2), { minLength: n, maxLength: n });
    return fc.tuple(weights, fc.array(arrival, { minLength: 1, maxLength: online })).map(([weights, arrivals]) =>
      makeInstance({
        offline: n,
        weights,
        arrivals: arrivals.map((a) => ({ ...a, p: a.p.slice(0, a.sees.length) })),
      }),
    );
  });
}

/** Weights, unequal probabilities and batches, small enough for every exact method. */
export const mixed = makeInstance({
  offline: 4,
  weights: [1, 1.5, 2, 1],
  arrivals: [
    { sees: [0, 1, 2, 3], p: [0.3, 0.2, 0.1, 0.25], count: 4 },
    { sees: [1, 2, 3], p: [0.2, 0.25, 0.4], count: 3 },
    { sees: [2, 3], p: [0.3, 0.5] },
    { sees: [1], p: 0.4, count: 2 },
  ],
});
