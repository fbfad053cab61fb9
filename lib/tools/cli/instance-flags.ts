import { InvalidArgumentError, Option, type Command } from "commander";
import { writtenNumber } from "../../files/numbers";
import { readInstance, type ReadOptions } from "../../files/open";
import { INSTANCE_FORMATS } from "../../files/read";
import type { Instance } from "../../model/instance";
import { numberFlag } from "./flags";
import { withProgress } from "./output";

/** The flags that say how to read an instance. */
export type InstanceFlags = Omit<ReadOptions, "onNote" | "onProgress">;

/** Parses a probability as a file may spell it. Its range is checked by the function that uses it. */
export function probabilityFlag(text: string): number {
  const value = writtenNumber(text);
  if (!Number.isFinite(value)) throw new InvalidArgumentError("It must be a number such as 0.05, 5% or 1/20.");
  return value;
}

/** Gives a command the argument <file> and the flags for reading it. */
export function instanceFlags(command: Command): Command {
  return command
    .argument("<file>", "an instance as CSV, JSON or Matrix Market; - reads standard input")
    .option("--p <probability>", "the probability of edges that have none in the file", probabilityFlag)
    .option("--columns <roles>", "the columns to read, by heading or position: online=user,offline=2,probability=3")
    .option("--divide-by <top>", "turn ratings into probabilities: divide by this number, or by their max", (text) =>
      text === "max" ? text : numberFlag(text),
    )
    .option("--merge-repeats", "keep the likeliest copy of a repeated edge")
    .option("--header", "the first row is a header, if the text does not tell")
    .option("--no-header", "the first row is an edge")
    .addOption(
      new Option("--format <format>", "the file's format, if its text does not tell").choices(INSTANCE_FORMATS),
    )
    .option("--encoding <name>", "the file's encoding, if not UTF-8, UTF-16 or Windows-1252");
}

/** Reads the instance that a command was given. Notes on what was left out go to stderr. */
export async function loadInstance(file: string, flags: InstanceFlags): Promise<Instance> {
  const notes: string[] = [];
  const read = (onProgress?: ReadOptions["onProgress"]): Instance =>
    readInstance(file, { ...flags, onProgress, onNote: (note) => notes.push(note) });
  const instance =
    file === "-" ? read() : await withProgress((progress) => read((done, total) => progress(done, total, "reading")));
  for (const note of notes) console.error(`note: ${note}`);
  return instance;
}
