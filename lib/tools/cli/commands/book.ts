import type { Command } from "commander";
import { interruptible } from "../../interrupt";
import { timeoutOption } from "../notebook-flags";
import { withProgress } from "../output";

export function register(program: Command): void {
  program
    .command("book")
    .description("execute notebooks on tslab, and write them as an HTML book")
    .argument("[notebook...]", ".md or .ipynb files, or folders (default: those here, in notebooks/, or bundled)")
    .option("--out <dir>", "the folder of the book", "_build")
    .addOption(timeoutOption())
    .action(async (places: string[], { out, timeout }: { out: string; timeout: number }) => {
      const { buildBook } = await import("../../site/build.js");
      const { page, warnings } = await interruptible((signal) =>
        withProgress((progress) => buildBook(places, { out, timeout, signal, progress })),
      );
      for (const warning of warnings) console.error(`warning: ${warning}`);
      console.log(`The book is written. Open ${page}`);
    });
}
