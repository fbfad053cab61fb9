import jsep from "jsep";
import { InputError } from "../../numerics/errors";
import { isFreeName, quote } from "./statement";

/** A parsed formula. It is data: nothing in it is ever run as code. */
export type Formula =
  | { readonly kind: "number"; readonly text: string }
  | { readonly kind: "name"; readonly name: string }
  | { readonly kind: "+" | "-" | "*" | "/" | "max" | "min"; readonly left: Formula; readonly right: Formula }
  | { readonly kind: "power"; readonly base: Formula; readonly exponent: number }
  | { readonly kind: "exp" | "f"; readonly argument: Formula }
  | {
      readonly kind: "integral";
      readonly body: Formula;
      readonly name: string;
      readonly from: Formula;
      readonly to: Formula;
    };

export interface Comparison {
  readonly left: Formula;
  readonly operator: string;
  readonly right: Formula;
}

type Node = jsep.CoreExpression;

const USAGE = new Map([
  ["exp", "exp(x)"],
  ["f", "f(x)"],
  ["max", "max(x, y)"],
  ["min", "min(x, y)"],
  ["integral", "integral(body, t, from, to)"],
]);

function parse<T>(text: string, convert: (tree: Node) => T): T {
  const stray = /[^\p{L}\p{N}_ \t\r\n.,()+\-*/<>=&]/u.exec(text)?.[0];
  if (stray) throw new InputError(stray === "^" ? "write a power as x ** 2" : `unexpected character ${quote(stray)}`);
  if (/(?<![<>=])=(?!=)/.test(text)) throw new InputError("a lone = is no comparison: write <=, == or >=");
  let tree: Node;
  try {
    tree = jsep(text) as Node;
  } catch (error) {
    throw new InputError((error as Error).message);
  }
  const result = convert(tree);
  // jsep takes a space for a comma, so max(2 x) would be max(2, x).
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  if (count(/,/g) < count(/(max|min)[\s)]*\(/g) + 3 * count(/integral[\s)]*\(/g))
    throw new InputError("a comma or a * is missing between two arguments");
  return result;
}

function call({ callee, arguments: nodes }: jsep.CallExpression): Formula {
  const kind = callee.type === "Identifier" ? String(callee.name) : "";
  const usage = USAGE.get(kind);
  if (!kind && callee.type !== "MemberExpression") throw new InputError("a * is missing before a bracket");
  if (!usage)
    throw new InputError(`unknown function ${kind || "with a dot"}: there are ${[...USAGE.keys()].join(", ")}`);
  if (nodes.length !== usage.split(",").length) throw new InputError(`${kind} is written ${usage}`);
  const [first, second, from, to] = nodes.map(formula);
  if (kind === "exp" || kind === "f") return { kind, argument: first };
  if (kind === "max" || kind === "min") return { kind, left: first, right: second };
  if (second.kind !== "name" || !isFreeName(second.name)) throw new InputError(`${kind} is written ${usage}`);
  return { kind: "integral", body: first, name: second.name, from, to };
}

function binary({ operator, left, right }: jsep.BinaryExpression): Formula {
  if (operator === "+" || operator === "-" || operator === "*" || operator === "/") {
    return { kind: operator, left: formula(left), right: formula(right) };
  }
  if (operator !== "**")
    throw new InputError(`${operator} is out of place (comparisons are joined by &&, not chained)`);
  if (left.type === "UnaryExpression") throw new InputError("-x ** k is ambiguous: write -(x ** k) or (0 - x) ** k");
  if (!/^\d$/.test(String(right.raw)))
    throw new InputError("the power in x ** k must be a digit; for e ** x write exp(x)");
  return { kind: "power", base: formula(left), exponent: Number(right.raw) };
}

function formula(expression: jsep.Expression): Formula {
  const node = expression as Node;
  if (node.type === "Literal" && typeof node.value === "number") return { kind: "number", text: node.raw };
  if (node.type === "Identifier") return { kind: "name", name: node.name };
  if (node.type === "CallExpression") return call(node);
  if (node.type === "BinaryExpression") return binary(node);
  if (node.type === "UnaryExpression" && (node.operator === "-" || node.operator === "+")) {
    return { kind: node.operator, left: { kind: "number", text: "0" }, right: formula(node.argument) };
  }
  throw new InputError("this is not one formula: is an operator such as * missing?");
}

function comparisons(node: Node): Comparison[] {
  if (node.type === "Compound") formula(node);
  if (node.type !== "BinaryExpression" || !["&&", "==", "<", "<=", ">", ">="].includes(node.operator)) {
    throw new InputError("expected a comparison, such as x >= y");
  }
  const { operator } = node;
  if (operator === "&&") return [node.left, node.right].flatMap((side) => comparisons(side as Node));
  return [{ left: formula(node.left), operator, right: formula(node.right) }];
}

/** The formulas that a comparison says are at least 0, or above 0: one, or for an equation two. */
export function excesses({ left, operator, right }: Comparison): Formula[] {
  const above: Formula = { kind: "-", left, right };
  const below: Formula = { kind: "-", left: right, right: left };
  return operator === "==" ? [above, below] : operator.startsWith(">") ? [above] : [below];
}

/** Parses a formula such as "1 - exp(-l)". */
export const parseFormula = (text: string): Formula => parse(text, formula);

/** Parses comparisons joined by &&. No text means no condition. */
export const parseConditions = (text?: string): Comparison[] => (text === undefined ? [] : parse(text, comparisons));

/** Parses "A >= B" or "B <= A" to the slack A − B, and "A == B" to both A − B and B − A. */
export function parseSlacks(text: string): Formula[] {
  const [first, ...others] = parseConditions(text);
  if (first.operator.length === 1 || others.length > 0)
    throw new InputError("a case holds one comparison, with >= or <=, or one equation, with ==");
  return excesses(first);
}
