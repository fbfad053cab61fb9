import { Option } from "commander";
import { numberFlag } from "./flags";

/** The `--timeout` of every command that executes notebooks. */
export function timeoutOption(): Option {
  return new Option("--timeout <seconds>", "the time that one cell may take").argParser(numberFlag).default(120);
}
