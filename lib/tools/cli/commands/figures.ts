import { type Command, Option } from "commander";
import { interruptible } from "../../interrupt";
import { IMAGE_FORMATS, type ImageFormat } from "../../site/export/render";
import { timeoutOption } from "../notebook-flags";
import { withProgress } from "../output";

export function register(program: Command): void {
  program
    .command("figures")
    .description("execute notebooks, and write each figure as an image, with its data as CSV; it needs a browser")
    .argument("[notebook...]", ".md or .ipynb files, or folders (default: those here, in notebooks/, or bundled)")
    .addOption(new Option("--format <format>", "the kind of image").choices(IMAGE_FORMATS).default("svg"))
    .option("--out <dir>", "the folder of the files", "_figures")
    .addOption(timeoutOption())
    .action(async (places: string[], flags: { format: ImageFormat; out: string; timeout: number }) => {
      const { exportFigures } = await import("../../site/export/export-figures.js");
      const names = await interruptible((signal) =>
        withProgress((progress) => exportFigures(places, { ...flags, signal, progress })),
      );
      console.log(`Wrote ${names.length} ${names.length === 1 ? "figure" : "figures"} to ${flags.out}.`);
    });
}
