import { writtenNumber } from "./numbers";
import { ATTRIBUTE } from "./rows";

/** The delimiters, in the order in which they are tried. The blank stands for any run of blanks. */
export const DELIMITERS = ["\t", ";", ",", "|", " ", "::"];

/** Headings of the two ends of an edge: pairs, words that count on either side, and words that count on the left. */
const PAIR = /^(source,target|from,to|src,dst|u,v|v,u|left,right|row,col(umn)?)$/i;
const KIND = wordOf(`id name node vertex online offline source target user item worker task job agent request query
  keyword advertiser ad customer product movie resource project course rider passenger patient recipient seller server`);
const PERSON = wordOf(`driver doctor nurse donor student teacher tutor mentor buyer bidder client applicant candidate
  employee person reviewer author actor volunteer player member visitor viewer arrival impression resident man woman`);

/** Capitalised, not all in capitals, and not capitalised. */
const CASES = [/^\p{Lu}/u, /\p{Ll}/u, /^\p{Ll}/u];

function wordOf(words: string): RegExp {
  return new RegExp(`(^|[^a-z])(${words.replace(/\s+/g, "|")})(s|id|name)?($|[^a-z])`, "i");
}

/** What the first rows of a table show. */
export interface Sample {
  /** One delimiter, or two that both part fields. */
  readonly delimiter: string;
  readonly rows: readonly string[][];
  /** The keys of the dictionaries with which networkx ends its rows, if it does. Their values follow in `rows`. */
  readonly keys?: readonly string[];
}

export const isNumber = (cell = ""): boolean => !Number.isNaN(writtenNumber(cell));

/** The fields of a line, whatever its quotes. */
export function cells(line: string, delimiter: string): string[] {
  if (delimiter.includes(" ")) return line.trim().split(new RegExp(`\\s*[${delimiter}]\\s*|\\s+`));
  return line.split(delimiter === "::" ? delimiter : new RegExp(`[${delimiter}]`)).map((cell) => cell.trim());
}

/** Whether `other` parts a number from a name, as in 1;7,2.5, rather than lies inside a name, as in Smith, Jo;7. */
function isMixed(lines: readonly string[], main: string, other: string): boolean {
  const rows = lines.map((line) => ({ line, few: cells(line, main), many: cells(line, main + other).filter(Boolean) }));
  const longer = rows.filter(({ few, many }) => many.length > Math.max(2, few.length) && many.slice(2).every(isNumber));
  const isEvident = ({ line, few, many }: (typeof rows)[number]): boolean => {
    if (main + other === "\t " && many.every(isNumber)) return true;
    if (few.length !== 2 || few.every((cell) => cell.includes(other))) return false;
    if (many.every(isNumber) || /^\d*\.\d*[1-9]\d*$/.test(few[1]) || /^0\./.test(many[2])) return true;
    return !line.includes(" ") && (!isNumber(few[1]) || /\d/.test(few[0]));
  };
  return 2 * longer.length >= rows.length && longer.some(isEvident);
}

function delimiterOf(lines: readonly string[]): string {
  if (/::[\d.]+::[\d.]+$/.test(lines[0])) return "::";
  if (/^\S+ +\S+ +0,\d+$/.test(lines[0])) return " ";
  const main = DELIMITERS.find((candidate) => lines[0].includes(candidate)) ?? " ";
  const other = DELIMITERS.slice(0, -1).find((other) => main !== "::" && other !== main && isMixed(lines, main, other));
  return (main + (other ?? "")).replace(/\t | \t/, " ");
}

/** Looks at lines that are neither empty nor comments. Their delimiter is `known` if a header has shown it. */
export function sampleOf(lines: readonly string[], known?: string): Sample {
  const dictionary = /[\t;,| ]\{(['"].*)?\}\s*$/;
  const keyed = dictionary.test(lines[0]) && /[\t;,| ]/.test(lines[0].replace(dictionary, "").trim());
  const masked = (line: string): string => line.replace(/"([^"]*)"/g, (_, text) => text.replace(/[\s;,|:]/g, "_"));
  // Delimiters inside quotes or a dictionary do not count.
  const bare = lines.map((line) => masked(keyed ? line.replace(dictionary, "") : line));
  const delimiter = known ?? delimiterOf(bare.map((line) => line.trim()));
  const attributes = lines.map((line) => new Map(keyed ? [...line.matchAll(ATTRIBUTE)].map((m) => [m[1], m[2]]) : []));
  const keys = [...new Set(attributes.flatMap((each) => [...each.keys()]))];
  const rows = bare.map((line, i) => [...cells(line, delimiter), ...keys.map((key) => attributes[i].get(key) ?? "")]);
  return { delimiter, rows, keys: keyed ? keys : undefined };
}

/** Whether a row gives the numbers of vertices and of edges, as in a matrix. A sample may hold only some of the edges. */
function isSizeLine([height, width, edges, more]: number[], below: Sample["rows"]): boolean {
  const counts = below.length > 0 && !more && (edges === below.length || (edges > below.length && below.length > 50));
  return counts && below.every((row) => Number(row[0]) <= height && Number(row[1]) <= width);
}

/** Whether the first row heads the others, to judge by its words and by how it differs from them. */
export function looksHeaded([top, ...below]: Sample["rows"]): boolean {
  const [left, right = ""] = top;
  if (left === "" || isSizeLine(top.map(Number), below)) return true;
  // Columns that are merely numbered, as R's V1, V2 and pandas's 0, 1, 2 are, above one that has no such name.
  const [, label, from] = /^(\D*)([01])$/.exec(left) ?? [];
  const isLabel = (cell = ""): boolean => cell.replace(/\d+$/, "#") === `${label}#`;
  const isNumbered = below.length > 0 && top.every((cell, i) => cell === `${label}${Number(from) + i}`);
  if (isNumbered && top.some((_, i) => (i < 2 || from === "0") && !below.some((row) => isLabel(row[i])))) return true;
  // A name that comes again is a vertex, unless the whole header is repeated.
  if (below.some((row) => (row[0] === left) !== (row[1] === right))) return false;
  if (PAIR.test(`${left},${right}`)) return true;
  const unlike = (i: number, test: (cell: string) => boolean): boolean =>
    below.length > 0 && top[i] !== "" && !test(top[i] ?? "") && below.every((row) => test(row[i] ?? ""));
  const overNumbers = top.map((_, i) => unlike(i, isNumber));
  if (overNumbers.includes(true, 2) || (overNumbers[0] && overNumbers[1])) return true;
  const isWord = (cell: string, i: number): boolean => KIND.test(cell) || (i === 0 && PERSON.test(cell));
  const words = below.some((row) => row.slice(0, 2).some(isWord)) ? 0 : [left, right].filter(isWord).length;
  if (/\d/.test(left + right)) return words === 2 && below.length > 0;
  // Names such as w1, w2, … under a word without a digit.
  const stem = (cell = ""): string | undefined => /^(\p{L}*[_-]?)[\d.]+$/u.exec(cell)?.[1];
  const serials = [0, 1].filter((i) => unlike(i, (cell) => stem(cell) === (stem(below[0][i]) ?? null)));
  const isSerial = serials.length === 2 || serials.some((i) => below.some((row) => row[i] !== below[0][i]));
  const isCased = (form: RegExp): boolean => [0, 1].every((i) => unlike(i, (cell) => form.test(cell)));
  return words > 0 || isSerial || (below.length > 1 && CASES.some(isCased));
}
