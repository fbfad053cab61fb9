// The knots of f cut a region into cells, on each of which every point that the slack mentions stays in one piece of
// f. There the slack is one smooth function.
import * as I from "../../numerics/interval";
import * as Q from "../../numerics/rational";
import { affineKey, minus, type Affine } from "../language/affine";
import * as E from "../language/expression";
import type { Atom } from "../language/linear-form";
import type { Region } from "../language/normal-form";
import { atLeastZero, clip, opposite, type Polyhedron } from "../language/polyhedron";
import { dot, lazyReal, real, type Real } from "./real";
import { linear, smooth, type Smooth } from "./smooth";

/** f(y) = line[0] + line[1]·y for y above `from`, up to and including the next piece's. The first piece includes 0. */
export interface Piece {
  readonly from: Q.Rational;
  readonly line: readonly E.Expression[];
}

/**
 * An atom on piece i is Σ constants[i][j] · basis[j](y), with y as variable 1. For a moment, the basis is 1 and the
 * antiderivatives of the weight times 1 and y; the constant of 1 makes the moment continuous, and 0 at 0.
 */
function piecewiseAtom(
  atom: Atom,
  pieces: readonly Piece[],
  tick: () => void,
): { basis: E.Expression[]; constants: Real[][] } {
  const lines = pieces.map(({ line }) => line.map(real));
  if (atom.kind === "value") return { basis: [E.UNIT, E.weight(1, 1, Q.ZERO)], constants: lines };
  const primitives = [0, 1].map((j) => E.antiderivative(E.weight(1, atom.power + j, atom.rate), 1));
  const jumps = pieces.map(({ from, line }, i) => {
    tick();
    const change = line.map((now, j) => E.difference(pieces[i - 1]?.line[j] ?? [], now));
    return dot(primitives.map((primitive, j) => [real(change[j]), real(E.substitute(primitive, 1, [from]))]));
  });
  let running = I.point(0);
  const constants = jumps.map(({ enclosure }, i) => {
    tick();
    running = I.add(running, enclosure);
    return [lazyReal(running, () => E.total(jumps.slice(0, i + 1).map((jump) => jump.exact()))), ...lines[i]];
  });
  return { basis: [E.UNIT, ...primitives], constants };
}

/** The non-empty parts of the polyhedron on which `point` lies in one piece, from `first` to `last`, with that piece. */
function* byPiece(
  polyhedron: Polyhedron,
  point: Affine,
  pieces: readonly Piece[],
  first = 0,
  last = pieces.length - 1,
): Generator<[Polyhedron, number]> {
  if (polyhedron.length === 0) return;
  if (first === last) return yield [polyhedron, first];
  const middle = Math.ceil((first + last) / 2);
  const below = atLeastZero(minus([pieces[middle].from], point));
  yield* byPiece(clip(polyhedron, below), point, pieces, first, middle - 1);
  yield* byPiece(clip(polyhedron, opposite(below)), point, pieces, middle, last);
}

/** Cells that together are the region, each with the slack on it. */
export function cellsOf(
  { polyhedron, slack }: Region,
  pieces: readonly Piece[],
  gamma: E.Expression,
  tick: () => void,
): Iterable<[Polyhedron, Smooth]> {
  const fixed: [Real, Smooth][] = [];
  const points = new Map<string, { point: Affine; atoms: { basis: Smooth[]; constants: Real[][] }[] }>();
  for (const { atom, coefficient } of slack) {
    if (atom.kind === "one" || atom.kind === "gamma") {
      fixed.push([real(atom.kind === "one" ? E.UNIT : gamma), smooth(coefficient)]);
      continue;
    }
    const { basis, constants } = piecewiseAtom(atom, pieces, tick);
    const key = affineKey(atom.point);
    if (!points.has(key)) points.set(key, { point: atom.point, atoms: [] });
    const atPoint = basis.map((b) => smooth(E.product(coefficient, E.substitute(b, 1, atom.point))));
    points.get(key)!.atoms.push({ basis: atPoint, constants });
  }

  const moving = [...points.values()];
  function* refine(part: Polyhedron, done: number, terms: [Real, Smooth][]): Generator<[Polyhedron, Smooth]> {
    if (done === moving.length) return yield [part, linear(terms)];
    for (const [smaller, i] of byPiece(part, moving[done].point, pieces)) {
      const more = moving[done].atoms.flatMap(({ basis, constants }) =>
        basis.map((b, j): [Real, Smooth] => [constants[i][j], b]),
      );
      yield* refine(smaller, done + 1, [...terms, ...more]);
    }
  }
  return refine(polyhedron, 0, fixed);
}
