import fs from "node:fs";
import { setImmediate } from "node:timers/promises";
import { InvalidArgumentError, type Command } from "commander";
import { ALGORITHM_NAMES } from "../../../algorithms/catalogue";
import { LIMITS } from "../../../algorithms/limits";
import { resolveRuns, type RunOptions } from "../../../algorithms/simulate";
import { quickOpt, type Opt } from "../../../lp/bounds";
import type { Instance } from "../../../model/instance";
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

/** Ctrl-C must not lose the runs. It ends the search for a bracket, which holds as it stands. */
function findOpt(instance: Instance): Promise<Opt> {
  let stopped = false;
  process.once("SIGINT", () => (stopped = true));
  return withProgress((progress) =>
    quickOpt(instance, async ({ lower, upper }) => {
      progress(lower, upper, `OPT is from ${lower} to ${upper}`);
      await setImmediate();
      return stopped;
    }),
  );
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
  const reason = interrupted ? "the command was interrupted" : "--no-opt was given";
  const opt = flags.opt && !interrupted ? await findOpt(instance) : { value: null, bracket: null, reason };
  const report = makeReport(job, rewards, opt);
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
