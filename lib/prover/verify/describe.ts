import type { Certificate } from "./format";

/** What a certificate claims, in words and in its own formulas. Everything that the claim depends on is in it. */
export function describeClaim({ inequality, gamma, f }: Certificate): string {
  const { end, pieces, monotone, curvature, range, tail, pinned = [] } = inequality.f;
  const box = Object.entries(inequality.parameters).map(
    ([name, [low, high]]) => `${name} in [${low}, ${String(high) === "Infinity" ? "∞)" : `${high}]`}`,
  );
  const kind = pieces === "step" ? "a left-continuous step function" : "piecewise linear";
  const shape = [
    monotone && (monotone === "increasing" ? "non-decreasing" : "non-increasing"),
    curvature && `${curvature} on ${tail === undefined ? `[0, ${end}]` : "[0, ∞)"}`,
    range && `within [${range[0]}, ${range[1]}]`,
    ...pinned.map(([x, y]) => `equal to ${y} at ${x}`),
    tail !== undefined && `${tail === "free" ? "constant" : `equal to ${tail}`} from ${end} on`,
  ].filter(Boolean);
  const lines = [
    `For gamma = ${gamma} and all real ${box.join(", ")}${inequality.where ? ` with ${inequality.where}` : ""}:`,
    ...inequality.cases.map(({ when, holds }) => `• ${when ? `if ${when}, then ` : ""}${holds}`),
    ...Object.entries(inequality.definitions ?? {}).map(([name, text]) => `where ${name} = ${text}`),
    `The certificate's f is ${kind} on [0, ${end}], with ${f.knots.length} knots.`,
    ...(shape.length > 0 ? [`It is ${shape.join(", ")}.`] : []),
  ];
  return lines.map((line) => line.replace(/\s+/g, " ")).join("\n");
}
