// The LP of the Python script appended to the post, with its options and its report.
import { linspace, range } from "../../numerics/arrays";
import { checkInteger, checkNumber } from "../../numerics/errors";
import { exp } from "../language/exp";
import { momentOf } from "../language/piecewise";
import type { Inequality } from "../language/statement";
import { scriptInequality } from "../language/built-ins";
import { TOLERANCE } from "./sites";
import { gridRatio, MAX_GRID, type GridOptions, type RatioOptions, type RatioSolution, type WorstPoint } from "./solve";

const MAX_PAIRS = 2e6;
export const SCRIPT_GRID = 120;

/** The options of the post's script. `grid` is its m, the number of steps of f: 120 by default. */
export interface ScriptOptions extends RatioOptions {
  /** Its L: loads run from 0 to this, 3 by default. */
  readonly maxLoad?: number;
  /** The number of evenly spaced values of p in [0, 1], 9 by default. The values min(ℓ, 1) and 1 are always added. */
  readonly pGrid?: number;
}

/** What the post's script reports. */
export interface ScriptSolution extends RatioSolution {
  /** The number of pairs (ℓ, p) at which the inequality is imposed. */
  readonly pairs: number;
  /** The largest violation at those pairs, which is rounding error. */
  readonly maxViolation: number;
  /**
   * The script's own check of the slack at those pairs. It reads f(ℓ) from the step that follows ℓ, where its LP reads
   * the step that ends there. So it measures the slack just after each knot, which the LP never looks at.
   */
  readonly minSlack: WorstPoint;
}

/** The values of p that go with a load: those of the grid, 1, and min(ℓ, 1). */
function sharesAt(load: number, grid: readonly number[]): readonly number[] {
  return load < 1 && !grid.includes(load) ? [...grid, load] : grid;
}

/** The slack at every pair, from the formula and not from the LP's rows. */
function check({ f, gamma }: RatioSolution, shares: readonly number[]): Omit<ScriptSolution, keyof RatioSolution> {
  const rest = { ...f, values: f.values.map((value) => 1 - value) };
  const [alphaTo, zeroth, first] = [momentOf(f, 0, -1), momentOf(rest, 0, -1), momentOf(rest, 1, -1)];
  let [pairs, maxViolation, minSlack] = [0, 0, { at: {}, slack: Infinity }];
  f.values.forEach((value, step) => {
    const l = f.knots[step + 1];
    const [alpha, zerothToL, firstToL, survival] = [alphaTo(l), zeroth(l), first(l), exp(-l)];
    for (const p of sharesAt(l, shares)) {
      const from = Math.max(0, l - p);
      const others = alpha + (p - l) * (zerothToL - zeroth(from)) + firstToL - first(from) - gamma * p;
      maxViolation = Math.max(maxViolation, -others - survival * p * (1 - value));
      const slack = others + survival * p * (1 - (f.values[step + 1] ?? value));
      if (slack < minSlack.slack) minSlack = { at: { l, p }, slack };
      pairs++;
    }
  });
  return { pairs, maxViolation, minSlack };
}

/** Solves the script's LP: a non-decreasing step function f on [0, L], tested only at the right end of each step. */
export async function scriptRatio(options: ScriptOptions = {}): Promise<ScriptSolution> {
  const { grid = SCRIPT_GRID, maxLoad = 3, pGrid = 9, seconds, progress } = options;
  checkNumber("maxLoad", maxLoad, 1e-3, 100);
  checkInteger("pGrid", pGrid, 0, Math.floor(MAX_PAIRS / checkInteger("grid", grid, 1, MAX_GRID)));
  const shares = pGrid < 2 ? [...range(pGrid), 1] : linspace(0, 1, pGrid);
  const inequality: Inequality = {
    ...scriptInequality,
    parameters: { l: [0, maxLoad], p: [0, 1] },
    f: { end: maxLoad, pieces: "step", monotone: "increasing", range: [0, 1] },
  };
  const solve = async (imposed: (load: number) => readonly number[]): Promise<ScriptSolution> => {
    const points: GridOptions["points"] = (knots) => knots.slice(1).flatMap((l) => imposed(l).map((p) => ({ l, p })));
    const solution = await gridRatio(inequality, { grid, points, seconds, progress });
    return { ...solution, ...check(solution, shares) };
  };
  // The pairs with p = 1 are nearly always enough. The others are brought in only if one of them is violated.
  const quick = await solve(() => [1]);
  return quick.maxViolation <= 2 * TOLERANCE ? quick : solve((load) => sharesAt(load, shares));
}
