import fs from "node:fs";
import { InvalidArgumentError, type Command } from "commander";
import { ALGORITHM_NAMES } from "../../../algorithms/catalogue";
import { LIMITS } from "../../../algorithms/limits";
import { resolveRuns, type RunOptions } from "../../../algorithms/simulate";
import { quickOpt } from "../../../lp/bounds";
import { checkInteger } from "../../../numerics/errors";
import { isModulePath } from "../../load-module";
import { numberFlag } from "../flags";
import { instanceFlags, loadInstance, type InstanceFlags } from "../instance-flags";
import { printJson, withProgress } from "../output";
import { makeReport, reportText } from "../simulation/report";
import { runJob, type Job } from "../simulation/threads";

type Flags = InstanceFlags &
  RunOptions & { algorithm?: string[]; threads: number; exact?: boolean; opt: boolean; json?: boolean };

/** The exit status of a process that Ctrl-C stopped. */
const INTERRUPTED = 130;

function algorithmsFlag(text: string, earlier: string[] = []): string[] {
  const names = (fs.existsSync(text) ? [text] : text.split(",").map((name) => name.trim())).flatMap((name) =>
    name === "all" ? ALGORITHM_NAMES : [name],
  );
  if (names.every((name) => isModulePath(name) || ALGORITHM_NAMES.some((known) => known === name)))
    return [...earlier, ...names];
  throw new InvalidArgumentError(`It must be ${ALGORITHM_NAMES.join(", ")}, all, or a .ts or .js file.`);
}

async function simulate(file: string, flags: Flags): Promise<void> {
  const range = flags.exact ? "exact" : resolveRuns(flags);
  const threads = checkInteger("threads", flags.threads, 1, LIMITS.threads);
  const instance = await loadInstance(file, flags);
  const job: Job = { graph: instance, algorithms: flags.algorithm ?? ["balance"], range };
  const { rewards, interrupted } = await withProgress((progress) => runJob(job, threads, progress));
  if (interrupted) {
    process.exitCode = INTERRUPTED;
    console.error(`interrupted: ${rewards[0].length} runs were finished`);
    if (rewards[0].length === 0) return;
  }
  // From here Ctrl-C would lose the runs, and OPT takes a few seconds at most.
  process.once("SIGINT", () => undefined);
  const skipped = { value: null, reason: interrupted ? "the command was interrupted" : "--no-opt was given" };
  const report = makeReport(job, rewards, flags.opt && !interrupted ? await quickOpt(instance) : skipped);
  if (flags.json) printJson(report);
  else console.log(reportText(report));
}

export function register(program: Command): void {
  const command = program
    .command("simulate")
    .description("estimate the expected reward of online algorithms on an instance");
  instanceFlags(command)
    .option(
      "--algorithm <names>",
      `${ALGORITHM_NAMES.join(", ")}, all, or your own .ts or .js file; several, with commas, are compared (default: balance)`,
      algorithmsFlag,
    )
    .option("--runs <count>", "the number of runs (default: 1000)", numberFlag)
    .option("--seed <seed>", "any text; run i depends only on the seed and i (default: 1)")
    .option(
      "--first-run <number>",
      "the number of the first run, to share runs among machines (default: 0)",
      numberFlag,
    )
    .option("--threads <count>", "the result is the same for any number", numberFlag, 1)
    .option("--exact", "compute the true expectation instead, on a small instance")
    .option("--no-opt", "leave out OPT and the ratio")
    .option("--json", "print JSON")
    .action(simulate);
}
