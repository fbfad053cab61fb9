// Decides whether a smooth function is at least 0 on a closed polyhedron. Four rules, tried in order: its range over
// the bounding box, its values at the vertices less its curvature, a move downhill to the boundary, and bisection.
import * as I from "../../numerics/interval";
import * as Q from "../../numerics/rational";
import { minus, root, slope, variable } from "../language/affine";
import { atLeastZero, clip, face, isVertex, walls } from "../language/polyhedron";
import type { Constraint, Generator, Polyhedron } from "../language/polyhedron";
import { derivative, levelled, rangeOver, remembered, substitute, type Box, type Smooth } from "./smooth";

/** A vertex at which the function is proved negative, or beside which its sign could not be settled. */
export interface Obstacle {
  readonly status: "invalid" | "undecided";
  readonly vertex: Generator;
}

const boxes = remembered<Generator["at"], Box>(1000);

/** A box around a vertex. */
export const boxAround = ({ at }: Generator): Box =>
  boxes(at, () => at.slice(1).map((n) => I.fromRational({ n, d: at[0] })));

function boundingBox(polyhedron: Polyhedron, corners: readonly Box[]): Box {
  return corners[0].map((_, i) => {
    const { lo, hi } = corners.map((corner) => corner[i]).reduce(I.hull);
    // Every parameter is bounded below, so a ray can only point upwards.
    return { lo, hi: polyhedron.some((g) => !isVertex(g) && g.at[i + 1] > 0n) ? Infinity : hi };
  });
}

const isBounded = (box: Box): boolean => box.every(({ lo, hi }) => hi - lo < Infinity);
const gradientOf = (g: Smooth, box: Box): Smooth[] => box.map((_, i) => derivative(g, i + 1));
const hessianOf = (gradient: readonly Smooth[]): Smooth[][] =>
  gradient.map((first, i) => gradient.slice(0, i + 1).map((_, j) => derivative(first, j + 1)));

/** An interval for each second derivative ∂ᵢ∂ⱼg on the box, for j ≤ i. */
const bendsOver = (hessian: readonly Smooth[][], box: Box): Box[] =>
  hessian.map((row) => row.map((entry) => rangeOver(entry, box)));

/**
 * How far g can dip below its least value at a vertex. Write x as a mean of vertices v and expand each g(v) about x:
 * the first-order terms cancel, and coordinate i has variance at most wᵢ²/4, where w is the box's width. So the dip is
 * at most ⅛ Σ Mᵢⱼ wᵢ wⱼ, where Mᵢⱼ bounds |∂ᵢ∂ⱼg|, or on the diagonal only its positive part.
 */
function dip(bends: readonly Box[], box: Box): number {
  const widths = box.map(({ lo, hi }) => I.add(I.point(hi), I.point(-lo)));
  let sum = I.point(0);
  for (let i = 0; i < box.length; i++) {
    for (let j = 0; j <= i; j++) {
      const { lo, hi } = bends[i][j];
      const bound = i === j ? Math.max(hi, 0) : 2 * Math.max(hi, -lo);
      sum = I.add(sum, I.product({ lo: 0, hi: bound }, widths, [i + 1, j + 1]));
    }
  }
  return I.multiply(sum, I.point(1 / 8)).hi;
}

/** An interval for `partial` = ∂ᵢg on a bounded box, by the mean value theorem from the centre. */
function slopeOver(partial: Smooth, i: number, bends: readonly Box[], box: Box): I.Interval {
  const centre = box.map(({ lo, hi }) => I.point(lo / 2 + hi / 2));
  const changes = box.map((side, j) => I.multiply(bends[i][j] ?? bends[j][i], I.add(side, I.negate(centre[j]))));
  return changes.reduce(I.add, rangeOver(partial, centre));
}

/** Whether the first two rules prove g + Σ r·h ≥ 0, where each r may vary from point to point within its interval. */
export function isClear(g: Smooth, errors: readonly [I.Interval, Smooth][], polyhedron: Polyhedron): boolean {
  const corners = polyhedron.filter(isVertex).map(boxAround);
  const box = boundingBox(polyhedron, corners);
  const owed = I.negate(errors.map(([r, h]) => I.multiply(r, rangeOver(h, box))).reduce(I.add));
  if (!isBounded(box)) return rangeOver(g, box).lo >= owed.hi;
  const least = Math.min(...corners.map((corner) => rangeOver(g, corner).lo));
  if (!(least >= owed.hi)) return false;
  return least >= I.add(owed, I.point(dip(bendsOver(hessianOf(gradientOf(g, box)), box), box))).hi;
}

/** The first obstacle that `search` finds among the parts. */
function firstObstacle<T>(parts: readonly T[], search: (part: T) => Obstacle | undefined): Obstacle | undefined {
  return parts.reduce<Obstacle | undefined>((found, part) => found ?? search(part), undefined);
}

/** Where to bisect: across the relatively widest side on which g depends. Any cut is sound. */
function cut(gradient: readonly Smooth[], box: Box): [number, Q.Rational] | undefined {
  const width = ({ lo, hi }: I.Interval): number => (hi === Infinity ? 1 : hi - lo) / (1 + Math.abs(lo));
  const widths = box.map((side, i) => (gradient[i].length > 0 ? width(side) : 0));
  const i = widths.indexOf(Math.max(...widths));
  if (!(widths[i] > 1e-12)) return undefined;
  const { lo, hi } = box[i];
  const middle = hi === Infinity ? lo + 1 + Math.abs(lo) : (lo + hi) / 2;
  let scale = 1; // A cut at a short fraction keeps the vertices short.
  while (scale * (middle - lo) < 8) scale *= 2;
  return Math.abs(middle) < 1e100 ? [i + 1, Q.of(Math.round(middle * scale), scale)] : undefined;
}

/** Proves g ≥ 0 on the polyhedron and returns nothing, or returns an obstacle. `tick` is called at every step. */
export function findObstacle(given: Smooth, whole: Polyhedron, tick: () => void): Obstacle | undefined {
  const axes = whole[0].at.slice(1).map((_, i) => i + 1);
  const g = axes.filter((i) => whole.some((ray) => !isVertex(ray) && ray.at[i] > 0n)).reduce(levelled, given);
  let gradient: Smooth[] | undefined;
  let hessian: Smooth[][] | undefined;
  const valueAt = remembered<Box, I.Interval>(1000);
  const outer = walls(whole);
  const searched = new Set<Constraint>();

  // On a wall, one variable is eliminated exactly. That settles a corner or a face on which both sides vanish.
  // A wall of the whole polyhedron is searched once, in full.
  const searchWall = (part: Polyhedron, wall: Constraint, i: number): Obstacle | undefined => {
    if (searched.has(wall)) return undefined;
    if (outer.includes(wall)) searched.add(wall);
    const value = root(wall.affine, i);
    return findObstacle(substitute(g, i, value), face(searched.has(wall) ? whole : part, wall, i, value), tick);
  };

  const search = (polyhedron: Polyhedron): Obstacle | undefined => {
    if (polyhedron.length === 0) return undefined;
    tick();
    const vertices = polyhedron.filter(isVertex);
    const corners = vertices.map(boxAround);
    const box = boundingBox(polyhedron, corners);
    if (rangeOver(g, box).lo >= 0) return undefined;

    const values = corners.map((corner) => valueAt(corner, () => rangeOver(g, corner)));
    const lowest = values.reduce((best, { hi }, i) => (hi < values[best].hi ? i : best), 0);
    if (values[lowest].hi < 0) return { status: "invalid", vertex: vertices[lowest] };
    gradient ??= gradientOf(g, box);
    const bends = isBounded(box) && bendsOver((hessian ??= hessianOf(gradient)), box);
    if (bends && Math.min(...values.map(({ lo }) => lo)) >= dip(bends, box)) return undefined;

    const flat = polyhedron[0].tight.find((c) => c.affine.length > 1 && polyhedron.every((v) => v.tight.includes(c)));
    if (flat) return searchWall(polyhedron, flat, flat.affine.length - 1);
    for (const [k, partial] of gradient.entries()) {
      // If g is monotone in xᵢ, each point can slide downhill until it meets a wall, so those walls are enough.
      const ranges = [rangeOver(partial, box), ...(bends ? [slopeOver(partial, k, bends, box)] : [])];
      const [lo, hi] = [Math.max(...ranges.map(({ lo }) => lo)), Math.min(...ranges.map(({ hi }) => hi))];
      const rising = lo >= 0 ? 1n : hi <= 0 ? -1n : 0n;
      const ahead = rising ? walls(polyhedron).filter(({ affine }) => slope(affine, k + 1).n * rising > 0n) : [];
      // On a bounded whole g has a least point. Where the slope is never 0, that cannot lie on a mere cut.
      const outerOnly = (lo > 0 || hi < 0) && whole.every(isVertex);
      const needed = outerOnly ? ahead.filter((wall) => outer.includes(wall)) : ahead;
      if (ahead.length > 0) return firstObstacle(needed, (wall) => searchWall(polyhedron, wall, k + 1));
    }

    const where = cut(gradient, box);
    if (!where) return { status: "undecided", vertex: vertices[lowest] };
    const above = minus(variable(where[0]), [where[1]]);
    return firstObstacle([minus([], above), above], (side) => search(clip(polyhedron, atLeastZero(side))));
  };
  return search(whole);
}
