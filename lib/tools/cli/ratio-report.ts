// The text that the command `ratio` prints.
import { piecewiseAt } from "../../prover/language/piecewise";
import { pointText, type Inequality } from "../../prover/language/statement";
import type { ScriptSolution } from "../../prover/solve/script";
import type { ParameterPoint } from "../../prover/solve/sites";
import { extrapolateRatio, type RatioSolution, type SearchedSolution } from "../../prover/solve/solve";
import { linspace, range, sum } from "../../numerics/arrays";
import { aligned } from "./table";

const short = (x: number): string => String(Number(x.toPrecision(6)));
const place = (at: ParameterPoint): string => pointText(Object.keys(at), Object.values(at).map(short).map(Number));
const section = (title: string, rows: string[][]): string => [title, ...aligned(rows, "  ")].join("\n  ");

function convergenceText({ convergence }: RatioSolution): string {
  const change = (i: number): string => (i ? (convergence[i].gamma - convergence[i - 1].gamma).toExponential(1) : "");
  const rows = convergence.map(({ grid, gamma }, i) => [String(grid), gamma.toFixed(10), change(i)]);
  return section("As the grid is refined", [["pieces", "Γ", "change"], ...rows]);
}

function functionText({ f }: RatioSolution, xs: readonly number[]): string {
  const at = piecewiseAt(f);
  return section("The best f", [["x", "f(x)"], ...xs.map((x) => [short(x), at(x).toFixed(6)])]);
}

/** Every heavy constraint on a line of its own, and the light ones in about ten runs, case by case. */
function tightText({ tight }: RatioSolution): string {
  const runs: (typeof tight)[number][][] = [];
  for (const constraint of [...tight].sort((a, b) => a.case - b.case)) {
    const last = runs.at(-1);
    const joins =
      last?.[0].case === constraint.case && tight.length > 12 && constraint.mass < 0.05 && last[0].mass < 0.05;
    if (joins && last.length < tight.length / 10) last.push(constraint);
    else runs.push([constraint]);
  }
  const rows = runs.map((run) => [
    `cases[${run[0].case}]`,
    sum(run.map(({ mass }) => mass)).toFixed(4),
    String(run.length),
    place(run[0].at),
    run.length > 1 ? place(run[run.length - 1].at) : "",
  ]);
  return section(`Tight constraints: ${tight.length}`, [["case", "dual mass", "count", "from", "to"], ...rows]);
}

/** The paragraphs for a solution that was searched between its grid points. */
export function searchedReport({ name, parameters }: Inequality, solution: SearchedSolution): string[] {
  const { gamma, f, added, worst } = solution;
  const end = f.knots[f.knots.length - 1];
  const endless = Object.keys(parameters).filter((key) => String(parameters[key][1]) === "Infinity");
  const reach = `\nThe search goes only about ${short(500 * end)} along ${endless.join(" and ")}; a certificate covers the rest.`;
  return [
    `${name}: Γ = ${gamma.toFixed(10)}, by a floating-point LP; f has ${f.knots.length - 1} ${f.pieces} pieces on ` +
      `[0, ${short(end)}].\nConstraints found violated between grid points, and added: ${added}.\n` +
      `The least slack found is ${worst.slack.toExponential(1)}, at ${place(worst.at)}.` +
      (endless.length > 0 ? reach : ""),
    convergenceText(solution),
    functionText(solution, linspace(0, end, 11)),
    tightText(solution),
  ];
}

/** The paragraphs for the LP of the post's script. */
export function scriptReport(solution: ScriptSolution): string[] {
  const { gamma, f, pairs, maxViolation, minSlack, convergence } = solution;
  const steps = f.values.length;
  const stride = Math.max(1, Math.floor(steps / 10));
  const samples = range(Math.ceil(steps / stride)).map((k) => f.knots[1 + k * stride]);
  const limit = `\nAs the steps shrink, Γ tends to about ${extrapolateRatio(convergence, 1).toFixed(4)}.`;
  return [
    `script: Γ = ${gamma.toFixed(10)}, by a floating-point LP; f has ${steps} steps on [0, ${f.knots[steps]}].\n` +
      `The inequality is imposed at ${pairs} pairs (l, p); the largest violation there is ` +
      `${maxViolation.toExponential(1)}.\nf(0) = ${f.values[0].toFixed(6)}, and 1 - f(0) = ${(1 - f.values[0]).toFixed(6)}.`,
    "This is the value of the post's script on its own grid, and not the value on the continuum.\n" +
      `The script's check finds a least slack of ${minSlack.slack.toExponential(6)}, at ${place(minSlack.at)}.\n` +
      "That check reads f one step later than the LP does, so it sees the slack just after a grid point." +
      (convergence.length > 1 ? limit : ""),
    convergenceText(solution),
    functionText(solution, samples),
    tightText(solution),
  ];
}

/** Warnings if the grid that was solved is coarser than the one `wanted`, or misses points that a step function needs. */
export function gridWarnings(wanted: number, solved: number, missed: readonly number[], usual: number): string[] {
  const late = `the time ran out, so f has ${solved} pieces and not ${wanted}. Raise --seconds, or lower --grid.`;
  const astray =
    `the ${solved} steps of f have no knot at ${missed.slice(0, 5).map(short).join(", ")}, where the statement reads f or ` +
    `integrates it to. That can change Γ: ${usual === wanted ? "choose a --grid that meets each such point" : `the default is --grid ${usual}`}.`;
  return [...(solved < wanted ? [late] : []), ...(missed.length > 0 ? [astray] : [])];
}

/** A warning if the f that the LP found was certified only for a clearly lower Γ. */
export function shortfallReport({ gamma }: RatioSolution, certified: string): string[] {
  if (gamma - Number(certified) <= 1e-5) return [];
  return [
    `Do not rely on the LP's Γ: its f is proved only for ${certified}. To see where it fails or is undecided,\n` +
      "raise gamma in the certificate and run verify.",
  ];
}

/** What has been proved, with the inequality and the competitive ratio kept apart. */
export function proofReport(description: string | undefined, certificate?: { gamma: string; file: string }): string {
  const inequality = certificate
    ? `certified for all real parameters with Γ = ${certificate.gamma}; the certificate is in ${certificate.file}.`
    : "not certified. Add --certificate OUT to prove it for all real parameters.";
  const ratio = "follows only if the lemma behind the inequality holds, which no certificate shows.";
  const note = description ? `\n${description.replace(/\p{C}/gu, " ")}` : "";
  return `The inequality is ${inequality}\nA competitive ratio ${ratio}${note}`;
}
