import type { Command } from "commander";
import { offlineBounds, type OfflineBounds } from "../../../lp/bounds";
import { instanceFlags, loadInstance, type InstanceFlags } from "../instance-flags";
import { printJson, withProgress } from "../output";

const BENCHMARKS = [
  ["matchingLp", "matching LP (OPT)"],
  ["configurationLp", "configuration LP"],
  ["stochasticOptimum", "stochastic optimum"],
] as const;

function describe(bounds: OfflineBounds, key: (typeof BENCHMARKS)[number][0]): string {
  const bracket = key !== "stochasticOptimum" && bounds[`${key}Bracket`];
  const instead = bracket ? `from ${bracket.lower} to ${bracket.upper}` : "out of reach";
  return `${bounds[key] ?? `${instead}: ${bounds.reasons[key]}`}`;
}

export function register(program: Command): void {
  instanceFlags(program.command("bound").description("compute the offline benchmarks of an instance"))
    .option("--json", "print one JSON value")
    .action(async (file: string, flags: InstanceFlags & { json?: boolean }) => {
      const instance = await loadInstance(file, flags);
      const bounds = await withProgress((progress) =>
        offlineBounds(instance, (step) => progress(step, BENCHMARKS.length, BENCHMARKS[step][1])),
      );
      if (flags.json) return printJson(bounds);
      for (const [key, label] of BENCHMARKS) console.log(`${label.padEnd(20)}${describe(bounds, key)}`);
    });
}
