// The LP on one grid: solve, add the most violated constraint at each value of f, and repeat until none is left.
import { withLp, type LpSession } from "../../lp/highs";
import { LpError, type Lp, type LpSolution } from "../../lp/program";
import { CheckError, InputError } from "../../numerics/errors";
import { GAMMA, rowAt, shapeLp, type Program } from "./program";
import type { Search } from "./search";
import { scaleAt, siteSlack, TOLERANCE, type Site } from "./sites";
import { guessStart, tightestSites, type Level, type Start } from "./warm-start";

/** The sites to impose, and where to look for more once they all hold. */
export type Constraints = Pick<Search, "sites"> & Partial<Search>;

const MAX_ROUNDS = 300;

/** Starts from a guess at the basis or, without one, from every site at once. */
function exchange(session: LpSession, program: Program, shape: Lp, constraints: Constraints, start?: Start): Level {
  const { form, knots, size } = program;
  const imposed = new Set<Site>();
  const impose = (sites: readonly Site[]): void => {
    const fresh = [...new Set(sites)].filter((site) => !imposed.has(site));
    fresh.forEach((site) => imposed.add(site));
    session.addRows(fresh.map((site) => rowAt(program, site)));
  };
  const supportOf = ({ duals }: LpSolution): Level["support"] =>
    [...imposed].flatMap((site, k) => {
      const [dual, region] = [duals[shape.rows.length + k], form.regions[site.region]];
      return dual < -TOLERANCE ? [{ site, mass: (dual * region.gamma(site.x)) / scaleAt(region, site.x) + 0 }] : [];
    });

  impose(start?.sites ?? constraints.sites.filter(({ region, x }) => scaleAt(form.regions[region], x) < Infinity));
  if (start) session.startFrom(start);
  for (let round = 0, added = 0; round < MAX_ROUNDS; round++) {
    const solution = session.solve();
    const gamma = solution.primal[GAMMA];
    const f = { pieces: form.shape.pieces, knots, values: solution.primal.slice(1, 1 + size) };
    const slack = siteSlack(form, f, gamma);
    const violated = (sites: readonly Site[]): Site[] => [
      ...tightestSites(program, sites, (site) => (imposed.has(site) ? 0 : slack(site)), -TOLERANCE).values(),
    ];
    const onGrid = violated(constraints.sites);
    const between = onGrid.length === 0 && constraints.dips ? violated(constraints.dips(slack)) : [];
    if (onGrid.length + between.length === 0) return { gamma, f, support: supportOf(solution), added };
    added += between.length;
    impose([...onGrid, ...between]);
  }
  throw new CheckError(`constraints are still violated after ${MAX_ROUNDS} rounds of adding them`);
}

/** The optimum on one grid, starting from that on a coarser one. Throws an LpError if there is none. */
export async function solveLevel(program: Program, constraints: Constraints, coarse?: Level): Promise<Level> {
  const shape = shapeLp(program);
  const tolerance = TOLERANCE / 10;
  try {
    const start = guessStart(program, shape, constraints.sites, coarse);
    // Presolve would discard the basis, and exact steepest-edge weights cost more than the few pivots that they save.
    const highs = { presolve: "off", simplex_dual_edge_weight_strategy: 1 };
    return await withLp(shape, (lp) => exchange(lp, program, shape, constraints, start), { tolerance, highs });
  } catch (error) {
    if (error instanceof LpError && error.code === "infeasible") throw error;
  }
  // The LP may be unbounded only for want of the constraints held back, or the guess may be numerically singular.
  return withLp(shape, (lp) => exchange(lp, program, shape, constraints), { tolerance }).catch((error: Error) => {
    if (error instanceof InputError) throw error;
    throw new CheckError(`the LP for f is too ill-conditioned to solve (${error.message}): try a range for f`);
  });
}
