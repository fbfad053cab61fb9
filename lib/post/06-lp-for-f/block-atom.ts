import { linspace } from "../../numerics/arrays";
import { bisect } from "../../numerics/calculus";
import { checkInteger, checkNumber } from "../../numerics/errors";
import type { PiecewiseFunction } from "../../prover/language/piecewise";
import { blockAtomInequality } from "../../prover/language/built-ins";
import { gridRatio, type RatioSolution } from "../../prover/solve/solve";

/** The block-and-atom LP with `grid` pieces of f, imposed where a and b are multiples of 1/`steps` in [0, 1]. */
export function blockAtomLp(grid: number, steps = grid): Promise<RatioSolution> {
  const points = (knots: readonly number[]): { a: number; b: number }[] => {
    const ticks = linspace(0, 1, 1 + Math.ceil(((knots.length - 1) * steps) / grid));
    return ticks.flatMap((a) => ticks.map((b) => ({ a, b })));
  };
  return gridRatio(blockAtomInequality, { grid, points });
}

/**
 * The largest f that the block-and-atom inequality allows for a trial Γ, built from
 * load 0 upwards on `steps` steps. With F(a) = ∫₀ᵃ e^−x f(x) dx,
 * 1 − f(ℓ) = max(1/e, max over a < ℓ of (Γ − F(a) − e^−a + e^−ℓ) / (1 − ℓ + a)).
 * `slack` is that of a whole block, b = 1, from a = 1. The trial Γ is feasible when it
 * is not negative.
 */
export function sweepBlockAtom(gamma: number, steps = 1000): { f: PiecewiseFunction; slack: number } {
  const loads = linspace(0, 1, checkInteger("steps", steps, 2, 100_000) + 1);
  const decay = loads.map((load) => Math.exp(-load));
  const [f, F] = [[1 - checkNumber("gamma", gamma, 1 / Math.E, 1)], [0]];
  for (let l = 1; l <= steps; l++) {
    let needed = 1 / Math.E;
    // From a = 0, the load 1 is reached by a whole block, which has no atom.
    for (let a = l === steps ? 1 : 0; a < l; a++) {
      needed = Math.max(needed, (gamma - F[a] - decay[a] + decay[l]) / (1 - loads[l] + loads[a]));
    }
    f.push(1 - needed);
    F.push(F[l - 1] + (decay[l - 1] * f[l - 1] + decay[l] * f[l]) / (2 * steps));
  }
  const slack = F[steps] + decay[steps] * (1 - 1 / Math.E) - gamma;
  return { f: { pieces: "linear", knots: loads, values: f }, slack };
}

/** The best Γ of the block-and-atom inequality and its f, with no LP: bisection on the sweep. The error is O(1/steps²). */
export function blockAtomBySweep(steps = 1000): { gamma: number; f: PiecewiseFunction } {
  const gamma = bisect((trial) => sweepBlockAtom(trial, steps).slack >= 0, 0.5, 1 - 1 / Math.E, 1e-9);
  return { gamma, f: sweepBlockAtom(gamma, steps).f };
}
