import { LpError } from "../../lp/program";
import { sum } from "../../numerics/arrays";
import { CheckError, checkInteger, checkNumber, checkPositive, InputError } from "../../numerics/errors";
import { floatForm, type FloatForm } from "../language/float-form";
import { checkPiecewise, type PiecewiseFunction } from "../language/piecewise";
import { quote, type Inequality } from "../language/statement";
import { clock, OutOfTime } from "../verify/clock";
import { defaultGrid } from "./grid";
import { solveLevel, type Constraints } from "./level";
import { makeProgram, type Program } from "./program";
import { makeSearch } from "./search";
import { pointOf, scaleAt, siteSlack, sitesAt, type ParameterPoint } from "./sites";
import type { Level } from "./warm-start";

/** The most pieces that f may have. */
export const MAX_GRID = 10_000;

/** A constraint that holds Γ down. */
export interface TightConstraint {
  readonly at: ParameterPoint;
  /** Its dual, times its coefficient of Γ. The masses add up to 1. */
  readonly mass: number;
}

/** The best Γ when f has `grid` pieces. */
export interface GridValue {
  readonly grid: number;
  readonly gamma: number;
}

/** The optimum of the LP for f, in floating point. */
export interface RatioSolution {
  readonly gamma: number;
  readonly f: PiecewiseFunction;
  /** The support of the dual, in order of the parameters. `case` is an index into the statement's `cases`. */
  readonly tight: readonly (TightConstraint & { readonly case: number })[];
  /** Γ on each of the grids, which grow to the one asked for, by doubling at first. */
  readonly convergence: readonly GridValue[];
}

/** A point of the domain, and the slack there. A negative slack is a violation. */
export interface WorstPoint {
  readonly at: ParameterPoint;
  readonly slack: number;
}

/** An optimum that has been searched for violations between the points of its grid. */
export interface SearchedSolution extends RatioSolution {
  /** How many constraints the search found violated between the points of the finest grid, and added. */
  readonly added: number;
  /** The least slack that the last search found. */
  readonly worst: WorstPoint;
}

export interface RatioOptions {
  /** The number of equal pieces of f on [0, end]. By default 100, which `bestRatio` adapts to the statement. */
  readonly grid?: number;
  /** After this long, the result is that of the finest grid that was finished. By default there is no limit. */
  readonly seconds?: number;
  /** Called as each grid is finished and about once a second, with the pieces solved so far and in all. */
  readonly progress?: (done: number, total: number) => void;
}

export interface GridOptions extends RatioOptions {
  /** The points at which the inequality is imposed, given the knots of f. */
  readonly points: (knots: readonly number[]) => readonly ParameterPoint[];
}

function explain({ code }: LpError, name: string, grid: number): InputError {
  const why =
    code === "infeasible"
      ? `no f of that shape, with ${grid} pieces, meets the inequality for any gamma`
      : "nothing limits gamma, which is maximised: check that it is on the smaller side, and that f has a range";
  return new InputError(`${quote(name)} is ${code}: ${why}`);
}

/** Solves on grids that grow to the one asked for, each starting from the one before. */
async function refine(
  name: string,
  form: FloatForm,
  { grid = 100, seconds = Infinity, progress }: RatioOptions,
  constraintsOf: (program: Program, tick: () => void) => Omit<Constraints, "tick">,
): Promise<RatioSolution & Pick<Level, "added" | "dips">> {
  const grids = [checkInteger("grid", grid, 1, MAX_GRID)];
  while (grids[0] > 16) grids.unshift(Math.ceil(grids[0] / (grids[0] > 256 ? 4 : 2)));
  const convergence: GridValue[] = [];
  let level: Level | undefined;
  let done = 0;
  const tick = clock(seconds, () => progress?.(done, sum(grids)));
  for (const pieces of grids) {
    const program = makeProgram(form, pieces);
    try {
      level = await solveLevel(program, { ...constraintsOf(program, tick), tick }, level);
      convergence.push({ grid: pieces, gamma: level.gamma });
    } catch (error) {
      if (error instanceof OutOfTime && level) break;
      if (error instanceof OutOfTime)
        throw new CheckError(`${seconds} s ran out on the first grid, of ${pieces} pieces`);
      // A coarse grid may have no optimum where a finer one has.
      if (!(error instanceof LpError)) throw error;
      if (pieces === grid) throw explain(error, name, grid);
    }
    done += pieces;
    progress?.(done, sum(grids));
  }
  const { gamma, f, support, added, dips } = level!;
  const ordered = [...support].sort((a, b) => a.site.x.map((x, i) => x - b.site.x[i]).find(Boolean) ?? 0);
  const tight = ordered.map(({ site, mass }) => ({
    case: form.regions[site.region].case,
    at: pointOf(form, site),
    mass,
  }));
  return { gamma, f, tight, convergence, added, dips };
}

function worstOf(form: FloatForm, f: PiecewiseFunction, gamma: number, dips?: Level["dips"]): WorstPoint {
  const slack = siteSlack(form, f, gamma);
  const found = (dips ?? makeSearch(form, f.knots.length - 1).dips(slack)).map((site) => ({
    site,
    slack: slack(site) * Math.min(1, scaleAt(form.regions[site.region], site.x)),
  }));
  const worst = found.reduce((a, b) => (b.slack < a.slack ? b : a));
  return { at: pointOf(form, worst.site), slack: worst.slack };
}

/**
 * The largest Γ, and an f of the stated shape that attains it. Constraints are imposed on a grid; then the space
 * between its points is searched, and what is violated there is added, until no slack below −1e-9 is found.
 * The result is floating-point evidence: `certify` turns it into a proof. Throws an InputError that says so if the
 * statement is infeasible, unbounded or not linear.
 */
export async function bestRatio(inequality: Inequality, options: RatioOptions = {}): Promise<SearchedSolution> {
  const form = floatForm(inequality, true);
  const grid = options.grid ?? defaultGrid(form);
  const { dips, ...solution } = await refine(inequality.name, form, { ...options, grid }, ({ knots }, tick) =>
    makeSearch(form, knots.length - 1, tick),
  );
  return { ...solution, worst: worstOf(form, solution.f, solution.gamma, dips) };
}

/**
 * As `bestRatio`, but the inequality is imposed at the given points and nowhere else, as in a hand-written LP.
 * The result may violate it between them: `worstPoint` shows by how much.
 */
export async function gridRatio(inequality: Inequality, options: GridOptions): Promise<RatioSolution> {
  if (typeof options?.points !== "function") throw new InputError("points must be a function of the knots");
  const form = floatForm(inequality);
  const { gamma, f, tight, convergence } = await refine(inequality.name, form, options, ({ knots }) => ({
    sites: sitesAt(form, options.points(knots)),
  }));
  return { gamma, f, tight, convergence };
}

/** The least slack of f and Γ that a search of the whole domain finds, and where. */
export function worstPoint(inequality: Inequality, f: PiecewiseFunction, gamma: number): WorstPoint {
  checkPiecewise(f);
  return worstOf(floatForm(inequality, true), f, checkNumber("gamma", gamma));
}

/**
 * Richardson's extrapolation of Γ to a grid of step 0, from the last three grids. It assumes that the error is a power
 * series in step^order: order 2 for a smooth linear f with constraints at its knots, and 1 for a step function.
 */
export function extrapolateRatio(convergence: readonly GridValue[], order: number): number {
  checkInteger("convergence.length", convergence.length, 1);
  checkPositive("order", order);
  const last = convergence.slice(-3);
  const weight = ({ grid }: GridValue, i: number): number =>
    last.reduce((product, other, j) => (i === j ? product : product / (1 - (other.grid / grid) ** order)), 1);
  return checkNumber("the limit of convergence", sum(last.map((value, i) => value.gamma * weight(value, i))));
}
