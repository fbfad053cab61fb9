// The knots of f cut a region into cells, on each of which every point that the slack mentions stays in one piece of
// f. There the slack is one smooth function. The cuts are made by halving, and stop where the slack is clearly positive.
import * as I from "../../numerics/interval";
import * as Q from "../../numerics/rational";
import { affineKey, minus } from "../language/affine";
import * as E from "../language/expression";
import type { Atom, LinearForm } from "../language/linear-form";
import type { Region } from "../language/normal-form";
import { atLeastZero, clip, opposite, type Polyhedron } from "../language/polyhedron";
import { isClear } from "./nonnegative";
import { dot, lazyReal, real, type Real } from "./real";
import { linear, rangeOver, smooth, type Smooth } from "./smooth";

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

/** The pieces from `first` to `last`, in which a point is known to lie, and one of them that stands for all. */
type Span = readonly [first: number, middle: number, last: number];

/** One term of the slack, coefficient · atom, while the atom's point moves through a span. */
interface MovingTerm {
  /** The term by the formula of the middle piece. */
  readonly formula: (span: Span) => [Real, Smooth][];
  /** What that formula leaves out: some number of the interval, times the coefficient. */
  readonly error: (span: Span) => [I.Interval, Smooth];
}

function movingTerm({ atom, coefficient }: LinearForm[number], pieces: readonly Piece[], tick: () => void): MovingTerm {
  const { basis, constants } = piecewiseAtom(atom, pieces, tick);
  const atPoint = basis.map((b) => smooth(E.product(coefficient, E.substitute(b, 1, atom.point))));
  const [factor, ...functions] = [coefficient, ...basis].map(smooth);
  const ranges = pieces.map(({ from }, i) => {
    const y = { lo: I.fromRational(from).lo, hi: pieces[i + 1] ? I.fromRational(pieces[i + 1].from).hi : Infinity };
    return functions.map((b) => rangeOver(b, [y]));
  });
  /** On piece i, the atom less its formula for piece m. */
  const gap = (i: number, m: number): I.Interval =>
    ranges[i]
      .map((range, j) => I.multiply(I.add(constants[i][j].enclosure, I.negate(constants[m][j].enclosure)), range))
      .reduce(I.add);
  return {
    formula: ([, middle]) => atPoint.map((b, j) => [constants[middle][j], b]),
    error([first, middle, last]) {
      let hull = I.point(0);
      for (let i = first; i <= last; i++) if (i !== middle) hull = I.hull(hull, gap(i, middle));
      return [hull, factor];
    },
  };
}

/** Cells, each with the slack on it. On the rest of the region the slack is proved to be at least 0. */
export function cellsOf(
  { polyhedron, slack }: Region,
  pieces: readonly Piece[],
  gamma: E.Expression,
  tick: () => void,
): Iterable<[Polyhedron, Smooth]> {
  const ofF = slack.filter(({ atom }) => atom.kind === "value" || atom.kind === "moment");
  const fixed = slack
    .filter((term) => !ofF.includes(term))
    .map(({ atom, coefficient }): [Real, Smooth] => [real(atom.kind === "one" ? E.UNIT : gamma), smooth(coefficient)]);
  const points = [...new Map(ofF.map(({ atom }) => [affineKey(atom.point), atom.point])).values()];
  const moving = ofF.map((term) => ({
    ...movingTerm(term, pieces, tick),
    point: points.map(affineKey).indexOf(affineKey(term.atom.point)),
  }));
  const slackOn = (spans: readonly Span[]): Smooth =>
    linear(fixed.concat(...moving.map(({ formula, point }) => formula(spans[point]))));
  // The last piece has no end, so it is cut off first.
  const tail = pieces.length - 1;
  const span = (first: number, last: number): Span => [first, last === tail ? tail : (first + last + 1) >> 1, last];

  function* refine(part: Polyhedron, spans: readonly Span[]): Generator<[Polyhedron, Smooth]> {
    if (part.length === 0) return;
    tick();
    const widths = spans.map(([first, , last]) => last - first);
    if (!widths.some(Boolean)) return yield [part, slackOn(spans)];
    const widest = widths.indexOf(Math.max(...widths));
    const [first, middle, last] = spans[widest];
    const below = atLeastZero(minus([pieces[middle].from], points[widest]));
    const sides = [clip(part, below), clip(part, opposite(below))];
    if (sides.every((side) => side.length > 0)) {
      const errors = moving.map(({ error, point }) => error(spans[point]));
      if (isClear(slackOn(spans), errors, part)) return;
    }
    for (const [k, half] of [span(first, middle - 1), span(middle, last)].entries()) {
      yield* refine(sides[k], spans.map((other, i) => (i === widest ? half : other))); // prettier-ignore
    }
  }
  return refine(polyhedron, Array<Span>(points.length).fill(span(0, tail)));
}
