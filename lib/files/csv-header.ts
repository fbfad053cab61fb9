import { ALIASES, tidy } from "./columns";
import { writtenNumber } from "./numbers";
import type { Settings } from "./read";
import { Rows } from "./rows";
import { cells, DELIMITERS, looksHeaded, sampleOf, type Sample } from "./sample";
import { quote, type Source } from "./source";

/** How far down a file, and how far along a line, to look for the header. */
const HEADER_LINES = 100;
const HEADER_CHARACTERS = 4096;

/** The top of a table, with a sample of the rows below its header. */
export interface Table extends Sample {
  /** Stands at the first edge. */
  readonly reader: Rows;
  /** The header, or else the first row, as the file has it. */
  readonly top: string;
  /** One for each field of a row; "" where there is none. */
  readonly headings: readonly string[];
  /** Whether a header was `found` by its headings, `stated` by the user, or `guessed`. */
  readonly header?: "found" | "stated" | "guessed";
}

function headingsOf(line: string, delimiter: string): string[] {
  return cells(line.replace(/^[#%]/, ""), delimiter).map(tidy);
}

/** The delimiter by which a line has all the `wanted` headings. */
function headerDelimiter(line: string, wanted: readonly string[]): string | undefined {
  const isKnown = (heading: string): boolean => ALIASES.has(heading) || wanted.includes(heading);
  return DELIMITERS.find((delimiter) => {
    const headings = headingsOf(line, delimiter);
    // A title may well have the words "online" and "offline" in it.
    return wanted.every((heading) => headings.includes(heading)) && (delimiter !== " " || headings.every(isKnown));
  });
}

/** How many lines of a title stand above a header in other words. They lack the delimiter of all the lines below. */
function titleLength(lines: readonly string[]): number {
  const isParted = (row: readonly string[]): boolean => row.filter(Boolean).length > 1;
  if (sampleOf(lines).rows.every(isParted)) return 0;
  const { delimiter } = sampleOf(lines.slice(-1));
  const parted = lines.map((line) => isParted(cells(line, delimiter)));
  const length = parted.indexOf(true);
  return length > 0 && !parted.includes(false, length) && looksHeaded(sampleOf(lines.slice(length)).rows) ? length : 0;
}

/** Finds the delimiter and any header: the line with the headings that the user names, or ours, or the first. */
export function readTop(source: Source, { columns, header: stated }: Settings): Table {
  const named = Object.values(columns ?? {}).filter((place) => typeof place === "string");
  const lines = source.text.split(/\r\n?|\n/, HEADER_LINES).map((line) => line.slice(0, HEADER_CHARACTERS));
  const wanted = named.length > 0 ? named : ["online", "offline"];
  const found = stated === false ? -1 : lines.findIndex((line) => headerDelimiter(line, wanted));
  const data = lines.filter((line, i) => i === found || (i > found && /^(?!\s*[#%]|"?sep=\W+$).*[^\s,;|]/.test(line)));
  if (data.length === 0) source.fail(`the first ${HEADER_LINES} lines have no header and no edge`);
  const title = data.splice(0, found < 0 && stated !== false ? titleLength(data) : 0);
  const [top] = data;
  const { delimiter, keys, rows } = sampleOf(data, found < 0 ? undefined : headerDelimiter(top, wanted));
  const headed = found >= 0 || (!keys && (stated ?? (named.length > 0 || looksHeaded(rows))));
  const probability = headingsOf(top, delimiter).findIndex((heading) => ALIASES.get(heading) === "probability");
  for (const line of lines.slice(0, lines.indexOf(top))) {
    source.takeLine();
    const row = headingsOf(line, delimiter);
    if (!/^\s*[#%]/.test(line) && row.filter(Boolean).length >= 3 && writtenNumber(row[probability] ?? "") <= 1) {
      source.fail(`this looks like an edge, but the header is below it, on line ${lines.indexOf(top) + 1}`);
    }
    const isTitle = found < 0 ? title.includes(line) : row.some(Boolean) && !/^"?sep=/i.test(line);
    if (isTitle) source.note("ignored a line above the header");
  }
  source.itemLine = source.line;
  const reader = new Rows(source, delimiter, !headed || (named.length > 0 && /^[#%]/.test(top)) ? "#%" : "", keys);
  if (keys && rows[0].length !== 2 + keys.length) {
    source.fail(`a name in ${quote(top)} holds the delimiter: write the file with delimiter="\\t"`);
  }
  if (!headed) {
    const width = rows[0].reduce((width, cell, i) => (cell ? i + 1 : width), 0);
    return { delimiter, keys, rows, reader, top, headings: keys ? ["", "", ...keys] : Array(width).fill("") };
  }
  source.at += /^\s*[#%] */.exec(source.text.slice(source.at, source.at + 20))?.[0].length ?? 0;
  reader.next();
  const headings = Array.from({ length: reader.size }, (_, i) => (tidy(reader.text(i)) ? reader.text(i) : ""));
  while (headings.at(-1) === "") headings.pop();
  const header = found >= 0 ? "found" : stated || named.length > 0 ? "stated" : "guessed";
  return { delimiter, rows: rows.slice(1), reader, top, headings, header };
}
