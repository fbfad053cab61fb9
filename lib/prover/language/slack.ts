import { integrate, type RealFunction } from "../../numerics/calculus";
import { checkNumber, InputError } from "../../numerics/errors";
import { exp } from "./exp";
import { affineAt, floatForm, regionSlack, type PointFunction } from "./float-form";
import type { PiecewiseFunction } from "./piecewise";
import { pointText, type Inequality } from "./statement";
import { parseFormula, parseSlacks, type Formula } from "./syntax";

/** The slack of one case straight from its formula, by quadrature. It shares no algebra with the normal form. */
function quadratureSlack(inequality: Inequality, index: number, f: RealFunction, gamma: number): PointFunction {
  const definitions = new Map(
    Object.entries(inequality.definitions ?? {}).map(([name, text]) => [name, parseFormula(text)]),
  );
  const evaluate = (node: Formula, names: ReadonlyMap<string, number>): number => {
    const at = (part: Formula): number => evaluate(part, names);
    switch (node.kind) {
      case "number":
        return Number(node.text);
      case "name":
        return names.get(node.name) ?? at(definitions.get(node.name)!);
      case "+":
        return at(node.left) + at(node.right);
      case "-":
        return at(node.left) - at(node.right);
      case "*":
        return at(node.left) * at(node.right);
      case "/":
        return at(node.left) / at(node.right);
      case "max":
      case "min":
        return Math[node.kind](at(node.left), at(node.right));
      case "power":
        return at(node.base) ** node.exponent;
      case "exp":
        return exp(at(node.argument));
      case "f":
        return f(Math.max(0, at(node.argument))); // Only rounding can take the argument below 0.
      case "integral": {
        const inner = new Map(names);
        return integrate((t) => evaluate(node.body, inner.set(node.name, t)), at(node.from), at(node.to), 1e-11);
      }
    }
  };
  const slacks = parseSlacks(inequality.cases[index].holds);
  const parameters = Object.keys(inequality.parameters);
  return (x) => {
    const names = new Map([["e", Math.E], ["gamma", gamma], ...parameters.map((name, i) => [name, x[i]] as const)]);
    return Math.min(...slacks.map((slack) => evaluate(slack, names)));
  };
}

/**
 * The slack of the inequality, its larger side minus its smaller, as a function of the parameters, in floating point.
 * Where cases meet or overlap it is the least of theirs. A piecewise f is integrated in closed form, and any other
 * function by quadrature.
 */
export function slackOf(
  inequality: Inequality,
  f: PiecewiseFunction | RealFunction,
  gamma: number,
): (point: Readonly<Record<string, number>>) => number {
  checkNumber("gamma", gamma);
  const { parameters, regions } = floatForm(inequality);
  const slacks = regions.map((region) =>
    typeof f === "function" ? quadratureSlack(inequality, region.case, f, gamma) : regionSlack(region, f, gamma),
  );
  return (point) => {
    const x = parameters.map((name) => checkNumber(name, point[name]));
    const here = slacks.filter((_, i) => regions[i].conditions.every((condition) => affineAt(condition, x) >= -1e-12));
    if (here.length === 0)
      throw new InputError(`${pointText(parameters, x)} is outside the domain of ${inequality.name}`);
    return checkNumber(`the slack at ${pointText(parameters, x)}`, Math.min(...here.map((slack) => slack(x))));
  };
}
