import { writtenNumber } from "./numbers";
import { Rows, takeLine } from "./rows";
import { quote, type Source } from "./source";

const COLUMNS = ["online", "offline", "probability", "weight", "count"] as const;
type Column = (typeof COLUMNS)[number];

const ALIASES: ReadonlyMap<string, Column> = new Map([
  ...COLUMNS.map((column) => [column, column] as const),
  ...["p", "prob", "probabilities"].map((alias) => [alias, "probability"] as const),
  ...["w", "weights"].map((alias) => [alias, "weight"] as const),
  ["counts", "count"],
]);

/** The delimiters, in the order in which they are tried. The last stands for any run of blanks. */
const DELIMITERS = ["\t", ";", ",", "|", " "];

/** How far down a file, and how far along a line, to look for the header. */
const HEADER_LINES = 100;
const HEADER_CHARACTERS = 4096;

/** What a table holds where. */
export interface Layout {
  /** The rows below the header. */
  readonly rows: Rows;
  /** The position of each column, or −1. */
  readonly at: Readonly<Record<Column, number>>;
  /** How many fields a row has. */
  readonly width: number;
  /** The positions of the columns that have no name, and so must stay empty. */
  readonly unnamed: readonly number[];
}

/** A heading in lower case, without quotes, and without the # that NumPy puts before a header. */
function tidy(heading: string): string {
  return heading.replace(/^[\s"'#%]+|[\s"']+$/g, "").toLowerCase();
}

function cells(line: string, delimiter: string): string[] {
  return (delimiter === " " ? line.replace(/^[#%]/, "").trim().split(/\s+/) : line.split(delimiter)).map(tidy);
}

function isHeader(line: string, delimiter: string): boolean {
  const headings = cells(line, delimiter);
  // A title may well have the words "online" and "offline" in it.
  if (delimiter === " " && !headings.every((heading) => ALIASES.has(heading))) return false;
  return headings.includes("online") && headings.includes("offline");
}

/** Whether a becomes b by at most one letter added, dropped or changed, or one swap of neighbours. */
function isOneSlipFrom(a: string, b: string): boolean {
  let i = 0;
  while (i < a.length && a[i] === b[i]) i++;
  const [x, y] = [a.slice(i), b.slice(i)];
  return x.slice(1) === y.slice(1) || x.slice(1) === y || x === y.slice(1) || x[1] + x[0] + x.slice(2) === y;
}

function readHeader(source: Source, delimiter: string): Layout {
  const rows = new Rows(source, delimiter);
  source.at += /^\s*[#%] */.exec(source.text.slice(source.at, source.at + 20))?.[0].length ?? 0;
  rows.next();
  const headings = Array.from({ length: rows.size }, (_, i) => tidy(rows.text(i)));
  const columns = headings.map((heading) => ALIASES.get(heading));
  const at = Object.fromEntries(COLUMNS.map((column) => [column, columns.indexOf(column)])) as Layout["at"];
  if (at.online < 0 || at.offline < 0) source.fail("the header's quotes hide the columns online and offline");
  const unnamed: number[] = [];
  headings.forEach((heading, i) => {
    const column = columns[i];
    if (column && at[column] < i) source.fail(`the header has the column ${column} twice`);
    if (column) return;
    const words = heading.split(/[^a-z]+/);
    const meant = COLUMNS.find((known) => at[known] < 0 && words.some((word) => isOneSlipFrom(word, known)));
    if (meant) source.fail(`the column ${quote(rows.text(i))} is unknown: call it ${meant}, or something unlike that`);
    if (heading !== "") source.note(`ignored the column ${quote(rows.text(i))}`);
    else if (i === 0) source.note("ignored the first column, which has no name");
    else unnamed.push(i);
  });
  return { rows, at, unnamed, width: headings.reduce((width, heading, i) => (heading ? i + 1 : width), 0) };
}

/** Whether the first of two rows heads columns, though not in our words. It is then no edge. */
function looksLikeHeader(top: readonly string[], below: readonly string[]): boolean {
  if (/^(source,target|from,to|src,dst|u,v|v,u|left,right|row,col(umn)?)$/.test(top.join())) return true;
  const isNumber = (cell: string): boolean => /^\d+$/.test(cell);
  if (below.every(isNumber)) return !top.some(isNumber);
  return !/\d/.test(top.join()) && top.some((cell) => /^o(n|ff)line/.test(cell));
}

/** The layout of a plain edge list: no header, and two fields in a row. */
function edgeListLayout(source: Source, lines: readonly string[]): Layout {
  const [first, second = ""] = lines.filter((line) => /^(?![#%]).*[^\s,;|]/.test(line));
  if (first === undefined) source.fail(`the first ${HEADER_LINES} lines have no header and no edge`);
  // Delimiters inside quotes do not count.
  const masked = (line: string): string => line.replace(/"[^"]*"/g, (field) => field.slice(1, -1).replace(/\W/g, "_"));
  const delimiter = DELIMITERS.find((candidate) => masked(first).trim().includes(candidate)) ?? " ";
  const [top, below] = [first, second].map((line) => cells(masked(line), delimiter));
  const line = lines.indexOf(first) + 1;
  if (top.filter(Boolean).length !== 2 || looksLikeHeader(top, below)) {
    source.fail(`expected a header with the columns online, offline and probability, found ${quote(first)}`, line);
  }
  source.note("no header: this line is the first edge, from an online vertex to an offline one", line);
  const at = { online: 0, offline: 1, probability: -1, weight: -1, count: -1 };
  return { rows: new Rows(source, delimiter, "#%"), at, width: 2, unnamed: [] };
}

/** Finds the header and the delimiter, and leaves the source at the first row of edges. */
export function readLayout(source: Source): Layout {
  const lines = source.text.split(/\r\n?|\n/, HEADER_LINES).map((line) => line.slice(0, HEADER_CHARACTERS));
  const index = lines.findIndex((line) => DELIMITERS.some((delimiter) => isHeader(line, delimiter)));
  if (index < 0) return edgeListLayout(source, lines);
  const delimiter = DELIMITERS.find((candidate) => isHeader(lines[index], candidate))!;
  const probability = cells(lines[index], delimiter).findIndex((heading) => ALIASES.get(heading) === "probability");
  for (let i = 0; i < index; i++) {
    const line = takeLine(source);
    const row = cells(line, delimiter);
    if (!/^[#%]/.test(line) && row.filter(Boolean).length >= 3 && writtenNumber(row[probability] ?? "") <= 1) {
      source.fail(`this looks like an edge, but the header is below it, on line ${index + 1}`);
    }
    if (row.some(Boolean) && !/^"?sep=/i.test(line)) source.note("ignored a line above the header");
  }
  return readHeader(source, delimiter);
}
