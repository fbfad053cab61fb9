import { InvalidArgumentError } from "commander";

/** Parses a flag's value as a number. Its range is checked by the function that uses it. */
export function numberFlag(text: string): number {
  const value = Number(text);
  if (text.trim() === "" || !Number.isFinite(value)) throw new InvalidArgumentError("It must be a number.");
  return value;
}
