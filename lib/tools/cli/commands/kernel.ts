import type { Command } from "commander";
import { installKernel } from "../../kernel/kernelspec";

export function register(program: Command): void {
  program
    .command("kernel")
    .description("manage the Jupyter kernel")
    .command("install")
    .description("register the kernel with Jupyter, for this user; it needs no Python")
    .option("--prefix <dir>", "register it under this folder instead, such as a virtual environment")
    .action(({ prefix }) => console.log(`Installed the kernel in ${installKernel(prefix)}`));
}
