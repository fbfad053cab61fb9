import fs from "node:fs";
import { InputError } from "../numerics/errors";

/** Writes a file whole or not at all: the content goes to a temporary file beside it, which then takes its place. */
export function writeWhole(file: string, content: string | Uint8Array | Iterable<string>): void {
  const existing = fs.statSync(file, { throwIfNoEntry: false });
  if (existing && !existing.isFile()) throw new InputError(`cannot write ${file}: it is not a regular file`);
  const target = existing ? fs.realpathSync(file) : file;
  const temporary = `${target}.${process.pid}.tmp`;
  try {
    const descriptor = fs.openSync(temporary, "w", existing?.mode);
    try {
      const pieces = typeof content === "string" || content instanceof Uint8Array ? [content] : content;
      for (const piece of pieces) fs.writeFileSync(descriptor, piece);
    } finally {
      fs.closeSync(descriptor);
    }
    fs.renameSync(temporary, target);
  } catch (error) {
    if (fs.existsSync(temporary)) fs.unlinkSync(temporary);
    if (!(error instanceof Error && "syscall" in error)) throw error;
    throw new InputError(`cannot write ${file}: ${error.message.split(",")[0]}`);
  }
}
