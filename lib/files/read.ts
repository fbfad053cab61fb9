import { checkProbability, InputError } from "../numerics/errors";
import type { Instance } from "../model/instance";
import { readCsv } from "./csv";
import { EdgeList } from "./edge-list";
import { readJson } from "./json";
import { readMatrixMarket } from "./matrix-market";
import { Source } from "./source";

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

function formatOf(file: string, head: string): ParseOptions["format"] {
  if (/^\s*(\{\s*(["}]|$)|\[\s*[[{])/.test(head) || (/^\s*[[{/]/.test(head) && /\.json$/i.test(file))) return "json";
  return /^\s*%%?\s*matrixmarket/i.test(head) || /\.mtx$/i.test(file) ? "mtx" : "csv";
}

/** The instance in a text that comes piece by piece. Messages call it `file`. */
export function parsePieces(file: string, pieces: Iterator<string>, options: ParseOptions): Instance {
  const { p, format, onNote = console.warn } = options;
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

/** The instance that a text describes, as CSV, JSON or Matrix Market. */
export function parseInstance(text: string, options: ParseOptions = {}): Instance {
  if (typeof text !== "string") throw new InputError(`text must be a string, got ${typeof text}`);
  return parsePieces("text", [text.replace(/^\ufeff/, "")].values(), options);
}
