import fs from "node:fs";
import { checkProbability, InputError } from "../numerics/errors";
import type { Instance } from "../model/instance";
import { readCsv } from "./csv";
import { EdgeList } from "./edge-list";
import { readJson } from "./json";
import { readMatrixMarket } from "./matrix-market";
import { Source } from "./source";
import { decodePieces } from "./text";

export const INSTANCE_FORMATS = ["csv", "json", "mtx"] as const;

/** How to understand the text of an instance. */
export interface ParseOptions {
  /** The probability of edges for which the text gives none. It never overrides one that the text does give. */
  readonly p?: number;
  /** CSV or a plain edge list, JSON, or Matrix Market. By default the text itself tells. */
  readonly format?: (typeof INSTANCE_FORMATS)[number];
  /** Hears of all that was left out, such as a title or an unknown column. By default it goes to `console.warn`. */
  readonly onNote?: (note: string) => void;
}

/** How to read the file of an instance. */
export interface ReadOptions extends ParseOptions {
  /** The encoding of a file without a byte-order mark, if it is not UTF-8, UTF-16 or Windows-1252. */
  readonly encoding?: string;
  /** Hears how many of a file's bytes have been read. */
  readonly onProgress?: (done: number, total: number) => void;
}

const CHUNK_BYTES = 1 << 18;

function formatOf(file: string, head: string): ParseOptions["format"] {
  if (/^\s*(\{\s*(["}]|$)|\[\s*[[{])/.test(head) || (/^\s*[[{/]/.test(head) && /\.json$/i.test(file))) return "json";
  return /^\s*%%?\s*matrixmarket/i.test(head) || /\.mtx$/i.test(file) ? "mtx" : "csv";
}

function parse(file: string, pieces: Iterator<string>, { p, format, onNote = console.warn }: ParseOptions): Instance {
  if (format !== undefined && !INSTANCE_FORMATS.includes(format)) {
    throw new InputError(`format must be one of ${INSTANCE_FORMATS.join(", ")}, got ${JSON.stringify(format)}`);
  }
  const source = new Source(file, pieces);
  const edges = new EdgeList(source, p === undefined ? p : checkProbability("p", p));
  source.fill();
  if (source.ended && source.text.trim() === "") source.fail("the file is empty");
  const read = { csv: readCsv, json: readJson, mtx: readMatrixMarket }[format ?? formatOf(file, source.text)!];
  const instance = read(source, edges, p !== undefined);
  for (const note of source.notes()) onNote(note);
  return instance;
}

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
    return parse(file, decodePieces(chunksOf(descriptor, options.onProgress), options.encoding), options);
  } catch (error) {
    if (!(error instanceof Error && "syscall" in error)) throw error;
    throw new InputError(`cannot read ${file}: ${error.message.replace(/^\w+: |,.*/gs, "")}`);
  } finally {
    if (descriptor !== 0) fs.closeSync(descriptor);
  }
}

/** The instance that a text describes, as CSV, JSON or Matrix Market. */
export function parseInstance(text: string, options: ParseOptions = {}): Instance {
  if (typeof text !== "string") throw new InputError(`text must be a string, got ${typeof text}`);
  return parse("text", [text.replace(/^\ufeff/, "")].values(), options);
}
