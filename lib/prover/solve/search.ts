// The search for violated constraints. The slack bends where an argument of f crosses a knot, so each region is cut
// into slices on which one such argument is constant, two to a piece of f. Every dip in a slice is then followed down
// to its floor. This is a search and no proof: that is the verifier's task.
import { linspace, range, sum } from "../../numerics/arrays";
import { affineAt, type FloatForm, type FloatRegion } from "../language/float-form";
import { contains, TOLERANCE, type Site } from "./sites";

type Vector = readonly number[];

/** The part of a region near one value of an argument of f. */
interface Slice {
  /** A lattice on the slice itself; null where it misses the region. */
  readonly sites: readonly (Site | null)[];
  /** For each axis of the lattice, the number of its ticks. The last axis runs fastest. */
  readonly shape: Vector;
  /** Affine functions that are at least 0 in the region, up to the neighbouring slices. */
  readonly walls: readonly Vector[];
  readonly directions: readonly Vector[];
  /** The first step of a descent. */
  readonly step: number;
}

/** The floor of a dip of the slack, and the number of the slice in which it lies. */
export interface Dip extends Site {
  readonly slice: number;
}

export interface Search {
  /** The points of all lattices, and the corners and the centre of each region. */
  readonly sites: readonly Site[];
  /** The floor of each dip in some slices, by default in all. */
  readonly dips: (slack: (site: Site) => number, among?: Iterable<number>) => Dip[];
}

/** All ways to take one entry from each list. */
function product(lists: readonly Vector[]): Vector[] {
  return lists.reduce<Vector[]>((rows, list) => rows.flatMap((row) => list.map((entry) => [...row, entry])), [[]]);
}

/** The vectors that are not 0, each scaled to a largest entry of ±1, without repeats. */
function distinctUnits(vectors: readonly Vector[]): Vector[] {
  const units = vectors.filter((v) => v.some(Boolean)).map((v) => v.map((x) => x / Math.max(...v.map(Math.abs)) + 0));
  return [...new Map(units.map((unit) => [unit.map((x) => x.toFixed(9)).join(), unit])).values()];
}

const slopeOf = (affine: Vector, direction: Vector): number => affineAt(affine, direction) - affine[0];

/**
 * Values of an affine function over a region: the multiples of `step` up to `even`, and then ever wider apart.
 * Where the region has no end they stop about 500 times `even` away.
 */
function ticksOf({ vertices, rays }: FloatRegion, affine: Vector, step: number, even: number): Vector {
  const corners = vertices.map((vertex) => affineAt(affine, vertex));
  const [low, top] = [Math.min(...corners), Math.max(...corners)];
  const high = rays.some((ray) => slopeOf(affine, ray) > 0) ? top + 512 * even : top;
  const ticks = [low];
  for (let k = Math.floor(Math.max(0, low) / step + 1e-6) + 1; k * step <= even; k++) ticks.push(k * step);
  for (let gap = even / 16; ticks[ticks.length - 1] < high; gap *= 1.25) ticks.push(ticks[ticks.length - 1] + gap);
  return [...ticks.filter((tick) => tick < high - step / 1e6), high];
}

/** A few values of one parameter, evenly spread over the region, and then doubling if it has no end. */
function coarseTicks({ vertices, rays }: FloatRegion, axis: number, end: number): Vector {
  const corners = vertices.map((vertex) => vertex[axis]);
  const endless = rays.some((ray) => ray[axis] > 0);
  const [low, high] = [Math.min(...corners), Math.max(...corners) + (endless ? end : 0)];
  const even = linspace(low, high, low === high ? 2 : 1 + 2 ** Math.min(4, 6 - vertices[0].length));
  return endless ? [...even, ...range(10).map((k) => high + (end * 2 ** k) / 4)] : even;
}

/** The directions of descent: along a slice first, since dips often lie on knots; then axes, diagonals and edges. */
function directionsOf({ vertices, rays, conditions }: FloatRegion, argument: Vector, pivot: number): Vector[] {
  const axes = range(vertices[0].length);
  const compass = product(axes.map(() => [-1, 0, 1])).filter((step) => step.filter(Boolean).length <= 2);
  const level = axes.map((j) =>
    axes.map((i) => (i === j ? argument[pivot + 1] : 0) - (i === pivot ? argument[j + 1] : 0)),
  );
  const onFace = (face: Vector, x: Vector): boolean => Math.abs(affineAt(face, x)) < 1e-12;
  const edges = vertices.flatMap((from) =>
    vertices
      .filter((to) => conditions.filter((face) => onFace(face, from) && onFace(face, to)).length >= axes.length - 1)
      .map((to) => to.map((x, i) => x - from[i])),
  );
  return distinctUnits([...level, ...compass, ...edges, ...rays].flatMap((v) => [v, v.map((x) => -x)]));
}

/** The slices of a region along one argument of f. The parameter that moves it most is solved for; the others are ticked. */
function slicesOf({ regions, shape: { end } }: FloatForm, index: number, argument: Vector, grid: number): Slice[] {
  const region = regions[index];
  const rates = argument.slice(1).map(Math.abs);
  const pivot = rates.indexOf(Math.max(...rates));
  const across = rates.map((_, i) => (i === pivot ? [0] : coarseTicks(region, i, end)));
  const [lattice, shape] = [product(across), across.map(({ length }) => length)];
  const directions = directionsOf(region, argument, pivot);
  const wall = (sign: number, at: number): Vector => argument.map((c, i) => sign * (i === 0 ? c - at : c));
  return ticksOf(region, argument, end / (2 * grid), end).map((tick, k, ticks) => {
    const [before, after] = [ticks[k - 1] ?? tick, ticks[k + 1] ?? tick];
    const sites = lattice.map((foot) => {
      const x = foot.map((value, i) => (i === pivot ? (tick - affineAt(argument, foot)) / argument[i + 1] : value));
      return contains(region, x) ? { region: index, x } : null;
    });
    const walls = [...region.conditions, wall(1, before), wall(-1, after)];
    return { sites, shape, walls, directions, step: (after - before || end) / (4 * rates[pivot]) };
  });
}

/** The sites of a slice that are lower than their neighbours in its lattice. */
function lowSites({ sites, shape }: Slice, slack: (site: Site) => number): Site[] {
  const values = sites.map((site) => (site ? slack(site) : Infinity));
  const isLow = (k: number): boolean => {
    let stride = values.length;
    return shape.every((ticks) => {
      const place = Math.floor(k / (stride /= ticks)) % ticks;
      return (
        (place === 0 || values[k] < values[k - stride]) && (place === ticks - 1 || values[k] <= values[k + stride])
      );
    });
  };
  return sites.filter((_, k): _ is Site => values[k] < Infinity && isLow(k));
}

/** The point `length` from x in a direction, or the point where that way meets a wall; null if it starts at one. */
function stepFrom(x: Vector, direction: Vector, length: number, walls: readonly Vector[]): Vector | null {
  for (const wall of walls) {
    const closing = -slopeOf(wall, direction);
    if (closing > 1e-12) length = Math.min(length, affineAt(wall, x) / closing);
  }
  return length > 1e-13 ? x.map((value, i) => value + length * direction[i]) : null;
}

/** Compass search inside the walls. It stops when the slack nearby varies too little to matter. */
function descend(start: Site, { directions, walls, step }: Slice, slack: (site: Site) => number): Site {
  let [best, lowest, length, way] = [start, slack(start), step, 0];
  for (let moves = 0; moves < 200 && length > 1e-11; moves++) {
    const [centre, before] = [best, lowest];
    const near = walls.filter((wall) => affineAt(wall, centre.x) <= length * sum(wall.map(Math.abs)));
    let highest = lowest;
    // The first way down is taken, and is the first to be tried next time.
    for (let tried = 0; tried < directions.length && best === centre; tried++) {
      if (tried > 0) way = (way + 1) % directions.length;
      const x = stepFrom(centre.x, directions[way], length, near);
      if (!x) continue;
      const site = { region: start.region, x };
      const value = slack(site);
      if (value < lowest - TOLERANCE / 100) [best, lowest] = [site, value];
      highest = Math.max(highest, value);
    }
    if (best === centre && highest - before < Math.max(before + TOLERANCE, -before / 16)) break;
    length *= best === centre ? 1 / 4 : 2;
  }
  return best;
}

/** The search over the whole domain, for an f with `grid` pieces. */
export function makeSearch(form: FloatForm, grid: number, tick?: () => void): Search {
  const slices = form.regions.flatMap((region, index) => {
    const { vertices, terms, conditions } = region;
    const moving = terms.map(({ point }) => point).filter((point) => point.slice(1).some(Boolean));
    const first = [0, ...vertices[0].map((_, i) => Number(i === 0))];
    const distinct = [...new Map(moving.map((point) => [point.join(), point])).values()];
    const cuts = (distinct.length > 0 ? distinct : [first]).flatMap((point) => slicesOf(form, index, point, grid));
    // However thin the region, its corners and its centre are looked at.
    const centre = vertices[0].map((_, i) => sum(vertices.map((x) => x[i])) / vertices.length);
    const corner = (x: Vector): Slice => ({ ...cuts[0], sites: [{ region: index, x }], shape: [], walls: conditions });
    return [...cuts, ...[...vertices, centre].map(corner)];
  });
  return {
    sites: slices.flatMap(({ sites }) => sites.filter((site) => site !== null)),
    dips: (slack, among = slices.keys()) =>
      [...among].flatMap((k) => {
        tick?.();
        return lowSites(slices[k], slack).map((site) => ({ ...descend(site, slices[k], slack), slice: k }));
      }),
  };
}
