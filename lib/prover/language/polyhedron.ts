// Convex polyhedra in exact integer arithmetic, by the double description method: a polyhedron is the list of its
// vertices and unbounded directions, each with the constraints that are tight there.
import * as Q from "../../numerics/rational";
import { minus, replace, variable, type Affine } from "./affine";

/** The condition `affine` ≥ 0, or > 0 if strict. */
export interface Constraint {
  readonly affine: Affine;
  readonly strict: boolean;
}

/** The vertex (x₁/w, x₂/w, …) as [w, x₁, x₂, …] with w > 0, or with w = 0 a ray: a direction without end. */
export interface Generator {
  readonly at: readonly bigint[];
  readonly tight: readonly Constraint[];
}

/** The generators of a convex set's closure. The empty list is the empty set. */
export type Polyhedron = readonly Generator[];

export const isVertex = ({ at }: Generator): boolean => at[0] > 0n;
export const atLeastZero = (affine: Affine): Constraint => ({ affine, strict: false });
export const opposite = ({ affine, strict }: Constraint): Constraint => ({
  affine: minus([], affine),
  strict: !strict,
});

/** A positive multiple of the coefficients that makes them integers. */
function integers(a: readonly Q.Rational[]): bigint[] {
  const scale = a.reduce((multiple, { d }) => (multiple / Q.gcd(multiple, d)) * d, 1n);
  return a.map(({ n, d }) => n * (scale / d));
}

/** For each generator, a number with the sign of `a` at that vertex, or of its slope along that ray. */
export function heights(polyhedron: Polyhedron, a: Affine): bigint[] {
  const normal = integers(a);
  return polyhedron.map(({ at }) => normal.reduce((sum, c, i) => sum + c * at[i], 0n));
}

/** The set of all x with each xᵢ at least its entry of `corner`. */
export function orthant(corner: readonly Q.Rational[]): Polyhedron {
  const walls = corner.map((low, i) => atLeastZero(minus(variable(i + 1), [low])));
  const horizon = atLeastZero([Q.ONE]); // w ≥ 0, which is tight on the rays.
  const rays = walls.map((wall, i) => ({
    at: [0n, ...corner.map((_, j) => (i === j ? 1n : 0n))],
    tight: [horizon, ...walls.filter((other) => other !== wall)],
  }));
  return [{ at: integers([Q.ONE, ...corner]), tight: walls }, ...rays];
}

/** The part of the polyhedron that satisfies the constraint. */
export function clip(polyhedron: Polyhedron, constraint: Constraint): Polyhedron {
  const height = heights(polyhedron, constraint.affine);
  const kept: Generator[] = [];
  polyhedron.forEach((u, i) => {
    if (height[i] >= 0n) kept.push(height[i] > 0n ? u : { at: u.at, tight: [...u.tight, constraint] });
    polyhedron.forEach((v, j) => {
      if (height[i] <= 0n || height[j] >= 0n) return;
      // u and v span an edge unless a third generator lies on every constraint that they share.
      const shared = u.tight.filter((c) => v.tight.includes(c));
      if (polyhedron.some((w) => w !== u && w !== v && shared.every((c) => w.tight.includes(c)))) return;
      const crossing = u.at.map((x, k) => height[i] * v.at[k] - height[j] * x);
      const common = crossing.reduce(Q.gcd);
      kept.push({ at: crossing.map((x) => x / common), tight: [...shared, constraint] });
    });
  });
  const onOpenFace = kept[0]?.tight.some((c) => c.strict && kept.every((g) => g.tight.includes(c)));
  return onOpenFace || !kept.some(isVertex) ? [] : kept;
}

/** Constraints that together define the polyhedron's closure: those that are tight at a vertex. */
export function walls(polyhedron: Polyhedron): Constraint[] {
  return [...new Set(polyhedron.filter(isVertex).flatMap(({ tight }) => tight))];
}

/** The closed face on one of the walls, where xᵢ equals `value`. Its constraints no longer mention xᵢ. */
export function face(polyhedron: Polyhedron, wall: Constraint, i: number, value: Affine): Polyhedron {
  const generators = polyhedron.filter(({ tight }) => tight.includes(wall));
  const all = generators.flatMap(({ tight }) => tight);
  const restricted = new Map(all.map((c) => [c, atLeastZero(replace(c.affine, i, value))]));
  return generators.map(({ at, tight }) => ({ at, tight: tight.map((c) => restricted.get(c)!) }));
}

/** The coordinates of a vertex, or the components of a ray, in floating point. */
export const coordinates = ({ at: [w, ...x] }: Generator): number[] => x.map((n) => Q.toNumber({ n, d: w || 1n }));

/** A point of a non-empty polyhedron that is on none of its open faces. */
export function innerPoint(polyhedron: Polyhedron): number[] {
  const at = polyhedron[0].at.map((_, i) => polyhedron.reduce((sum, g) => sum + g.at[i], 0n));
  return coordinates({ at, tight: [] });
}
