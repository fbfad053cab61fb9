// The claim of a certificate, for people. Each formula is printed from its parsed tree and never copied from the file,
// so that it reads as what was proved: "2e-1" comes out as 0.2, and "1 / 2*x" as (1/2) * x.
import { fromDecimal } from "../../numerics/rational";
import type { Constant } from "../language/statement";
import { parseConditions, parseFormula, type Formula } from "../language/syntax";
import type { Certificate } from "./format";

/** A number in plain digits, with no exponent. */
function decimal(text: string): string {
  const [mantissa, exponent = 0] = text.split(/e/i);
  const places = Math.max(0, (mantissa.split(".")[1] ?? "").length - Number(exponent));
  const { n, d } = fromDecimal(text);
  const digits = String((n * 10n ** BigInt(places)) / d).padStart(places + 1, "0");
  return places > 0 ? `${digits.slice(0, -places)}.${digits.slice(-places)}` : digits;
}

/** The formula, in brackets if it is one of the kinds `loose`. The names that it uses are added to `used`. */
function print(node: Formula, used: Set<string>, loose: readonly string[] = []): string {
  const part = (formula: Formula, ...kinds: string[]): string => print(formula, used, kinds);
  if (loose.includes(node.kind)) return `(${part(node)})`;
  switch (node.kind) {
    case "number":
      return decimal(node.text);
    case "name":
      used.add(node.name);
      return node.name;
    case "+":
    case "-":
      if (node.kind === "-" && node.left.kind === "number" && node.left.text === "0")
        return `-${part(node.right, "+", "-", "power")}`;
      return `${part(node.left)} ${node.kind} ${part(node.right, "+", "-")}`;
    case "*":
    case "/": {
      const [left, right] = [part(node.left, "+", "-", "/"), part(node.right, "+", "-", "*", "/")];
      return node.kind === "/" && !/[ (]/.test(left + right) ? `${left}/${right}` : `${left} ${node.kind} ${right}`;
    }
    case "power":
      return `${part(node.base, "+", "-", "*", "/", "power")} ** ${node.exponent}`;
    case "exp":
    case "f":
      return `${node.kind}(${part(node.argument)})`;
    case "max":
    case "min":
      return `${node.kind}(${part(node.left)}, ${part(node.right)})`;
    case "integral":
      return `integral(${part(node.body)}, ${node.name}, ${part(node.from)}, ${part(node.to)})`;
  }
}

/** What a well-formed certificate claims, in words and formulas: everything that the claim depends on, and no more. */
export function describeClaim({ inequality, gamma, f }: Certificate): string {
  const used = new Set<string>();
  const formula = (text: Constant): string => print(parseFormula(String(text)), used);
  const comparisons = (text: string): string =>
    parseConditions(text)
      .map(({ left, operator, right }) => `${print(left, used)} ${operator} ${print(right, used)}`)
      .join(" && ");

  const where = inequality.where ? ` with ${comparisons(inequality.where)}` : "";
  const cases = inequality.cases.map(
    ({ when, holds }) => `• ${when ? `if ${comparisons(when)}, then ` : ""}${comparisons(holds)}`,
  );
  // A definition uses only those before it, so one pass from the last finds all that matter.
  const definitions = Object.entries(inequality.definitions ?? {})
    .reverse()
    .flatMap(([name, text]) => (used.has(name) ? `where ${name} = ${formula(text)}` : []));
  const box = Object.entries(inequality.parameters).map(
    ([name, [low, high]]) => `${name} in [${formula(low)}, ${String(high) === "Infinity" ? "∞)" : `${formula(high)}]`}`,
  );
  const { pieces, monotone, curvature, range, tail, pinned = [] } = inequality.f;
  const end = formula(inequality.f.end);
  const kind = pieces === "step" ? "a left-continuous step function" : "piecewise linear";
  const shape = [
    monotone && (monotone === "increasing" ? "non-decreasing" : "non-increasing"),
    curvature && `${curvature} on ${tail === undefined ? `[0, ${end}]` : "[0, ∞)"}`,
    range && `within [${range.map(formula).join(", ")}]`,
    ...pinned.map(([x, y]) => `equal to ${formula(y)} at ${formula(x)}`),
    tail !== undefined && `${tail === "free" ? "constant" : `equal to ${formula(tail)}`} from ${end} on`,
  ].filter(Boolean);
  const lines = [
    `For gamma = ${formula(gamma)} and all real ${box.join(", ")}${where}:`,
    ...cases,
    ...definitions.reverse(),
    ...(used.has("gamma") ? [] : ["No case involves gamma, so nothing is claimed of it."]),
    `The certificate's f is ${kind} on [0, ${end}], with ${f.knots.length} knots.`,
    ...(shape.length > 0 ? [`It is ${shape.join(", ")}.`] : []),
  ];
  // Many fonts draw ν as v, and a statement may well use both.
  return lines.join("\n").replaceAll("ν", "⟨nu⟩");
}
