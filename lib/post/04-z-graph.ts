import { range, sum } from "../numerics/arrays";
import { checkInteger, checkNumber } from "../numerics/errors";
import { drawInteger, drawPoisson, type Random } from "../numerics/random";

/** The expected number of offline vertices taken on the Z-graph G(n, k), in the Poisson model. */
export interface ZGraphExpectation {
  /** Taken by v_1 … v_k, which each see a suffix. */
  readonly phaseA: number;
  /** Taken by v_{k+1} … v_n, which each see one vertex. */
  readonly phaseB: number;
  /** E[M], the sum of the two. */
  readonly total: number;
}

/** Pr[N ≥ 1] for N ~ Poisson(1). */
const SOME_SUCCESS = 1 - 1 / Math.E;

/** Pr[N = 0], Pr[N = 1], … The mass beyond 20 successes is below 10⁻²⁰. */
const POISSON = range(21).map((successes) => range(successes).reduce((mass, i) => mass / (i + 1), 1 / Math.E));

/** A state less likely than this cannot move a double-precision result. */
const NEGLIGIBLE = 1e-30;

const MOST_VERTICES = 100_000;

/**
 * Exact expectations on G(n, k) for k = 0 … n. The state is R, the number of vertices
 * available in the suffix. N successes leave R' = max(R − N, 0). Then u_j leaves the
 * suffix, and is one of the R' with probability R'/(n − j + 1).
 */
export function zGraphExpectations(n: number): ZGraphExpectation[] {
  let chance = new Float64Array(checkInteger("n", n, 1, MOST_VERTICES) + 1);
  chance[n] = 1;
  let phaseA = 0;
  const results = [{ phaseA, phaseB: n * SOME_SUCCESS, total: n * SOME_SUCCESS }];
  for (let suffix = n; suffix > 0; suffix--) {
    const next = new Float64Array(suffix + 1);
    for (let available = 0; available <= suffix; available++) {
      if (chance[available] < NEGLIGIBLE) continue;
      for (let successes = 0; successes < POISSON.length; successes++) {
        const mass = chance[available] * POISSON[successes];
        const left = Math.max(available - successes, 0);
        phaseA += mass * (available - left);
        next[left] += mass * (1 - left / suffix);
        if (left > 0) next[left - 1] += (mass * left) / suffix;
      }
    }
    chance = next;
    const phaseB = SOME_SUCCESS * sum(chance.map((mass, available) => mass * available));
    results.push({ phaseA, phaseB, total: phaseA + phaseB });
  }
  return results;
}

/**
 * One run on G(n, k) as p → 0: each batch brings Poisson(1) successes, which fall on
 * its available neighbours uniformly and without replacement. Entry u of the result
 * is the batch that took u, or null.
 */
export function drawZGraphSeats(n: number, k: number, random: Random): (number | null)[] {
  checkInteger("k", k, 0, checkInteger("n", n, 1, MOST_VERTICES));
  const takenBy: (number | null)[] = range(n).map(() => null);
  const available = range(n);
  for (let v = 0; v < k; v++) {
    const successes = Math.min(drawPoisson(1, random), available.length);
    for (let i = 0; i < successes; i++) {
      const [u] = available.splice(drawInteger(available.length, random), 1);
      takenBy[u] = v;
    }
    if (available[0] === v) available.shift();
  }
  for (let v = k; v < n; v++) if (drawPoisson(1, random) > 0) takenBy[v] ??= v;
  return takenBy;
}

/** The limit of E[M]/n as n → ∞ with k/n = share: x + (1 − x)(1 + ln(1 − x))(1 − 1/e), at x = min(share, 1 − 1/e). */
export function zGraphLimit(share: number): number {
  const x = Math.min(checkNumber("share", share, 0, 1), SOME_SUCCESS);
  return x + (1 - x) * (1 + Math.log(1 - x)) * SOME_SUCCESS;
}

/** The post's curve 1 − e^{−α}(α + (1 − α)/e), for α in [0, 1]. It is the limit at α = −ln(1 − k/n). */
export function zGraphPostCurve(alpha: number): number {
  return 1 - Math.exp(-checkNumber("alpha", alpha, 0, 1)) * (alpha + (1 - alpha) / Math.E);
}

/** The least `value` of the limit, reached at `alpha` = (e − 2)/(e − 1), which is k/n = `share` = 1 − e^{−α}. */
export function zGraphMinimum(): { readonly value: number; readonly alpha: number; readonly share: number } {
  const alpha = (Math.E - 2) / (Math.E - 1);
  return { value: 1 - SOME_SUCCESS * Math.exp(-alpha), alpha, share: 1 - Math.exp(-alpha) };
}
