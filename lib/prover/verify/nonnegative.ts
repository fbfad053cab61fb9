// Decides whether a smooth function is at least 0 on a closed polyhedron. Four rules, tried in order: its range over
// the bounding box, its values at the vertices less its curvature, a move downhill to the boundary, and bisection.
import * as I from "../../numerics/interval";
import * as Q from "../../numerics/rational";
import { minus, root, slope, variable } from "../language/affine";
import * as E from "../language/expression";
import { atLeastZero, clip, face, isVertex, walls } from "../language/polyhedron";
import type { Constraint, Generator, Polyhedron } from "../language/polyhedron";
import { derivative, rangeOver, transformed, type Box, type Smooth } from "./smooth";

/** A vertex at which the function is proved negative, or beside which its sign could not be settled. */
export interface Obstacle {
  readonly status: "invalid" | "undecided";
  readonly vertex: Generator;
}

/** A box around a vertex. */
export const boxAround = ({ at: [d, ...x] }: Generator): Box => x.map((n) => I.fromRational({ n, d }));

function boundingBox(polyhedron: Polyhedron, corners: readonly Box[]): Box {
  return corners[0].map((_, i) => {
    const { lo, hi } = corners.map((corner) => corner[i]).reduce(I.hull);
    // Every parameter is bounded below, so a ray can only point upwards.
    return { lo, hi: polyhedron.some((g) => !isVertex(g) && g.at[i + 1] > 0n) ? Infinity : hi };
  });
}

/**
 * How far g can dip below its least value at a vertex. Write x as a mean of vertices v and expand each g(v) about x:
 * the first-order terms cancel, and coordinate i has variance at most wᵢ²/4, where w is the box's width. So the dip is
 * at most ⅛ Σ Mᵢⱼ wᵢ wⱼ, where Mᵢⱼ bounds |∂ᵢ∂ⱼg|, or on the diagonal only its positive part.
 */
function dip(hessian: readonly (readonly Smooth[])[], box: Box): number {
  const widths = box.map(({ lo, hi }) => I.add(I.point(hi), I.point(-lo)));
  const terms = hessian.flatMap((row, i) =>
    row.map((entry, j) => {
      const { lo, hi } = rangeOver(entry, box);
      const [bound, share] = i === j ? [Math.max(hi, 0), 1 / 8] : [Math.max(hi, -lo), 2 / 8];
      return [{ lo: 0, hi: bound }, I.point(share), widths[i], widths[j]].reduce(I.multiply);
    }),
  );
  return terms.reduce(I.add, I.point(0)).hi;
}

/** g times the exponential that cancels its fastest growth or slowest decay in xᵢ. The sign is unchanged. */
function levelled(g: Smooth, i: number): Smooth {
  const rates = g.map(([, { term }]) => slope(term.exponent, i));
  const top = rates.reduce((a, b) => (Q.less(a, b) ? b : a), rates[0] ?? Q.ZERO);
  return top.n === 0n ? g : transformed(g, (monomial) => E.product(monomial, E.weight(i, 0, Q.negate(top))));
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
  return Math.abs(middle) < 1e100 ? [i + 1, Q.of(Math.round(middle * 2 ** 44), 1n << 44n)] : undefined;
}

/** Proves g ≥ 0 on the polyhedron and returns nothing, or returns an obstacle. `tick` is called at every step. */
export function findObstacle(given: Smooth, whole: Polyhedron, tick: () => void): Obstacle | undefined {
  const axes = whole[0].at.slice(1).map((_, i) => i + 1);
  const g = axes.filter((i) => whole.some((ray) => !isVertex(ray) && ray.at[i] > 0n)).reduce(levelled, given);
  let gradient: Smooth[] | undefined;
  let hessian: Smooth[][] | undefined;

  const search = (polyhedron: Polyhedron): Obstacle | undefined => {
    if (polyhedron.length === 0) return undefined;
    tick();
    const vertices = polyhedron.filter(isVertex);
    const corners = vertices.map(boxAround);
    const box = boundingBox(polyhedron, corners);
    if (rangeOver(g, box).lo >= 0) return undefined;

    const values = corners.map((corner) => rangeOver(g, corner));
    const lowest = values.reduce((best, { hi }, i) => (hi < values[best].hi ? i : best), 0);
    if (values[lowest].hi < 0) return { status: "invalid", vertex: vertices[lowest] };
    gradient ??= axes.map((i) => derivative(g, i));
    if (vertices.length === polyhedron.length) {
      hessian ??= gradient.map((first, i) => axes.slice(0, i + 1).map((j) => derivative(first, j)));
      if (Math.min(...values.map(({ lo }) => lo)) >= dip(hessian, box)) return undefined;
    }

    // On a wall, one variable is eliminated exactly. That settles a corner or a face on which both sides vanish.
    const searchWall = (wall: Constraint, i: number): Obstacle | undefined => {
      const value = root(wall.affine, i);
      const restricted = transformed(g, (monomial) => E.substitute(monomial, i, value));
      return findObstacle(restricted, face(polyhedron, wall, i, value), tick);
    };
    const flat = polyhedron[0].tight.find((c) => c.affine.length > 1 && polyhedron.every((v) => v.tight.includes(c)));
    if (flat) return searchWall(flat, flat.affine.length - 1);
    for (const i of axes) {
      // If g is monotone in xᵢ, each point can slide downhill until it meets a wall, so those walls are enough.
      const { lo, hi } = rangeOver(gradient[i - 1], box);
      const rising = lo >= 0 ? 1n : hi <= 0 ? -1n : 0n;
      const ahead = walls(polyhedron).filter(({ affine }) => slope(affine, i).n * rising > 0n);
      if (ahead.length > 0) return firstObstacle(ahead, (wall) => searchWall(wall, i));
    }

    const where = cut(gradient, box);
    if (!where) return { status: "undecided", vertex: vertices[lowest] };
    const above = minus(variable(where[0]), [where[1]]);
    return firstObstacle([minus([], above), above], (side) => search(clip(polyhedron, atLeastZero(side))));
  };
  return search(whole);
}
