// Reads Jupytext Markdown (format 1.3) into the cells that Jupytext itself finds there.
import YAML from "yaml";
import { InputError } from "../../numerics/errors";
import { parseOptions } from "./cell-options";
import { type Cell, isRecord, lookUp, type Metadata, type NotebookFile, tagsOf } from "./notebook";

/** A fence in one of these languages is a code cell. Any other fence is part of the prose. */
const LANGUAGES: readonly string[] = `R, bash, c#, c++, clojure, coconut, cs, csharp, cython, f#, fs,
  fsharp, gnuplot, go, groovy, haskell, html, idl, java, javascript, jenner, js, julia, latex, logtalk, lua,
  markdown, matlab, maxima, ocaml, octave, perl, powershell, pypy, python, python2, python3, q, robotframework,
  ruby, rust, sage, sas, scala, scheme, script, sh, sos, spark, sql, stata, svg, tcl, typescript, wolfram
  language, xonsh`.split(/,\s*/);

const NAMES = LANGUAGES.flatMap((name) => [name, name.toUpperCase()])
  .join("|")
  .replaceAll("+", "\\+");
const CODE_START = new RegExp(`^(\`{3,})\\s*(${NAMES})($|\\s.*$)`);
const REGION_START = /^<!--\s*#(region|markdown|md|raw)(.*)-->\s*$/;

/** How MyST, and then Quarto and R Markdown, open a code cell. Read as prose, it would never run. */
const OTHER_CELL = /^(`{3,}|~{3,}|:{3,})\s*\{(code-cell|typescript|ts)\b/;

const isBlank = (line: string | undefined): boolean => line?.trim() === "";
const isText = (line: string | undefined): boolean => Boolean(line?.trim());

/** A cell that starts at some line, with the index of the first line after it. */
interface Piece {
  readonly cell: Cell;
  readonly next: number;
  /** Whether markers enclose it. */
  readonly marked: boolean;
}

function codeStart(line: string): { fence: string; language: string; metadata: Metadata } | undefined {
  const [, fence, language, options] = CODE_START.exec(line) ?? [];
  const metadata = fence && parseOptions(options, false);
  return metadata && metadata[".noeval"] !== null ? { fence, language, metadata } : undefined;
}

function prosePiece(lines: readonly string[], next: number): Piece {
  return { cell: { cell_type: "markdown", source: lines.join("\n"), metadata: {} }, next, marked: false };
}

/** Prose runs to the next code cell or region, or to two blank lines outside any code block. */
function readProse(lines: readonly string[], start: number, file: string): Piece {
  const piece = (end: number, next: number): Piece => prosePiece(lines.slice(start, end), next);
  let blanks = 0;
  let fence = "";
  let indented = false;
  for (let i = start; i < lines.length; i++) {
    const line = lines[i];
    if (fence) {
      if (line.startsWith(fence) && /^`+\s*$/.test(line)) fence = "";
      continue;
    }
    if (isText(line)) indented = line.startsWith("    ") && (indented || blanks > 0);
    if (indented) {
      blanks = 0;
      continue;
    }
    if (OTHER_CELL.test(line)) {
      const [format, remedy] = line.includes("code-cell")
        ? ["MyST", "convert the file with `jupytext --to md:markdown`"]
        : ["Quarto or R", "open it with ```typescript"];
      throw new InputError(`${file}:${i + 1}: this is a cell of ${format} Markdown, which cannot be run: ${remedy}`);
    }
    if (REGION_START.test(line) || codeStart(line)) return piece(blanks > 0 && i > start + 1 ? i - 1 : i, i);
    if (blanks >= 2 && isText(line) && !CODE_START.test(line) && !line.startsWith("```{")) return piece(i - 2, i);
    fence = /^`{3,}(?=[^`]*$)/.exec(line)?.[0] ?? "";
    blanks = isBlank(line) ? blanks + 1 : 0;
  }
  return piece(lines.length, lines.length);
}

/** Jupytext's `active` option, or an `active-…` tag, can switch a cell off in the notebook: it is then a raw cell. */
function isActive(metadata: Metadata): boolean {
  const formats = tagsOf({ metadata }).find((tag) => tag.startsWith("active-")) ?? metadata.active;
  return typeof formats !== "string" || formats.split(/[.,-]/).includes("ipynb");
}

function readCell(lines: readonly string[], start: number, language: string, file: string): Piece {
  const enclosed = (closing: string, closes: (line: string) => boolean): { source: string; next: number } => {
    let end = start + 1;
    while (end < lines.length && !closes(lines[end])) end++;
    if (end === lines.length) throw new InputError(`${file}:${start + 1}: this cell is never closed by ${closing}`);
    return { source: lines.slice(start + 1, end).join("\n"), next: end + 1 };
  };
  const [, region, options] = REGION_START.exec(lines[start]) ?? [];
  if (region) {
    const end = new RegExp(`^<!--\\s*#end${region}\\s*-->\\s*$`);
    const { source, next } = enclosed(`<!-- #end${region} -->`, (line) => end.test(line));
    const metadata = { ...parseOptions(options, true), ...(region.startsWith("m") && { region_name: region }) };
    return { cell: { cell_type: region === "raw" ? "raw" : "markdown", source, metadata }, next, marked: true };
  }
  const code = codeStart(lines[start]);
  if (!code) {
    // A `.noeval` fence is prose. Where it opens a cell, Jupytext ends the cell with it.
    const fence = CODE_START.exec(lines[start])?.[1];
    if (!fence) return readProse(lines, start, file);
    const { next } = enclosed(fence, (line) => line.startsWith(fence));
    return prosePiece(lines.slice(start, next), next);
  }
  const { source, next } = enclosed(code.fence, (line) => line.startsWith(code.fence));
  const cell_type = isActive(code.metadata) ? "code" : "raw";
  if (code.language.toLowerCase() === language) {
    return { cell: { cell_type, source, metadata: code.metadata }, next, marked: true };
  }
  const { magic_args, ...metadata } = code.metadata;
  const magic = `%%${code.language}${magic_args ? ` ${magic_args}` : ""}`;
  return { cell: { cell_type, source: `${magic}\n${source}`, metadata }, next, marked: true };
}

/** The YAML header: its `jupyter` section is the notebook's metadata, and anything else in it is a first, raw cell. */
export function readHeader(lines: readonly string[]): { jupyter: string[]; others: string[]; length: number } {
  const isRule = (line: string | undefined): boolean => line?.trimEnd() === "---";
  const first = lines.findIndex((line) => isText(line) && line.trim() !== "<!--");
  const last = isRule(lines[first]) ? lines.findIndex((line, i) => i > first && isRule(line)) : -1;
  const header = { jupyter: [] as string[], others: [] as string[], length: last + 1 };
  if (last < 0) return header;
  let inJupyter = false;
  for (const line of lines.slice(first + 1, last)) {
    if (/^\S/.test(line)) inJupyter = /^jupyter\s*:\s*$/.test(line);
    (inJupyter ? header.jupyter : header.others).push(line);
  }
  if (lines.slice(0, first).some(isText))
    header.length = lines.findIndex((line, i) => i > last && /-->/.test(line)) + 1;
  if (isBlank(lines[header.length])) header.length++;
  return header;
}

function parseMetadata(yaml: readonly string[], file: string): Metadata {
  try {
    const metadata = lookUp(YAML.parse(yaml.join("\n")), "jupyter");
    return isRecord(metadata) ? metadata : {};
  } catch (error) {
    throw new InputError(`${file}: the header is not valid YAML: ${(error as Error).message.split(" at line")[0]}`);
  }
}

/** The language of a notebook's code, which is TypeScript unless its metadata name another. */
export function languageOf(metadata: Metadata): string {
  const named = lookUp(metadata, "kernelspec", "language") ?? lookUp(metadata, "language_info", "name");
  return String(named ?? "typescript").toLowerCase();
}

/** Reads Jupytext Markdown. Unlike Jupytext it refuses a cell that is never closed, the mark of a cut-off file. */
export function parseJupytext(text: string, file: string): NotebookFile {
  const lines = text.split(/\r\n?|\n/);
  if (lines.at(-1) === "") lines.pop();
  const { jupyter, others, length } = readHeader(lines);
  if (length === 0 && /^---\s+jupyter:/.test(text))
    throw new InputError(`${file}:1: the header is never closed by ---`);
  const metadata = parseMetadata(jupyter, file);
  const cells: Cell[] = [];
  const firstLines: number[] = [];
  if (others.length > 0) {
    cells.push({ cell_type: "raw", source: ["---", ...others, "---"].join("\n"), metadata: {} });
    firstLines.push(1);
  }
  for (let start = length; start < lines.length;) {
    const { cell, next, marked } = readCell(lines, start, languageOf(metadata), file);
    cells.push(cell);
    firstLines.push(start + (marked ? 2 : 1));
    // One or two blank lines after a marker are spacing. More of them make an empty cell.
    const spacing = (marked ? [1, 2] : [1]).find(
      (count) => lines.slice(next, next + count).every(isBlank) && isText(lines[next + count]),
    );
    start = next + (spacing ?? 0);
  }
  return { file, metadata, cells, firstLines };
}
