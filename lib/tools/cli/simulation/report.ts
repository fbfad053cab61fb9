import type { Opt } from "../../../lp/bounds";
import type { Bracket } from "../../../lp/configuration";
import { estimate } from "../../../numerics/statistics";
import { aligned } from "../table";
import type { Job } from "./threads";

/** A mean, whose spread is 0 if it is exact and null if it rests on a single run. */
interface Summary {
  readonly mean: number;
  readonly standardError: number | null;
  readonly variance: number | null;
}

interface Result extends Summary {
  readonly algorithm: string;
  readonly ratio: number | null;
  readonly ratioStandardError: number | null;
  /** The mean over each end of OPT's bracket. */
  readonly ratioBracket: Bracket | null;
  /** This algorithm's reward less the first one's, run by run; null for the first. */
  readonly difference: Summary | null;
}

/** What `simulate` prints. The first algorithm's result also stands at the top level. */
export interface Report extends Omit<Result, "difference"> {
  readonly opt: number | null;
  readonly optBracket: Bracket | null;
  readonly benchmark: "matchingLp";
  /** Why `opt` is null, if it is. */
  readonly optReason: string | null;
  readonly exact: boolean;
  readonly runs: number | null;
  readonly firstRun: number | null;
  readonly seed: string | null;
  readonly interrupted: boolean;
  readonly results: readonly Result[];
}

function summarise(rewards: Float64Array, exact: boolean): Summary {
  if (rewards.length === 1) return { mean: rewards[0], standardError: exact ? 0 : null, variance: null };
  const { mean, standardError, variance } = estimate(rewards);
  return { mean, standardError, variance };
}

/** The report on one or more finished runs. */
export function makeReport(job: Job, rewards: readonly Float64Array[], opt: Opt<Bracket | null>): Report {
  const { algorithms, range } = job;
  const exact = range === "exact";
  const overOpt = (x: number | null): number | null => (x !== null && opt.value ? x / opt.value : null);
  const results = algorithms.map((algorithm, a) => {
    const summary = summarise(rewards[a], exact);
    const { mean, standardError } = summary;
    const ratioBracket = opt.bracket?.lower
      ? { lower: mean / opt.bracket.upper, upper: mean / opt.bracket.lower }
      : null;
    return { algorithm, ...summary, ratio: overOpt(mean), ratioStandardError: overOpt(standardError), ratioBracket };
  });
  const difference = (a: number): Summary =>
    summarise(
      rewards[a].map((reward, i) => reward - rewards[0][i]),
      exact,
    );
  return {
    ...results[0],
    opt: opt.value,
    optBracket: opt.bracket,
    benchmark: "matchingLp",
    optReason: opt.reason,
    exact,
    runs: exact ? null : rewards[0].length,
    firstRun: exact ? null : range.firstRun,
    seed: exact ? null : String(range.seed),
    interrupted: !exact && rewards[0].length < range.runs,
    results: results.map((result, a) => ({ ...result, difference: a === 0 ? null : difference(a) })),
  };
}

/** A value down to the second digit of its standard error, or to ten digits if it has none. */
function withError(value: number | null, error: number | null): string {
  if (value === null) return "-";
  if (!error) return String(Number(value.toPrecision(10)));
  const decimals = Math.min(100, Math.max(0, 1 - Math.floor(Math.log10(error))));
  return `${value.toFixed(decimals)} ± ${error.toFixed(decimals)}`;
}

function ratioText({ ratio, ratioStandardError, ratioBracket, standardError }: Result, opt: Bracket | null): string {
  if (ratio !== null || !ratioBracket || !opt) return withError(ratio, ratioStandardError);
  const error = standardError && standardError / opt.lower;
  const [lower, upper] = [withError(ratioBracket.lower, error), withError(ratioBracket.upper, error)];
  return lower === upper ? upper : `${lower.split(" ")[0]} to ${upper}`;
}

/** The report as a table for the terminal. */
export function reportText({ results, opt, optBracket, optReason, runs, firstRun, seed }: Report): string {
  const rows = [
    [
      "algorithm",
      "expected reward",
      "ratio to OPT",
      results.length > 1 ? `difference from ${results[0].algorithm}` : "",
    ],
    ...results.map((result) => [
      result.algorithm,
      withError(result.mean, result.standardError),
      ratioText(result, optBracket),
      result.difference ? withError(result.difference.mean, result.difference.standardError) : "",
    ]),
  ];
  const instead = optBracket
    ? `proved to lie from ${optBracket.lower} to ${optBracket.upper}.`
    : `not given: ${optReason}`;
  return [
    ...aligned(rows, "   "),
    "",
    opt === null ? `OPT, the matching LP, is ${instead}` : `OPT = ${withError(opt, null)}, the matching LP.`,
    runs === null || firstRun === null
      ? `The ${opt === null ? "rewards" : "values"} are exact.`
      : `Runs ${firstRun} to ${firstRun + runs - 1} of seed ${seed}; ± is one standard error.`,
  ].join("\n");
}
