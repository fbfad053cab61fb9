// A guess at the optimal basis, read from the solution on a coarser grid. A good guess leaves the simplex method a
// few pivots in place of one for every variable. A bad guess costs time and nothing else.
import type { Lp } from "../../lp/program";
import { range } from "../../numerics/arrays";
import type { PiecewiseFunction } from "../language/piecewise";
import { lastValueAt, type Program } from "./program";
import { siteSlack, TOLERANCE, type Site } from "./sites";

/** The optimum of the LP on one grid. */
export interface Level {
  readonly gamma: number;
  readonly f: PiecewiseFunction;
  /** The sites with a positive dual, weighted so that the masses on the Γ side add up to 1. */
  readonly support: readonly { readonly site: Site; readonly mass: number }[];
  /** How many constraints were found violated between the points of the grid. */
  readonly added: number;
  /** The floors that the last search found. */
  readonly dips: readonly Site[];
}

/** The first constraints to add after the shape, and what is held at its bound. */
export interface Start {
  readonly sites: readonly Site[];
  readonly variables: Map<number, "lower" | "upper">;
  readonly rows: Map<number, "lower" | "upper">;
}

/** For each value of f, the site with the least slack below `ceiling` among those that end at that value. */
export function tightestSites(
  program: Program,
  sites: readonly Site[],
  slack: (site: Site) => number,
  ceiling: number,
): Map<number, Site> {
  const tightest = new Map<number, Site>();
  const least = new Float64Array(program.size + 1).fill(ceiling);
  for (const site of sites) {
    const value = slack(site);
    if (value >= ceiling) continue;
    const i = lastValueAt(program, site);
    if (value >= least[i]) continue;
    least[i] = value;
    tightest.set(i, site);
  }
  return tightest;
}

/** What stands in for a coarser solution: a rising f, and a Γ so high that the constraints with most of it lead. */
function firstGuess({ form: { shape } }: Program): Pick<Level, "gamma" | "f" | "support"> {
  const value = Math.min(Math.max(0.5, shape.range[0]), shape.range[1]);
  const f = { pieces: "linear", knots: [0, shape.end], values: [value, value + 1e-3] } as const;
  return { gamma: 1e3, f, support: [] };
}

/**
 * Each value of f is fixed by one thing: the end of its range, or its neighbour where the coarse f is flat, or else the
 * tightest constraint that ends at it. Γ is fixed by a pinned value, or by a constraint where f is flat.
 */
export function guessStart(program: Program, shape: Lp, sites: readonly Site[], coarse = firstGuess(program)): Start {
  const { form, size } = program;
  const { values } = coarse.f;
  const variables: Start["variables"] = new Map();
  const rows: Start["rows"] = new Map();
  shape.rows.forEach(({ upper }, row) => upper !== undefined && rows.set(row, "lower"));

  const slack = siteSlack(form, coarse.f, coarse.gamma);
  const share = (site: Site): number => -form.regions[site.region].gamma(site.x);
  // Γ is raised a little, so that a constraint which vanishes altogether does not pass for a tight one.
  const tightest = tightestSites(program, sites, (site) => slack(site) - 1e-3 * share(site), Infinity);
  const rising = new Map<number, Site>();
  for (let i = 0; i < size; i++) {
    const j = Math.ceil((i * (values.length - 1)) / Math.max(1, size - 1));
    const near = (value: number): boolean => Math.abs(values[j] - value) < TOLERANCE;
    if (near(form.shape.range[0])) variables.set(1 + i, "lower");
    else if (form.shape.monotone && j > 0 && near(values[j - 1])) rows.set(i - 1, "lower");
    else if (tightest.has(i)) rising.set(i, tightest.get(i)!);
  }
  const others = coarse.support.map(({ site }) => lastValueAt(program, site)).filter((i) => !rising.has(i));
  const chosen = [...new Set(others)].flatMap((i) => tightest.get(i) ?? []).concat([...rising.values()]);
  const wanted = shape.variables.length - variables.size - rows.size;
  chosen.slice(0, Math.max(0, wanted)).forEach((_, k) => rows.set(shape.rows.length + k, "lower"));
  // A lone tight constraint may have moved by a piece of the coarse f, and f may stop rising that much later.
  const reach = Math.ceil(size / values.length);
  const lone = [...others, ...[...rising.keys()].slice(-1)];
  const nearby = lone.flatMap((i) => range(2 * reach + 1).flatMap((k) => tightest.get(i + k - reach) ?? []));
  return { sites: [...chosen, ...nearby], variables, rows };
}
