import { range, sum } from "../numerics/arrays";
import { checkInteger, checkNumber } from "../numerics/errors";
import { drawInteger, drawPoisson, type Random } from "../numerics/random";

/** The expected number of offline vertices taken on the Z-graph G(n, k), in the model of Poisson seats. */
export interface ZGraphExpectation {
  /** Taken by v_1 … v_k, which each see a suffix. */
  readonly phaseA: number;
  /** Taken by v_{k+1} … v_n, which each see one vertex. */
  readonly phaseB: number;
  /** E[M], the sum of the two. */
  readonly total: number;
}

/** Pr[N ≥ 1] for N ~ Poisson(1). */
const SOME_SEAT = 1 - 1 / Math.E;

/** Pr[N = seats]. The mass beyond 20 seats is below 10⁻²⁰. */
const SEATS = range(21).map((seats) => range(seats).reduce((mass, i) => mass / (i + 1), 1 / Math.E));

/** A state less likely than this cannot move a double-precision result. */
const NEGLIGIBLE = 1e-30;

const MOST_VERTICES = 100_000;

/**
 * Exact expectations on G(n, k) for k = 0 … n. The state is R, the number of vertices available in the suffix.
 * N seats leave R' = max(R − N, 0); then u_j leaves the suffix, and is one of the R' with probability R'/(n − j + 1).
 */
export function zGraphExpectations(n: number): ZGraphExpectation[] {
  let chance = new Float64Array(checkInteger("n", n, 1, MOST_VERTICES) + 1);
  chance[n] = 1;
  let phaseA = 0;
  const results = [{ phaseA, phaseB: n * SOME_SEAT, total: n * SOME_SEAT }];
  for (let suffix = n; suffix > 0; suffix--) {
    const next = new Float64Array(suffix + 1);
    for (let available = 0; available <= suffix; available++) {
      if (chance[available] < NEGLIGIBLE) continue;
      for (let seats = 0; seats < SEATS.length; seats++) {
        const mass = chance[available] * SEATS[seats];
        const left = Math.max(available - seats, 0);
        phaseA += mass * (available - left);
        next[left] += mass * (1 - left / suffix);
        if (left > 0) next[left - 1] += (mass * left) / suffix;
      }
    }
    chance = next;
    const phaseB = SOME_SEAT * sum(chance.map((mass, available) => mass * available));
    results.push({ phaseA, phaseB, total: phaseA + phaseB });
  }
  return results;
}

/**
 * One run of the seat model on G(n, k): each online vertex takes Poisson(1) of its available neighbours, uniformly
 * and without replacement. Entry u of the result is the online vertex that took u, or null.
 */
export function drawZGraphSeats(n: number, k: number, random: Random): (number | null)[] {
  checkInteger("k", k, 0, checkInteger("n", n, 1, MOST_VERTICES));
  const takenBy: (number | null)[] = range(n).map(() => null);
  const available = range(n);
  for (let v = 0; v < n; v++) {
    const seats = drawPoisson(1, random);
    if (v >= k) {
      if (seats > 0) takenBy[v] ??= v;
      continue;
    }
    for (let seat = 0; seat < seats && available.length > 0; seat++) {
      takenBy[available.splice(drawInteger(available.length, random), 1)[0]] = v;
    }
    if (available[0] === v) available.shift();
  }
  return takenBy;
}

/** The limit of E[M]/n as n → ∞ with k/n = share: x + (1 − x)(1 + ln(1 − x))(1 − 1/e), at x = min(share, 1 − 1/e). */
export function zGraphLimit(share: number): number {
  const x = Math.min(checkNumber("share", share, 0, 1), SOME_SEAT);
  return x + (1 - x) * (1 + Math.log(1 - x)) * SOME_SEAT;
}

/** The post's curve 1 − e^{−α}(α + (1 − α)/e), for α in [0, 1]. It is the limit at α = −ln(1 − k/n). */
export function zGraphPostCurve(alpha: number): number {
  return 1 - Math.exp(-checkNumber("alpha", alpha, 0, 1)) * (alpha + (1 - alpha) / Math.E);
}

/** The least `value` of the limit, reached at `alpha` = (e − 2)/(e − 1), which is k/n = `share` = 1 − e^{−α}. */
export function zGraphMinimum(): { readonly value: number; readonly alpha: number; readonly share: number } {
  const alpha = (Math.E - 2) / (Math.E - 1);
  return { value: 1 - SOME_SEAT * Math.exp(-alpha), alpha, share: 1 - Math.exp(-alpha) };
}
