import fs from "node:fs";
import type { Instance } from "../model/instance";
import { InputError } from "../numerics/errors";
import { parsePieces, type ParseOptions } from "./read";
import { decodePieces } from "./text";

/** How to read the file of an instance. */
export interface ReadOptions extends ParseOptions {
  /** The encoding of a file without a byte-order mark, if it is not UTF-8, UTF-16 or Windows-1252. */
  readonly encoding?: string;
  /** Hears how many of a file's bytes have been read. */
  readonly onProgress?: (done: number, total: number) => void;
}

const CHUNK_BYTES = 1 << 18;

/** Fills as much of the buffer as the file has left, waiting for a pipe that has nothing yet. */
function readFully(descriptor: number, buffer: Buffer): number {
  for (let length = 0; ;) {
    try {
      const read = fs.readSync(descriptor, buffer, length, buffer.length - length, null);
      length += read;
      if (read === 0 || length === buffer.length) return length;
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EOF") return length; // how Windows ends a pipe
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

function* chunksOf(descriptor: number, onProgress: ReadOptions["onProgress"]): Generator<Buffer> {
  const { size } = fs.fstatSync(descriptor);
  for (let done = 0, length = CHUNK_BYTES; length === CHUNK_BYTES;) {
    const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
    length = readFully(descriptor, buffer);
    if (size > 0) onProgress?.((done += length), size);
    if (length > 0) yield buffer.subarray(0, length);
  }
}

/** Reads an instance from a CSV, JSON or Matrix Market file, or from standard input if `path` is "-". */
export function readInstance(path: string, options: ReadOptions = {}): Instance {
  const file = path === "-" ? "stdin" : path;
  let descriptor = 0;
  try {
    if (path !== "-") descriptor = fs.openSync(path, "r");
    return parsePieces(file, decodePieces(chunksOf(descriptor, options.onProgress), options.encoding), options);
  } catch (error) {
    if (!(error instanceof Error && "syscall" in error)) throw error;
    throw new InputError(`cannot read ${file}: ${error.message.replace(/^\w+: |,.*/gs, "")}`);
  } finally {
    if (descriptor !== 0) fs.closeSync(descriptor);
  }
}
