import type { Command } from "commander";
import { initFolder } from "../../package/init";

export function register(program: Command): void {
  program
    .command("init")
    .description("copy the notebooks into a folder where they run and can be edited; nothing is overwritten")
    .argument("<dir>", "the folder, which is made if need be")
    .action((folder: string) => {
      const { copied, kept } = initFolder(folder);
      console.log(`Copied ${copied.length} files to ${folder}.`);
      if (kept.length > 0) console.log(`Left as they were: ${kept.join(", ")}.`);
      console.log("To run them in Jupyter, register the kernel once: stochastic-rewards kernel install");
    });
}
