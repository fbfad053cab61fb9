import fs from "node:fs";
import v8 from "node:v8";
import type { Command } from "commander";
import { within, type Inequality } from "../../../prover/language/statement";
import { borrowedLabel, BUILT_INS, scriptInequality } from "../../../prover/language/built-ins";
import { defaultGrid, missedPoints } from "../../../prover/solve/grid";
import { SCRIPT_GRID, scriptRatio } from "../../../prover/solve/script";
import { bestRatio, type RatioSolution } from "../../../prover/solve/solve";
import { floatForm } from "../../../prover/language/float-form";
import { checkInteger, checkPositive, InputError } from "../../../numerics/errors";
import { isModulePath, loadModule } from "../../load-module";
import { writeWhole } from "../../write-whole";
import { numberFlag } from "../flags";
import { printJson, withProgress, type Progress } from "../output";
import { gridWarnings, proofReport, scriptReport, searchedReport, shortfallReport } from "../ratio-report";

interface Flags {
  readonly grid?: number;
  readonly maxLoad?: number;
  readonly pGrid?: number;
  readonly certificate?: string;
  readonly seconds: number;
  readonly json?: boolean;
}

const NAMES = BUILT_INS.map(({ inequality }) => inequality.name).join(", ");

async function statementOf(source: string, out?: string): Promise<{ inequality: Inequality; grid: number }> {
  const builtIn = BUILT_INS.find(({ inequality }) => inequality.name === source);
  if (builtIn) return builtIn;
  if (!isModulePath(source)) {
    throw new InputError(`${JSON.stringify(source)} is neither a .ts, .js, .cjs or .mjs file nor one of ${NAMES}`);
  }
  const inequality = (await loadModule(source)) as Inequality;
  if (out && fs.existsSync(out) && fs.realpathSync(out) === fs.realpathSync(source)) {
    throw new InputError(`--certificate would overwrite ${source}`);
  }
  return { inequality, grid: defaultGrid(within(source, () => floatForm(inequality))) };
}

/** The seconds between two lines of progress, where there is no terminal to show a bar. */
const LOG_SECONDS = 5;

const left = (seconds: number): number => Math.max(1e-3, seconds - process.uptime());
const spent = (seconds: number): string => `${Math.round(process.uptime())} s of at most ${seconds} s`;

/** Certifies a solution in what is left of the time, writes the file, and returns the certified Γ. */
async function prove(
  inequality: Inequality,
  { f, gamma }: RatioSolution,
  file: string,
  limit: number,
): Promise<string> {
  const { certify } = await import("../../../prover/solve/certify.js");
  const { certificateText } = await import("../../../prover/verify/format.js");
  const certificate = await withProgress((show) => {
    const progress = (): void => show(process.uptime(), limit, `certifying: ${spent(limit)}`);
    return certify(inequality, f, gamma, { seconds: left(limit), progress });
  }, LOG_SECONDS);
  writeWhole(file, certificateText(certificate));
  return certificate.gamma;
}

/**
 * A small LP is solved sooner than V8 can optimise the code that solves it, and Node waits for that compiler before it
 * exits. So WebAssembly is optimised only once it is very hot, array methods are not inlined, and in a `brief` run
 * JavaScript is not optimised at all.
 */
function spareTheCompiler(brief: boolean): void {
  v8.setFlagsFromString("--wasm-tiering-budget=1000000000");
  v8.setFlagsFromString(brief ? "--no-opt" : "--no-turbo-inline-array-builtins");
}

async function run(source: string, { grid, maxLoad, pGrid, certificate: file, seconds, json }: Flags): Promise<void> {
  if (file === "-" || file === "") throw new InputError("--certificate needs the name of a file");
  checkPositive("--seconds", seconds);
  const { inequality, grid: usual } = await statementOf(source, file);
  const isScript = inequality === scriptInequality && !isModulePath(source);
  if (!isScript && (maxLoad ?? pGrid) !== undefined)
    throw new InputError("--max-load and --p-grid are only for script");
  if (file !== undefined && grid !== undefined && !isScript) {
    const { MOST_KNOTS } = await import("../../../prover/verify/format.js");
    checkInteger("with --certificate, --grid", grid, 1, MOST_KNOTS - 1);
  }
  spareTheCompiler(isScript && file === undefined && (grid ?? 0) <= 1000);
  const wanted = grid ?? (isScript ? SCRIPT_GRID : usual);
  const { report, ...solution } = await withProgress<RatioSolution & { report: string[] }>(async (show) => {
    const progress: Progress = (done, total) => show(done, total, `solving for ${wanted} pieces: ${spent(seconds)}`);
    // Half of the time is kept for the certificate.
    const options = { grid: wanted, seconds: left(seconds) / (file ? 2 : 1), progress };
    if (isScript) {
      const found = await scriptRatio({ ...options, maxLoad, pGrid });
      return { ...found, report: scriptReport(found) };
    }
    const found = await bestRatio(inequality, options);
    return { ...found, report: searchedReport(inequality, found) };
  }, LOG_SECONDS);
  const pieces = solution.f.knots.length - 1;
  const warnings = gridWarnings(
    wanted,
    pieces,
    isModulePath(source) ? missedPoints(floatForm(inequality), pieces) : [],
    usual,
  );
  if (!json) console.log(`${report.join("\n\n")}\n`);
  for (const warning of warnings) console.error(`warning: ${warning}`);
  if (pieces < wanted) process.exitCode = 1;

  const { name } = inequality;
  // A built-in's description says which ratio follows from it, and that is not true of an altered copy.
  const inherited = BUILT_INS.some((builtIn) => builtIn.inequality.description === inequality.description);
  const description = (inherited && borrowedLabel(inequality)) || inequality.description;
  let certified: number | null = null;
  try {
    if (file === undefined) return json ? undefined : console.log(proofReport(description));
    // The script's step function fails between its grid points, so what is certified is the best f on the continuum.
    const proved = isScript ? await bestRatio(inequality, { grid: usual, seconds: left(seconds) / 2 }) : solution;
    const gamma = await prove(inequality, proved, file, seconds);
    certified = Number(gamma);
    if (!json) console.log([...shortfallReport(proved, gamma), proofReport(description, { gamma, file })].join("\n\n"));
  } finally {
    // What the LP found is reported even if it could not be certified.
    if (json) printJson({ name, certified, description, ...solution, warnings });
  }
}

export function register(program: Command): void {
  program
    .command("ratio")
    .description("find the best f and Γ for an inequality, and certify them")
    .argument("<inequality>", `a .ts, .js, .cjs or .mjs module that exports one, or one of ${NAMES}`)
    .option("--grid <M>", "the number of pieces of f (default: chosen for the inequality)", numberFlag)
    .option("--certificate <OUT>", "prove the inequality for all real parameters, and write the certificate")
    .option("--seconds <s>", "stop after this long, with what is known", numberFlag, 120)
    .option("--max-load <L>", "script only: loads run from 0 to L (default: 3)", numberFlag)
    .option("--p-grid <N>", "script only: the number of evenly spaced values of p (default: 9)", numberFlag)
    .option("--json", "print one JSON value")
    .action(run);
}
