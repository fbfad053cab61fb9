import seedrandom from "seedrandom";
import { z } from "zod";
import { InputError } from "../../numerics/errors";
import { type Bundle, type Cell, isRecord, lookUp, type Notebook, type NotebookFile, type Output } from "./notebook";

const isJsonType = (mime: string): boolean => /^application\/(.*\+)?json$/.test(mime);

function mapValues<T, U>(record: Readonly<Record<string, T>>, change: (value: T, key: string) => U): Record<string, U> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value, key)]));
}

const record = z.custom<Bundle>(isRecord, "expected an object");
const text = z.union([z.string(), z.array(z.string()).transform((lines) => lines.join(""))], "expected text");
const bundle = record.transform((forms) =>
  mapValues(forms, (value, mime) => (Array.isArray(value) && !isJsonType(mime) ? value.join("") : value)),
);
const output = z.discriminatedUnion("output_type", [
  z.looseObject({ output_type: z.literal("stream"), name: z.string(), text }),
  z.looseObject({
    output_type: z.enum(["display_data", "execute_result"]),
    data: bundle,
    metadata: record.default({}),
  }),
  z.looseObject({ output_type: z.literal("error"), ename: z.string(), evalue: z.string() }),
]);
const cell = z.looseObject({
  cell_type: z.enum(["markdown", "code", "raw"]),
  source: text.transform((source) => source.replace(/\r\n?/g, "\n")),
  metadata: record.default({}),
  id: z.string().optional(),
  attachments: z.record(z.string(), bundle).optional(),
  outputs: z.array(output).optional(),
  execution_count: z.number().nullish(),
});
const schema = z.looseObject({ metadata: record.default({}), cells: z.array(cell) });

function parseJson(json: string, file: string): unknown {
  try {
    return JSON.parse(json);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = Number(/position (\d+)/.exec(message)?.[1] ?? (/end of JSON/.test(message) ? json.length : NaN));
    const line = Number.isNaN(position) ? "" : `:${json.slice(0, position).split("\n").length}`;
    throw new InputError(`${file}${line}: not a notebook, for its JSON is broken or cut off (${message})`);
  }
}

/** Reads the JSON of an nbformat 4 notebook. */
export function parseIpynb(json: string, file: string): NotebookFile {
  const value = parseJson(json, file);
  const version = lookUp(value, "nbformat");
  if (version === undefined) throw new InputError(`${file}: not a notebook, for it has no "nbformat"`);
  if (version !== 4) throw new InputError(`${file}: nbformat ${JSON.stringify(version)} cannot be read, only 4`);
  const { data, error } = schema.safeParse(value);
  if (data) return { file, metadata: data.metadata, cells: data.cells };
  const { path, message } = error.issues[0];
  const where = path.length > 1 ? `cell ${Number(path[1]) + 1}, ${path.slice(2).join(".")}` : path.join("");
  throw new InputError(`${file}, ${where}: ${message}`);
}

const splitLines = (source: string): string[] => source.match(/[^\n]*\n|[^\n]+/g) ?? [];

function storedOutput(stored: Output): unknown {
  if (stored.output_type === "stream") return { ...stored, text: splitLines(stored.text) };
  if (stored.output_type === "error") return stored;
  const data = mapValues(stored.data, (value, mime) =>
    typeof value === "string" && /^text\/|^image\/svg/.test(mime) ? splitLines(value) : value,
  );
  return { ...stored, data };
}

/** Each cell keeps its id. One that has none, or repeats one, gets an id that depends on its source alone. */
function cellIds(cells: readonly Cell[]): string[] {
  const reserved = new Set(cells.map(({ id }) => id));
  const used = new Set<string>();
  return cells.map(({ id = "", source }) => {
    let chosen = /^[\w-]{1,64}$/.test(id) && !used.has(id) ? id : undefined;
    for (let attempt = 0; chosen === undefined; attempt++) {
      const candidate = (seedrandom(`${attempt} ${source}`).int32() >>> 0).toString(16).padStart(8, "0");
      if (!used.has(candidate) && !reserved.has(candidate)) chosen = candidate;
    }
    used.add(chosen);
    return chosen;
  });
}

/** JSON with sorted keys. With an `indent` it is laid out as Jupyter does, but for figures, which take one line each. */
export function canonicalJson(value: unknown, indent?: string): string {
  const inner = indent === undefined ? undefined : `${indent} `;
  const wrap = (open: string, items: string[], close: string): string =>
    inner && items.length ? `${open}\n${inner}${items.join(`,\n${inner}`)}\n${indent}${close}` : open + items + close;
  if (Array.isArray(value))
    return wrap(
      "[",
      value.map((item) => canonicalJson(item, inner)),
      "]",
    );
  if (!isRecord(value)) return JSON.stringify(value);
  const keys = Object.keys(value).filter((key) => value[key] !== undefined);
  const entry = (key: string): string =>
    JSON.stringify(key) + (inner ? ": " : ":") + canonicalJson(value[key], isJsonType(key) ? undefined : inner);
  return wrap("{", keys.sort().map(entry), "}");
}

/** Writes a notebook as nbformat 4.5. The same notebook always gives the same text. */
export function formatIpynb({ metadata, cells }: Notebook): string {
  const ids = cellIds(cells);
  const stored = cells.map(({ outputs = [], execution_count = null, attachments, ...rest }, index) => ({
    ...rest,
    id: ids[index],
    source: splitLines(rest.source),
    ...(rest.cell_type === "code" ? { execution_count, outputs: outputs.map(storedOutput) } : { attachments }),
  }));
  return `${canonicalJson({ cells: stored, metadata, nbformat: 4, nbformat_minor: 5 }, "")}\n`;
}
