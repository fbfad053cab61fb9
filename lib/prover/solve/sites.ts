// The points at which an inequality is tested, and its slack there.
import { checkNumber, InputError } from "../../numerics/errors";
import { affineAt, regionSlack, type FloatForm, type FloatRegion } from "../language/float-form";
import type { PiecewiseFunction } from "../language/piecewise";
import { pointText } from "../language/statement";

/** A value for each parameter of an inequality, by name. */
export type ParameterPoint = Readonly<Record<string, number>>;

/** A point, with the number of a region that contains it. Each site is one linear constraint on f and Γ. */
export interface Site {
  readonly region: number;
  readonly x: readonly number[];
}

/** A slack above minus this is no violation. */
export const TOLERANCE = 1e-9;

/** Whether x lies in the closure of the region, up to rounding. */
export function contains({ conditions }: FloatRegion, x: readonly number[]): boolean {
  for (const condition of conditions) if (affineAt(condition, x) < -1e-12) return false;
  return true;
}

/** The sites at some points, each of which must lie in the domain. */
export function sitesAt({ parameters, regions }: FloatForm, points: readonly ParameterPoint[]): Site[] {
  const sites: Site[] = [];
  const labels = parameters.map((name) => `${name} in points`);
  for (const point of points) {
    const x = parameters.map((name, i) => checkNumber(labels[i], point[name]));
    const before = sites.length;
    for (let region = 0; region < regions.length; region++) if (contains(regions[region], x)) sites.push({ region, x });
    if (sites.length === before) throw new InputError(`points has ${pointText(parameters, x)}, outside the domain`);
  }
  return sites;
}

/** The point of a site, with its coordinates named. */
export function pointOf({ parameters }: FloatForm, { x }: Site): ParameterPoint {
  return Object.fromEntries(parameters.map((name, i) => [name, x[i]]));
}

/**
 * What the constraint at x is divided by: 1, unless its coefficients are so large that rounding would swamp it. One
 * without Γ is magnified instead, since no lower Γ can make up for what the LP lets through.
 */
export function scaleAt({ constant, gamma, hasGamma, terms }: FloatRegion, x: readonly number[]): number {
  let largest = Math.max(Math.abs(constant(x)), Math.abs(gamma(x)));
  for (const { coefficient } of terms) largest = Math.max(largest, Math.abs(coefficient(x)));
  return Math.max(hasGamma ? 1 : 1e-3, largest / 1000);
}

/** The slack of f and Γ at a site. Where it counts it is scaled as its constraint is; an overflow counts as none. */
export function siteSlack({ regions }: FloatForm, f: PiecewiseFunction, gamma: number): (site: Site) => number {
  const slacks = regions.map((region) => regionSlack(region, f, gamma));
  return ({ region, x }) => {
    const slack = slacks[region](x);
    if (!Number.isFinite(slack)) return Infinity;
    return slack < 0 || !regions[region].hasGamma ? slack / scaleAt(regions[region], x) : slack;
  };
}
