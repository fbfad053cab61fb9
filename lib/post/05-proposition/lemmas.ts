import { clockMeasure, type Coupling } from "./coupling";

/** A statement about coupled runs: true if it holds of this pair. */
export type Lemma = (coupling: Coupling) => boolean;

/** Every arrival whose clock is strictly below θ has the same partner in both runs. */
export function prefixInvariance({ arrivals, theta }: Coupling): boolean {
  return arrivals.every(({ clock, phantom, real }) => clock >= theta || phantom?.partner === real?.partner);
}

/** At most (ℓ∞ − θ)₊ / p arrivals are matched in one run only. */
export function structuralLemma({ arrivals, theta, finalClock }: Coupling): boolean {
  const differing = arrivals.filter(({ phantom, real }) => (phantom === null) !== (real === null));
  return differing.length <= Math.max(finalClock - theta, 0);
}

/**
 * The post's claim, which is false: (μ_S − μ_S^θ)((a, b]) ≤ b − a within (θ, ℓ∞].
 * Both sides add over intervals, so it is enough to try those of one step of p.
 */
export function descendingDensity(coupling: Coupling): boolean {
  const phantom = clockMeasure(coupling, "phantom");
  const real = clockMeasure(coupling, "real");
  return phantom.every((count, c) => c <= coupling.theta || count - real[c] <= 1);
}
