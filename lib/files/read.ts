import { checkPositive, checkProbability, InputError } from "../numerics/errors";
import type { Instance } from "../model/instance";
import { parseColumns, type Columns } from "./columns";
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
  /** The role of each column that is to be read, as `{ online: "user", offline: 2 }` or "online=user,offline=2". */
  readonly columns?: Columns | string;
  /** Whether the first row of a table is a header. By default the text itself tells. */
  readonly header?: boolean;
  /** Turns ratings into probabilities: each is divided by this number, or by the greatest of them. */
  readonly divideBy?: number | "max";
  /** Keeps the likeliest copy of a repeated edge, where otherwise it is refused. */
  readonly mergeRepeats?: boolean;
  /** Hears of all that was left out, such as a title or an unknown column. By default it goes to `console.warn`. */
  readonly onNote?: (note: string) => void;
}

/** The options, once they are checked. */
export type Settings = Omit<ParseOptions, "columns"> & { readonly columns?: Columns };

function formatOf(file: string, head: string): ParseOptions["format"] {
  if (/^\s*(\{\s*(["}]|$)|\[\s*[[{])/.test(head) || (/^\s*[[{/]/.test(head) && /\.json$/i.test(file))) return "json";
  return /^\s*%%?\s*matrixmarket/i.test(head) || /\.mtx$/i.test(file) ? "mtx" : "csv";
}

/** The instance in a text that comes piece by piece. Messages call it `file`. */
export function parsePieces(file: string, pieces: Iterator<string>, options: ParseOptions): Instance {
  const { p, format, columns, divideBy, onNote = console.warn } = options;
  if (format !== undefined && !INSTANCE_FORMATS.includes(format)) {
    throw new InputError(`format must be one of ${INSTANCE_FORMATS.join(", ")}, got ${JSON.stringify(format)}`);
  }
  if (p !== undefined) checkProbability("p", p);
  if (divideBy !== undefined && divideBy !== "max") checkPositive("divideBy", divideBy);
  if (divideBy && p) throw new InputError("--divide-by uses the file's values and --p does not: leave one of them out");
  const source = new Source(file, pieces);
  const edges = new EdgeList(source, { ...options, columns: columns === undefined ? columns : parseColumns(columns) });
  source.fill();
  if (source.ended && source.text.trim() === "") source.fail("the file is empty");
  const read = { csv: readCsv, json: readJson, mtx: readMatrixMarket }[format ?? formatOf(file, source.text)!];
  const instance = read(source, edges);
  for (const note of source.notes()) onNote(note);
  return instance;
}

/** The instance that a text describes, as CSV, JSON or Matrix Market. */
export function parseInstance(text: string, options: ParseOptions = {}): Instance {
  if (typeof text !== "string") throw new InputError(`text must be a string, got ${typeof text}`);
  return parsePieces("text", [text.replace(/^\ufeff/, "")].values(), options);
}
