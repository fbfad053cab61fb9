// The normal form in floating point, for the LP and for plots. No proof depends on it.
import { of, toNumber } from "../../numerics/rational";
import { affineKey, minus, type Affine } from "./affine";
import { exp } from "./exp";
import type { Expression } from "./expression";
import { normalForm, type ExactShape, type Region } from "./normal-form";
import { momentOf, piecewiseAt, type PiecewiseFunction } from "./piecewise";
import { atLeastZero, clip, coordinates, heights, isVertex, walls, type Polyhedron } from "./polyhedron";
import type { Inequality } from "./statement";

/** A function of the parameters, which come in the order of the statement. */
export type PointFunction = (x: readonly number[]) => number;

/** coefficient(x) times f(point), or times the moment ∫₀^point t^power e^{rate·t} f(t) dt. */
export interface FloatTerm {
  readonly kind: "value" | "moment";
  readonly power: number;
  readonly rate: number;
  /** Affine: [c₀, c₁, …] is c₀ + c₁x₁ + …, with one entry for each parameter. */
  readonly point: readonly number[];
  readonly coefficient: PointFunction;
}

/** A convex part of a case, on which the slack is constant(x) + gamma(x)·Γ + Σ terms. */
export interface FloatRegion {
  readonly case: number;
  /** Affine functions that are all at least 0 exactly on the region's closure. */
  readonly conditions: readonly (readonly number[])[];
  readonly vertices: readonly (readonly number[])[];
  /** The directions in which the region has no end. */
  readonly rays: readonly (readonly number[])[];
  readonly constant: PointFunction;
  readonly gamma: PointFunction;
  readonly hasGamma: boolean;
  readonly terms: readonly FloatTerm[];
  /** The points of its terms that are constant on the region, or on the wall of a strict condition. */
  readonly landmarks: readonly number[];
}

/** A FunctionShape with its constants evaluated. */
export interface FloatShape extends Pick<ExactShape, "pieces" | "monotone" | "curvature"> {
  readonly end: number;
  readonly range: readonly [number, number];
  readonly tail?: number | "free";
  readonly pinned: readonly (readonly [number, number])[];
}

export interface FloatForm {
  readonly parameters: readonly string[];
  readonly shape: FloatShape;
  readonly regions: readonly FloatRegion[];
}

/** c₀ + c₁x₁ + c₂x₂ + … */
export function affineAt(affine: readonly number[], x: readonly number[]): number {
  let value = affine[0] ?? 0;
  for (let i = 1; i < affine.length; i++) value += affine[i] * x[i - 1];
  return value;
}

/** An exact expression as a floating-point function. */
export function floatFunction(expression: Expression): PointFunction {
  const exponents = new Map(expression.map(({ exponent }) => [affineKey(exponent), exponent]));
  const groups = [...exponents].map(([key, exponent]) => ({
    exponent: exponent.map(toNumber),
    terms: expression.flatMap((s) =>
      affineKey(s.exponent) === key ? { c: toNumber(s.coefficient), of: s.factors } : [],
    ),
  }));
  return (x) => {
    let sum = 0;
    for (const { exponent, terms } of groups) {
      let polynomial = 0;
      for (const term of terms) {
        let value = term.c;
        for (let k = 0; k < term.of.length; k++) value *= x[term.of[k] - 1];
        polynomial += value;
      }
      sum += exponent.length > 0 ? polynomial * exp(affineAt(exponent, x)) : polynomial;
    }
    return sum;
  };
}

function floatRegion({ case: index, polyhedron: closure, slack }: Region, inset: boolean): FloatRegion {
  const floats = (a: Affine): number[] => closure[0].at.map((_, i) => (a[i] ? toNumber(a[i]) : 0));
  const open = walls(closure).filter(({ strict }) => strict);
  const inner = open.reduce((part, { affine }) => clip(part, atLeastZero(minus(affine, [of(1, 1e10)]))), closure);
  const polyhedron = inset && inner.length > 0 ? inner : closure;
  const constantOn = (face: Polyhedron, point: Affine): number[] => {
    const [v, height] = [face.findIndex(isVertex), heights(face, point)];
    const moves = face.some(({ at }, k) => height[k] * face[v].at[0] !== height[v] * at[0]);
    return moves ? [] : [affineAt(floats(point), coordinates(face[v]))];
  };
  const faces = [closure, ...open.map((wall) => closure.filter(({ tight }) => tight.includes(wall)))];
  const coefficientOf = (kind: string): PointFunction =>
    floatFunction(slack.find(({ atom }) => atom.kind === kind)?.coefficient ?? []);
  return {
    case: index,
    conditions: walls(polyhedron).map(({ affine }) => floats(affine)),
    vertices: polyhedron.filter(isVertex).map(coordinates),
    rays: polyhedron.filter((generator) => !isVertex(generator)).map(coordinates),
    constant: coefficientOf("one"),
    gamma: coefficientOf("gamma"),
    hasGamma: slack.some(({ atom }) => atom.kind === "gamma"),
    terms: slack.flatMap(({ atom: { kind, power, rate, point }, coefficient }) =>
      kind === "value" || kind === "moment"
        ? [{ kind, power, rate: toNumber(rate), point: floats(point), coefficient: floatFunction(coefficient) }]
        : [],
    ),
    landmarks: faces.flatMap((face) => slack.flatMap(({ atom }) => constantOn(face, atom.point))),
  };
}

/**
 * Checks a statement, and gives its normal form in floating point. A step function may jump on the wall of a strict
 * condition, where the case does not apply. With `inset`, its regions stop 1e-10 short of such walls.
 */
export function floatForm(inequality: Inequality, inset = false): FloatForm {
  const { parameters, shape, regions } = normalForm(inequality);
  const { end, range, tail, pinned } = shape;
  const value = (constant: Expression): number => floatFunction(constant)([]);
  return {
    parameters,
    shape: {
      ...shape,
      end: toNumber(end),
      range: [range[0] ? value(range[0]) : -Infinity, range[1] ? value(range[1]) : Infinity],
      tail: typeof tail === "object" ? value(tail) : tail,
      pinned: pinned.map(([x, y]) => [toNumber(x), value(y)]),
    },
    regions: regions.map((region) => floatRegion(region, inset && shape.pieces === "step")),
  };
}

/** The slack on one region, for a given f and Γ. */
export function regionSlack(region: FloatRegion, f: PiecewiseFunction, gamma: number): PointFunction {
  const atoms = region.terms.map(({ kind, power, rate }) =>
    kind === "value" ? piecewiseAt(f) : momentOf(f, power, rate),
  );
  const { terms } = region;
  return (x) => {
    let sum = region.constant(x) + gamma * region.gamma(x);
    for (let i = 0; i < terms.length; i++) sum += terms[i].coefficient(x) * atoms[i](affineAt(terms[i].point, x));
    return sum;
  };
}
