// A solver only proposes. What it finds is passed on once duality confirms it, on the LP as it was given.
import { sum } from "../numerics/arrays";
import { CheckError, InputError } from "../numerics/errors";
import { solveExactly } from "./exact";
import { LpError, type CompleteLp, type LpPoint, type LpSolution } from "./program";

/** The point that a solver takes for optimal, or null if it has none. */
export type Solver = (lp: CompleteLp) => LpPoint | null;

/**
 * A sum may be off by `tolerance` times its size, which is `unit` plus the sizes of its terms. There each coordinate
 * counts for `noise` times the largest one more than it is.
 */
export type Allowance = Readonly<Record<"tolerance" | "unit" | "noise", number>>;

/** The most rows times variables of an LP that is always quick to solve exactly, and of one that often is. */
const [SMALL, MEDIUM] = [1600, 100_000];

type Sides = { readonly lower: number; readonly upper: number };
type Audit = { found: LpSolution; feasible: boolean; gap: number };

/** Adding 0 turns −0 into 0. */
const clamp = (x: number, { lower, upper }: Sides): number => Math.min(Math.max(x, lower), upper) + 0;

/**
 * Moves a point into the ranges of the variables, and drops the duals of the wrong sign. By weak duality no feasible
 * point beats it by more than Σ y_i·(side_i − row_i·x) + Σ d_j·(end_j − x_j), where d are the reduced costs. `gap` is
 * that sum over what it may be off by: between −1 and 1 it counts as 0.
 */
function audit({ sense, variables, rows }: CompleteLp, point: LpPoint, { tolerance, unit, noise }: Allowance): Audit {
  const sign = sense === "max" ? 1 : -1;
  const sideOf = (sides: Sides, price: number): number => (sign * price > 0 ? sides.upper : sides.lower);
  const primal = variables.map((range, j) => clamp(point.primal[j], range));
  const duals = rows.map((row, i) => (Number.isFinite(sideOf(row, point.duals[i])) ? point.duals[i] + 0 : 0));
  const [dx, dy] = [primal, duals].map((all) => noise * all.reduce((most, x) => Math.max(most, Math.abs(x)), 0));
  const [paid, paidSize] = [new Float64Array(primal.length), new Float64Array(primal.length)];
  let [feasible, value, gap, gapSize] = [true, 0, 0, unit];
  rows.forEach(({ terms, lower, upper }, i) => {
    let total = 0;
    let size = unit;
    for (let k = 0; k < terms.length; k++) {
      const { 0: j, 1: a } = terms[k];
      total += a * primal[j];
      size += Math.abs(a) * (Math.abs(primal[j]) + dx);
      paid[j] += a * duals[i];
      paidSize[j] += Math.abs(a) * (Math.abs(duals[i]) + dy);
    }
    feasible &&= Math.max(lower - total, total - upper) <= tolerance * size;
    if (duals[i] !== 0) gap += duals[i] * (sideOf(rows[i], duals[i]) - total);
    gapSize += Math.abs(duals[i]) * size;
  });
  variables.forEach(({ objective }, j) => {
    value += objective * primal[j];
    gapSize += Math.abs(objective * primal[j]);
    const reduced = objective - paid[j];
    if (Math.abs(reduced) <= tolerance * (unit + paidSize[j])) return;
    gap += reduced * (sideOf(variables[j], reduced) - primal[j]);
  });
  return { found: { value, primal, duals }, feasible, gap: gap && (sign * gap) / (tolerance * gapSize) };
}

/** Throws an LpError if it can show that there is no optimum. It asks the solver about two LPs that always have one. */
function refute(lp: CompleteLp, solve: Solver, allowance: Allowance): void {
  if (lp.rows.some(({ lower, upper }) => lower > upper)) throw new LpError("infeasible");
  // Each row is shifted until a plain point meets it, and a new variable takes back as much of the shifts as it can.
  // Then the point is feasible, or else the duals add the rows up to a contradiction.
  const variables = lp.variables.map((x) => ({ ...x, objective: 0 }));
  const rows = lp.rows.map((row) => {
    const total = sum(row.terms.map(([j, a]) => a * clamp(0, variables[j])));
    const shift = clamp(total, row) - total;
    return {
      terms: [...row.terms, [variables.length, -shift] as const],
      lower: row.lower - shift,
      upper: row.upper - shift,
    };
  });
  const nearest = solve({ sense: "max", variables: [...variables, { objective: 1, lower: -1, upper: 1 }], rows });
  if (!nearest) return;
  const { feasible, gap } = audit({ sense: "max", variables, rows: lp.rows }, nearest, allowance);
  if (gap < -1) throw new LpError("infeasible");
  if (!feasible) return;
  // The best direction, in the unit cube, in which a feasible point can move for ever.
  const cone = <T extends Sides>(items: readonly T[], far: number): T[] =>
    items.map((x) => ({ ...x, lower: x.lower > -Infinity ? 0 : -far, upper: x.upper < Infinity ? 0 : far }));
  const directions = { ...lp, variables: cone(lp.variables, 1), rows: cone(lp.rows, Infinity) };
  const best = solve(directions);
  const ray = best && audit(directions, best, allowance);
  if (!ray?.feasible) return;
  const size = lp.variables.reduce((all, x, j) => all + Math.abs(x.objective * ray.found.primal[j]), allowance.unit);
  if ((lp.sense === "max" ? 1 : -1) * ray.found.value > allowance.tolerance * size) throw new LpError("unbounded");
}

/** How far apart the sizes of 1 and the LP's numbers lie, and the words for a number beyond the solvers' range. */
function survey({ variables, rows }: CompleteLp): { spread: number; beyond: string } {
  let [least, greatest, beyond] = [1, 1, ""];
  [...variables, ...rows].forEach((item, k) => {
    const own = "terms" in item ? item.terms.map(([, a]) => a) : [item.objective];
    for (const x of [item.lower, item.upper, ...own].filter((x) => x !== 0 && Number.isFinite(x))) {
      [least, greatest] = [Math.min(least, Math.abs(x)), Math.max(greatest, Math.abs(x))];
      if (beyond || (Math.abs(x) > 1e-12 && Math.abs(x) < 1e15)) continue;
      const place = item.name ?? ("terms" in item ? `rows[${k - variables.length}]` : `variables[${k}]`);
      beyond = `${place} has ${x.toExponential()}, outside the range from 1e-12 to 1e15`;
    }
  });
  return { spread: greatest / least, beyond };
}

/**
 * The first proposal that is confirmed, or else the exact optimum. Throws an LpError if there is none. Without an
 * `allowance` nothing is assumed of the LP's scale, and a small LP is held to twelve digits.
 */
export function confirmedOptimum(lp: CompleteLp, solvers: readonly Solver[], allowance?: Allowance): LpSolution {
  const cells = lp.rows.length * lp.variables.length;
  const small = !allowance && cells <= SMALL;
  const { spread, beyond } = allowance ? { spread: 1, beyond: "" } : survey(lp);
  // What passes for noise must be well below the least number of the LP.
  allowance ??= { tolerance: small ? 1e-12 : 1e-7, unit: 0, noise: small ? 0 : Math.min(0.01, 1000 / spread) };
  // Where the numbers are far apart, a point can pass and yet owe its value to rounding, or to overflow.
  const first = spread > 1e6 && cells <= MEDIUM ? solveExactly(lp, small ? 1 : 0.1) : null;
  for (const solve of first || spread > 1e100 ? [] : solvers) {
    const point = solve(lp);
    const verdict = point && audit(lp, point, allowance);
    if (verdict?.feasible && Math.abs(verdict.gap) <= 1 && Number.isFinite(verdict.found.value)) return verdict.found;
    if (!point && !small) refute(lp, solvers.at(-1)!, { ...allowance, tolerance: allowance.tolerance / 1000 });
  }
  const exact = first ?? solveExactly(lp);
  if (exact && [exact.value, ...exact.primal].every(Number.isFinite)) return exact;
  const why = exact
    ? "the optimum is too large for a double"
    : "the solver's answer fails its check, and the LP is too large to solve exactly";
  throw beyond ? new InputError(`${beyond}: ${why}. Rescale it`) : new CheckError(why);
}
