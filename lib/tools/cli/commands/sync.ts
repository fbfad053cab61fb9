import { type Command, Option } from "commander";
import { interruptible } from "../../interrupt";
import type { Side } from "../../notebook/pairs";
import { timeoutOption } from "../notebook-flags";
import { withProgress } from "../output";

export function register(program: Command): void {
  const keep = new Option("--keep <side>", "the file that wins where both have changed");
  program
    .command("sync")
    .description("bring each .md / .ipynb pair into step, and refresh its outputs")
    .argument("[notebook...]", "either file of a pair, or folders (default: those here, or in notebooks/)")
    .option("--check", "write nothing, and fail if a pair is out of step or its outputs are stale")
    .addOption(keep.choices(["md", "ipynb"]).conflicts("check"))
    .addOption(timeoutOption())
    .action(async (places: string[], flags: { check?: boolean; keep?: Side; timeout: number }) => {
      const { checkPairs, syncPairs } = await import("../../notebook/sync.js");
      const lines: string[] = [];
      const report = (line: string): number => lines.push(line);
      const warn = (line: string): void => console.error(`warning: ${line}`);
      const run = flags.check ? checkPairs : syncPairs;
      // What was written is told after the progress bar has gone, and even if a cell then failed.
      await interruptible((signal) =>
        withProgress((progress) => run(places, { ...flags, signal, progress, report, warn })).finally(() =>
          lines.forEach((line) => console.log(line)),
        ),
      );
    });
}
