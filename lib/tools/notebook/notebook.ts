import { CheckError } from "../../numerics/errors";

export type Metadata = Readonly<Record<string, unknown>>;

/** One thing in several forms, by MIME type. Text is always one string here, never a list of lines. */
export type Bundle = Readonly<Record<string, unknown>>;

export type Output =
  | { readonly output_type: "stream"; readonly name: string; readonly text: string }
  | { readonly output_type: "display_data" | "execute_result"; readonly data: Bundle; readonly metadata: Metadata }
  | { readonly output_type: "error"; readonly ename: string; readonly evalue: string };

/** A cell of nbformat 4, under nbformat's own names. Keys that we do not know ride along. */
export interface Cell {
  readonly cell_type: "markdown" | "code" | "raw";
  readonly source: string;
  readonly metadata: Metadata;
  readonly id?: string;
  readonly attachments?: Readonly<Record<string, Bundle>>;
  readonly outputs?: readonly Output[];
  readonly execution_count?: number | null;
}

export interface Notebook {
  readonly metadata: Metadata;
  readonly cells: readonly Cell[];
}

/** A notebook with its origin, so that a message can say where. */
export interface NotebookFile extends Notebook {
  /** The path as the user would write it. */
  readonly file: string;
  /** For a Markdown file, the line on which the source of each cell starts. */
  readonly firstLines?: readonly number[];
}

/** Names a cell, given by its index, and a line of it, counted from 1: `a.md:57, cell 4` or `a.ipynb, cell 4, line 2`. */
export function place({ file, firstLines }: NotebookFile, cell: number, line?: number): string {
  if (firstLines) return `${file}:${firstLines[cell] + (line ?? 1) - 1}, cell ${cell + 1}`;
  return `${file}, cell ${cell + 1}${line ? `, line ${line}` : ""}`;
}

export function isRecord(value: unknown): value is Metadata {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The value under a path of keys, or undefined where the path breaks off. */
export function lookUp(value: unknown, ...keys: string[]): unknown {
  return keys.reduce((inner, key) => (isRecord(inner) && Object.hasOwn(inner, key) ? inner[key] : undefined), value);
}

export function pick(record: Metadata, wanted: (key: string) => boolean): Metadata {
  return Object.fromEntries(Object.entries(record).filter(([key]) => wanted(key)));
}

export function tagsOf({ metadata: { tags } }: Pick<Cell, "metadata">): string[] {
  return Array.isArray(tags) ? tags.map(String) : [];
}

/** Jupytext reads a fence in another language as a code cell that starts with `%%language`. tslab cannot run one. */
export function foreignCode(cell: Cell): { language: string; code: string } | undefined {
  const match = cell.cell_type === "code" ? /^%%(\S+).*\n?/.exec(cell.source) : null;
  return match ? { language: match[1], code: cell.source.slice(match[0].length) } : undefined;
}

/** Joins neighbouring pieces of one stream, for where a kernel cuts its text is a matter of chance. */
export function joinStreams(outputs: readonly Output[]): Output[] {
  const joined: Output[] = [];
  for (const output of outputs) {
    const last = joined.at(-1);
    if (output.output_type === "stream" && last?.output_type === "stream" && last.name === output.name) {
      joined[joined.length - 1] = { ...last, text: last.text + output.text };
    } else joined.push(output);
  }
  return joined;
}

/** Fails with all the problems at once, one to a line, if there are any. */
export function failOn(problems: readonly string[]): void {
  if (problems.length > 0) throw new CheckError(problems.join("\n"));
}
