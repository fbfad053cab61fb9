import { InputError } from "../../numerics/errors";
import * as Q from "../../numerics/rational";
import { minus, variable, type Affine } from "./affine";
import { exactConstant, expand, expandAffine, Kink, rationalConstant, scopeOf, spend, type Scope } from "./expand";
import type { Expression } from "./expression";
import type { LinearForm } from "./linear-form";
import { atLeastZero, clip, innerPoint, opposite, orthant, type Constraint, type Polyhedron } from "./polyhedron";
import { checkNewName, checkStatement, pointText, within, type FunctionShape, type Inequality } from "./statement";
import { excesses, parseConditions, parseFormula, parseSlacks, type Formula } from "./syntax";

/** A FunctionShape with its constants made exact. */
export interface ExactShape extends Pick<FunctionShape, "monotone" | "curvature"> {
  readonly end: Q.Rational;
  readonly pieces: "linear" | "step";
  /** The low and the high end, each absent if f has no bound on that side. */
  readonly range: readonly (Expression | undefined)[];
  readonly tail?: Expression | "free";
  readonly pinned: readonly (readonly [Q.Rational, Expression])[];
}

/** A convex part of a case, on which the inequality reads `slack` ≥ 0 with no max or min left. */
export interface Region {
  readonly case: number;
  readonly polyhedron: Polyhedron;
  readonly slack: LinearForm;
}

/** An inequality in the one form that the LP and the verifier both read. */
export interface NormalForm {
  readonly parameters: readonly string[];
  readonly shape: ExactShape;
  readonly regions: readonly Region[];
}

const NO_BOUNDS = ["-Infinity", "Infinity"] as const;

function exactShape(shape: FunctionShape): ExactShape {
  const { end, pieces = "linear", monotone, curvature, range = NO_BOUNDS, tail, pinned = [] } = shape;
  if (curvature && pieces === "step")
    throw new InputError(`f.curvature: a step function is ${curvature} only if it is constant; use linear pieces`);
  const last = within("f.end", () => rationalConstant(end));
  if (last.n <= 0n) throw new InputError("f.end must be above 0");
  const pins = within("f.pinned", () => pinned.map(([x, y]) => [rationalConstant(x), exactConstant(y)] as const));
  if (pins.some(([x]) => x.n < 0n || Q.less(last, x)))
    throw new InputError("f.pinned: each point must lie in [0, end]");
  return {
    end: last,
    pieces,
    monotone,
    curvature,
    range: within("f.range", () => range.map((y, i) => (String(y) === NO_BOUNDS[i] ? undefined : exactConstant(y)))),
    tail: tail === undefined || tail === "free" ? tail : within("f.tail", () => exactConstant(tail)),
    pinned: pins,
  };
}

function constraints(text: string | undefined, scope: Scope): Constraint[] {
  return parseConditions(text).flatMap((comparison) =>
    excesses(comparison).map((excess) => ({
      affine: expandAffine(excess, scope, "a condition"),
      strict: comparison.operator.length === 1,
    })),
  );
}

/** The part of the polyhedron that meets all the conditions. */
function meet(polyhedron: Polyhedron, conditions: readonly Constraint[], scope: Scope): Polyhedron {
  return conditions.reduce((part, condition) => {
    spend(scope, 1 + part.length ** 2 / 8);
    return clip(part, condition);
  }, polyhedron);
}

/** Throws unless every point of the domain meets the conditions of some case. */
function checkCover(domain: Polyhedron, cases: readonly Constraint[][], scope: Scope): void {
  let uncovered = [domain];
  for (const conditions of cases) {
    // A point escapes a case by meeting its first i conditions and failing the next.
    const escapes = conditions.map((failed, i) => [...conditions.slice(0, i), opposite(failed)]);
    uncovered = uncovered
      .flatMap((part) => escapes.map((way) => meet(part, way, scope)))
      .filter((part) => part.length > 0);
  }
  if (uncovered.length > 0) throw new InputError(`no case covers ${pointText(scope.names, innerPoint(uncovered[0]))}`);
}

/** Throws if the slack reads f outside its domain. */
function checkPoints({ polyhedron, slack }: Omit<Region, "case">, shape: ExactShape, scope: Scope): void {
  const demand = (margin: Affine, fault: string): void => {
    const outside = meet(polyhedron, [opposite(atLeastZero(margin))], scope);
    if (outside.length > 0)
      throw new InputError(`at ${pointText(scope.names, innerPoint(outside))} it needs f ${fault}`);
  };
  for (const { atom } of slack) {
    demand(atom.point, "below 0");
    if (!shape.tail) demand(minus([shape.end], atom.point), "beyond f.end: give f a tail");
  }
}

function smoothParts(formula: Formula, polyhedron: Polyhedron, scope: Scope): Omit<Region, "case">[] {
  try {
    return [{ polyhedron, slack: expand(formula, { ...scope, region: polyhedron }) }];
  } catch (kink) {
    if (!(kink instanceof Kink)) throw kink;
    const sides = [kink.affine, minus([], kink.affine)].map((side) => meet(polyhedron, [atLeastZero(side)], scope));
    return sides.flatMap((side) => smoothParts(formula, side, scope));
  }
}

/** Checks a statement and brings it to normal form. An InputError says what is wrong with it, and where. */
export function normalForm(inequality: Inequality): NormalForm {
  checkStatement(inequality, "inequality");
  return within(`inequality "${inequality.name}"`, () => {
    const parameters = Object.keys(inequality.parameters);
    const box = Object.entries(inequality.parameters).map(([name, [low, high]]) =>
      within(`parameters.${name}`, () => {
        if (String(low).includes("Infinity")) throw new InputError("the lower end must be finite");
        return [rationalConstant(low), String(high) === "Infinity" ? undefined : rationalConstant(high)] as const;
      }),
    );
    const names = [...parameters, ...Object.keys(inequality.definitions ?? {})];
    names.forEach((name, i) => checkNewName(name, names.slice(0, i)));
    const definitions = Object.entries(inequality.definitions ?? {}).map(([name, text]) => {
      const hasGamma = (formula: string): boolean => /\bgamma\b/.test(formula);
      if (/^(Γ|Gamma|GAMMA)$/.test(name) && !hasGamma(text) && inequality.cases.some(({ holds }) => hasGamma(holds)))
        throw new InputError(`definitions.${name}: the name would be read as gamma, which it is not`);
      return [name, within(`definitions.${name}`, () => parseFormula(text))] as const;
    });
    const scope = scopeOf(parameters, new Map(definitions));
    const shape = exactShape(inequality.f);

    const ceilings = box.flatMap(([, high], i) => (high ? [atLeastZero(minus([high], variable(i + 1)))] : []));
    const cuts = within("where", () => constraints(inequality.where, scope));
    const domain = meet(orthant(box.map(([low]) => low)), [...ceilings, ...cuts], scope);
    if (domain.length === 0) throw new InputError("the domain is empty: check the ranges of the parameters");
    const conditions = inequality.cases.map(({ when }, i) =>
      within(`cases[${i}].when`, () => constraints(when, scope)),
    );
    checkCover(domain, conditions, scope);

    const regions = inequality.cases.flatMap(({ holds }, i) => {
      const polyhedron = meet(domain, conditions[i], scope);
      if (polyhedron.length === 0) throw new InputError(`cases[${i}].when: no point of the domain meets it`);
      return within(`cases[${i}].holds`, () => {
        const parts = parseSlacks(holds).flatMap((slack) => smoothParts(slack, polyhedron, scope));
        for (const part of parts) checkPoints(part, shape, scope);
        return parts.map((part) => ({ case: i, ...part }));
      });
    });
    return { parameters, shape, regions };
  });
}
