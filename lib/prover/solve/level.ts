// The LP on one grid: solve, add constraints that are violated, and repeat until none is left.
import { withLp, type LpOptions, type LpSession } from "../../lp/highs";
import { LpError, type Lp, type LpSolution } from "../../lp/program";
import { CheckError, InputError } from "../../numerics/errors";
import { GAMMA, rowAt, shapeLp, type Program } from "./program";
import type { Dip, Search } from "./search";
import { scaleAt, siteSlack, TOLERANCE, type Site } from "./sites";
import { guessStart, tightestSites, type Level, type Start } from "./warm-start";

/** The sites to impose, where to look for more once they all hold, and the clock. */
export type Constraints = Pick<Search, "sites"> & Partial<Search> & { readonly tick: () => number };

const MAX_ROUNDS = 1000;

/** Starts from a guess at the basis or, without one, from every site at once. */
function exchange(session: LpSession, program: Program, shape: Lp, constraints: Constraints, start?: Start): Level {
  const { form, knots, size } = program;
  const imposed = new Map<string, Site>();
  const keyOf = ({ region, x }: Site): string => `${region} ${x}`;
  const impose = (sites: readonly Site[]): number => {
    const fresh = sites.filter((site) => !imposed.has(keyOf(site)) && imposed.set(keyOf(site), site));
    session.addRows(fresh.map((site) => rowAt(program, site)));
    return fresh.length;
  };
  const supportOf = ({ duals }: LpSolution): Level["support"] =>
    [...imposed.values()].flatMap((site, k) => {
      const [dual, region] = [duals[shape.rows.length + k], form.regions[site.region]];
      return dual < -TOLERANCE ? [{ site, mass: (dual * region.gamma(site.x)) / scaleAt(region, site.x) + 0 }] : [];
    });

  impose(start?.sites ?? constraints.sites.filter(({ region, x }) => scaleAt(form.regions[region], x) < Infinity));
  if (start) session.startFrom(start);
  const troubled = new Set<number>();
  for (let round = 0, added = 0; round < MAX_ROUNDS; round++) {
    constraints.tick();
    const solution = session.solve();
    const gamma = solution.primal[GAMMA];
    const f = { pieces: form.shape.pieces, knots, values: solution.primal.slice(1, 1 + size) };
    const slack = siteSlack(form, f, gamma);
    const imposeDips = (dips: readonly Dip[]): number => {
      const violated = dips.filter((dip) => slack(dip) < -TOLERANCE);
      violated.forEach(({ slice }) => troubled.add(slice));
      const count = impose(violated);
      added += count;
      return count;
    };
    // The cheapest search comes first: slices that had a violation before, the grid, and only then every slice.
    if (imposeDips(constraints.dips?.(slack, troubled) ?? []) > 0) continue;
    const unmet = (site: Site): number => {
      const value = slack(site);
      return value < -TOLERANCE && imposed.has(keyOf(site)) ? 0 : value;
    };
    if (impose([...tightestSites(program, constraints.sites, unmet, -TOLERANCE).values()]) > 0) continue;
    const dips = constraints.dips?.(slack) ?? [];
    if (imposeDips(dips) === 0) return { gamma, f, support: supportOf(solution), added, dips };
  }
  throw new CheckError(`constraints are still violated after ${MAX_ROUNDS} rounds of adding them`);
}

/** The optimum on one grid, starting from that on a coarser one. Throws an LpError if there is none. */
export async function solveLevel(program: Program, constraints: Constraints, coarse?: Level): Promise<Level> {
  const shape = shapeLp(program);
  const options = (highs = {}): LpOptions => ({
    tolerance: TOLERANCE / 10,
    highs: { ...highs, time_limit: Math.min(constraints.tick(), 1e9) },
  });
  try {
    const start = guessStart(program, shape, constraints.sites, coarse);
    // Presolve would discard the basis, and exact steepest-edge weights cost more than the few pivots that they save.
    const highs = { presolve: "off", simplex_dual_edge_weight_strategy: 1 };
    return await withLp(shape, (lp) => exchange(lp, program, shape, constraints, start), options(highs));
  } catch (error) {
    if (error instanceof LpError && error.code === "infeasible") throw error;
  }
  // The LP may be unbounded only for want of the constraints held back, or the guess may be numerically singular.
  return withLp(shape, (lp) => exchange(lp, program, shape, constraints), options()).catch((error: Error) => {
    constraints.tick();
    if (error instanceof InputError) throw error;
    throw new CheckError(`the LP for f is too ill-conditioned to solve (${error.message}): try a range for f`);
  });
}
