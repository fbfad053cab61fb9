import { runBalance, type Run } from "../01-threshold-distribution/balance-run";
import type { Instance } from "../../model/instance";
import { integrate, type RealFunction } from "../../numerics/calculus";
import { checkInteger, checkNumber } from "../../numerics/errors";

/** The primal and dual accounts of one run. */
export interface DualAccounts {
  /** α_u of each offline vertex. */
  readonly alpha: readonly number[];
  /** β_v of each arrival, in the order of the run's steps. */
  readonly beta: readonly number[];
  /** Σ w·p over the tries made. Its expectation is the expected reward. */
  readonly primal: number;
}

/**
 * Splits the worth w·p of each try: the share f(load) goes to α of the offline vertex,
 * and the rest to β of the arrival. f maps loads to [0, 1].
 */
export function dualAccounts(instance: Instance, run: Run, f: RealFunction): DualAccounts {
  const alpha = run.loads.map(() => 0);
  const beta = run.steps.map(() => 0);
  let primal = 0;
  run.steps.forEach(({ partner, load, probability }, arrival) => {
    if (partner === null) return;
    const worth = instance.weights[partner] * probability;
    const share = checkNumber("f(load)", f(load), 0, 1);
    alpha[partner] += worth * share;
    beta[arrival] = worth * (1 - share);
    primal += worth;
  });
  return { alpha, beta, primal };
}

/** The thresholds with that of vertex `u` replaced. */
export function withThreshold(thresholds: readonly number[], u: number, threshold: number): number[] {
  checkInteger("u", u, 0, thresholds.length - 1);
  return thresholds.map((own, other) => (other === u ? threshold : own));
}

/** ℓ∞: the load that Balance gives `u` if u never succeeds and the others keep their thresholds. */
export function phantomLoad(instance: Instance, thresholds: readonly number[], u: number): number {
  return runBalance(instance, withThreshold(thresholds, u, Infinity)).loads[u];
}

/** E α_u = ∫₀^load e^{−θ} f(θ) dθ, for a vertex of weight 1 with this phantom load, as p → 0. */
export function expectedAlpha(f: RealFunction, load: number): number {
  return integrate((theta) => Math.exp(-theta) * f(theta), 0, checkNumber("load", load, 0));
}
