#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { CheckError, InputError } from "../../numerics/errors";
import { PACKAGE_NAME, packageVersion } from "../package/location";

/** Each name is a file in ./commands that exports `register(program)`. */
const COMMANDS = "book claims sync kernel init figures generate simulate bound ratio verify".split(" ");

async function main(args: readonly string[]): Promise<void> {
  const program = new Command(PACKAGE_NAME)
    .description("Online matching with stochastic rewards: the executable book and its tools")
    .version(packageVersion())
    .exitOverride();
  // Only the command asked for is loaded, so that none pays for another's dependencies.
  for (const name of COMMANDS.includes(args[0]) ? [args[0]] : COMMANDS) {
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    require(`./commands/${name}`).register(program);
  }
  await program.parseAsync(args, { from: "user" });
}

function exitCode(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const fromFileSystem = error instanceof Error && "syscall" in error;
  if (!(error instanceof InputError || error instanceof CheckError || fromFileSystem)) throw error;
  console.error(`error: ${error.message}`);
  return error instanceof CheckError ? 1 : 2;
}

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
  process.exit();
});

main(process.argv.slice(2)).catch((error: unknown) => {
  process.exitCode = exitCode(error);
});
