import fs from "node:fs";
import v8 from "node:v8";
import type { Command } from "commander";
import { within, type Inequality } from "../../../prover/language/statement";
import { borrowedLabel, BUILT_INS, scriptInequality } from "../../../prover/language/built-ins";
import { scriptRatio } from "../../../prover/solve/script";
import { bestRatio, type RatioSolution } from "../../../prover/solve/solve";
import { floatForm } from "../../../prover/language/float-form";
import { checkInteger, InputError } from "../../../numerics/errors";
import { isModulePath, loadModule } from "../../load-module";
import { writeWhole } from "../../write-whole";
import { numberFlag } from "../flags";
import { printJson, withProgress } from "../output";
import { proofReport, scriptReport, searchedReport, shortfallReport } from "../ratio-report";

interface Flags {
  readonly grid?: number;
  readonly maxLoad?: number;
  readonly pGrid?: number;
  readonly certificate?: string;
  readonly json?: boolean;
}

const NAMES = BUILT_INS.map(({ inequality }) => inequality.name).join(", ");

async function statementOf(source: string, out?: string): Promise<{ inequality: Inequality; grid?: number }> {
  const builtIn = BUILT_INS.find(({ inequality }) => inequality.name === source);
  if (builtIn) return builtIn;
  if (!isModulePath(source)) {
    throw new InputError(`${JSON.stringify(source)} is neither a .ts, .js, .cjs or .mjs file nor one of ${NAMES}`);
  }
  const inequality = (await loadModule(source)) as Inequality;
  if (out && fs.existsSync(out) && fs.realpathSync(out) === fs.realpathSync(source)) {
    throw new InputError(`--certificate would overwrite ${source}`);
  }
  within(source, () => floatForm(inequality));
  return { inequality };
}

async function writeCertificate(inequality: Inequality, { f, gamma }: RatioSolution, file: string): Promise<string> {
  const { certify } = await import("../../../prover/solve/certify.js");
  const { certificateText } = await import("../../../prover/verify/format.js");
  const certificate = certify(inequality, f, gamma);
  writeWhole(file, certificateText(certificate));
  return certificate.gamma;
}

/**
 * A small LP is solved sooner than V8 can optimise the code that solves it, and Node waits for that compiler before it
 * exits. So WebAssembly is optimised only once it is very hot, and in a `brief` run JavaScript is not optimised at all.
 */
function spareTheCompiler(brief: boolean): void {
  v8.setFlagsFromString("--wasm-tiering-budget=1000000000");
  if (brief) v8.setFlagsFromString("--no-opt");
}

async function run(source: string, { grid, maxLoad, pGrid, certificate: file, json }: Flags): Promise<void> {
  if (file === "-" || file === "") throw new InputError("--certificate needs the name of a file");
  const { inequality, grid: usual } = await statementOf(source, file);
  const isScript = inequality === scriptInequality && !isModulePath(source);
  if (!isScript && (maxLoad ?? pGrid) !== undefined)
    throw new InputError("--max-load and --p-grid are only for script");
  if (file !== undefined && grid !== undefined && !isScript) {
    const { MOST_KNOTS } = await import("../../../prover/verify/format.js");
    checkInteger("with --certificate, --grid", grid, 1, MOST_KNOTS - 1);
  }
  spareTheCompiler(isScript && file === undefined && (grid ?? 0) <= 1000);
  const solution = await withProgress<RatioSolution & { report: string[] }>(async (progress) => {
    if (isScript) {
      const found = await scriptRatio({ grid, maxLoad, pGrid, progress });
      return { ...found, report: scriptReport(found) };
    }
    const found = await bestRatio(inequality, { grid: grid ?? usual, progress });
    return { ...found, report: searchedReport(inequality, found) };
  });
  const { report, ...result } = solution;
  let certificate: { gamma: string; file: string } | undefined;
  if (file !== undefined) {
    // The script's step function fails between its grid points, so what is certified is the best f on the continuum.
    const proved = isScript ? await bestRatio(inequality, { grid: usual }) : solution;
    certificate = { gamma: await writeCertificate(inequality, proved, file), file };
    report.push(...shortfallReport(proved, certificate.gamma));
  }
  const { name } = inequality;
  // A built-in's description says which ratio follows from it, and that is not true of an altered copy.
  const inherited = BUILT_INS.some((builtIn) => builtIn.inequality.description === inequality.description);
  const description = (inherited && borrowedLabel(inequality)) || inequality.description;
  if (json) printJson({ name, certified: certificate ? Number(certificate.gamma) : null, description, ...result });
  else console.log([...report, proofReport(description, certificate)].join("\n\n"));
}

export function register(program: Command): void {
  program
    .command("ratio")
    .description("find the best f and Γ for an inequality, and certify them")
    .argument("<inequality>", `a .ts, .js, .cjs or .mjs module that exports one, or one of ${NAMES}`)
    .option("--grid <M>", "the number of pieces of f (default: 100 for a module, 120 for script)", numberFlag)
    .option("--certificate <OUT>", "prove the inequality for all real parameters, and write the certificate")
    .option("--max-load <L>", "script only: loads run from 0 to L (default: 3)", numberFlag)
    .option("--p-grid <N>", "script only: the number of evenly spaced values of p (default: 9)", numberFlag)
    .option("--json", "print one JSON value")
    .action(run);
}
