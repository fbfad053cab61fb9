import { runBalance } from "../01-threshold-distribution/balance-run";
import { range, sum } from "../../numerics/arrays";
import type { RealFunction } from "../../numerics/calculus";
import { checkNumber } from "../../numerics/errors";
import { dualAccounts, withThreshold } from "../03-dual-analysis/duals";
import { clockMeasure, couple, type Coupling, type Scenario } from "./coupling";

/** E α_u and E Σ_{v ∈ S} β_v. */
export interface ExpectedDuals {
  readonly alpha: number;
  readonly beta: number;
}

/** Exact over Θ_u = p·Geom(p), whatever the scenario's own. The others stay fixed. */
export function expectedDuals(scenario: Scenario, f: RealFunction): ExpectedDuals {
  const { instance, tries, u, S, p, finalClock } = couple(scenario);
  const thresholds = tries.map((count) => count * p);
  const last = Math.max(finalClock, 1); // from here on, every run is the phantom run
  let [alpha, beta] = [0, 0];
  for (let t = 1; t <= last; t++) {
    const chance = (1 - p) ** (t - 1) * (t < last ? p : 1);
    const run = runBalance(instance, withThreshold(thresholds, u, t * p));
    const accounts = dualAccounts(instance, run, f);
    alpha += chance * accounts.alpha[u];
    beta += chance * sum(S.map((position) => accounts.beta[position]));
  }
  return { alpha, beta };
}

/** The lower bounds on E Σβ in the Proposition's proof. Each is at most the one before. */
export interface PropositionSteps {
  /** Step 1: L, the mass of μ_S up to a density of 1. The rest counts as atoms. */
  readonly block: number;
  /** Step 2: the block is earned while u lasts, and the atoms always. This is the step that can fail. */
  readonly truncated: number;
  /** Step 3: the block moved right, to end at ℓ∞. */
  readonly blockMoved: number;
  /** Steps 4 and 5: the atoms moved to ℓ∞ too. This is what the Proposition promises. */
  readonly promised: number;
}

/**
 * The Proposition's five steps on the phantom run of a coupling, for a non-decreasing f. Integrals are sums over steps
 * of p, and e^{−ℓ} is (1 − p)^{ℓ/p}. A density of 1 is one arrival of S at a clock below ℓ∞.
 */
export function propositionSteps(coupling: Coupling, f: RealFunction): PropositionSteps {
  const { p, finalClock } = coupling;
  const worth = (clock: number): number => p * (1 - checkNumber("f(load)", f(clock * p), 0, 1));
  const whileAlive = (clocks: number[]): number => sum(clocks.map((clock) => (1 - p) ** clock * worth(clock)));
  const counts = clockMeasure(coupling, "phantom");
  const block = range(finalClock).filter((clock) => counts[clock] > 0);
  const atoms = counts.map((count, clock) => (clock < finalClock && count > 0 ? count - 1 : count));

  const atomsInPlace = sum(atoms.map((count, clock) => count * worth(clock)));
  const movedBlock = whileAlive(range(finalClock).slice(finalClock - block.length));
  return {
    block: block.length * p,
    truncated: whileAlive(block) + atomsInPlace,
    blockMoved: movedBlock + atomsInPlace,
    promised: movedBlock + sum(atoms) * worth(finalClock),
  };
}

/**
 * Huang and Zhang's lower bound on E Σβ at the coupling's own p, for a non-decreasing f:
 * (1 − f(ℓ∞)) · E (p_u(S) − (ℓ∞ − Θ_u)₊)₊.
 */
export function huangZhangBetaBound({ p, finalClock, S }: Coupling, f: RealFunction): number {
  const mass = Math.min(p * S.length, 1);
  const lossAt = (t: number): number => p * (1 - p) ** (t - 1) * Math.min(mass, p * (finalClock - t));
  const loss = sum(range(finalClock).slice(1).map(lossAt));
  return (mass - loss) * (1 - checkNumber("f(load)", f(finalClock * p), 0, 1));
}
