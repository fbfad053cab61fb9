import type { Instance } from "../model/instance";
import { columnsFlag, tidy, type Places } from "./columns";
import { readTop, type Table } from "./csv-header";
import { checkWeight, type EdgeList } from "./edge-list";
import { placesOf, tableRemedy } from "./layout";
import { NameTable } from "./names";
import type { Settings } from "./read";
import { quote, type Source } from "./source";

/** A weight or a count: a number that belongs to a vertex, and that any of its rows may state. */
class VertexColumn {
  private readonly values: number[] = [];
  private readonly lines: number[] = [];

  constructor(
    private readonly source: Source,
    private readonly what: "weight" | "count",
    private readonly table: NameTable,
    /** What else to do about a vertex with two values. */
    private readonly remedy = "",
  ) {}

  state(vertex: number, value: number): void {
    const { source, what, values, lines } = this;
    if (what === "weight") checkWeight(source, value);
    else if (!Number.isSafeInteger(value) || value < 1) {
      source.fail(`the count must be a whole number from 1 up, got ${value}`);
    }
    while (values.length <= vertex) lines[values.push(NaN) - 1] = 0;
    if (values[vertex] === value) return;
    if (lines[vertex] > 0) {
      const name = quote(this.table.names[vertex]);
      source.fail(
        `${name} has two ${what}s: ${value} here, and ${values[vertex]} on line ${lines[vertex]}${this.remedy}`,
      );
    }
    values[vertex] = value;
    lines[vertex] = source.itemLine;
  }

  /** The value of each vertex: 1 if no row states it. */
  toArray(): Float64Array {
    return new Float64Array(this.table.names.length).map((_, vertex) => (this.lines[vertex] ? this.values[vertex] : 1));
  }
}

/** What refuses a row that does not match the table. Under no heading, the user's columns are all that it must have. */
function rowCheck(source: Source, table: Table, at: Places, { columns, p }: Settings): () => void {
  const { reader: rows, headings, header, keys } = table;
  const places = Object.values(at);
  const loose = columns && !keys && headings.every((heading) => /^\d*$/.test(heading));
  const width = loose ? Math.max(...places) + 1 : headings.length;
  const unnamed = header ? [...headings.keys()].filter((i) => i > 0 && !headings[i] && !places.includes(i)) : [];
  const flags = tableRemedy(table, { ...at, probability: -1 }, p);
  const fail = (cause: string): never =>
    source.fail(header || keys || rows.size < 2 ? cause : `${cause}. If rows do differ in length, ${flags}`);
  const advice = "head every column, and quote any field that holds the delimiter";
  const stray = (i: number): never => fail(`field ${i + 1}, ${quote(rows.text(i))}, is under no heading: ${advice}`);
  return () => {
    if (rows.size < width) fail(`this row has ${rows.size} of its ${width} fields: the file may be cut off`);
    for (let i = headings.length; i < rows.size; i++) {
      if (loose && !rows.isEmpty(i)) source.note(`ignored column ${i + 1}`);
      else if (!rows.isEmpty(i)) stray(i);
    }
    for (const i of unnamed) if (!rows.isEmpty(i)) stray(i);
    if (rows.isEmpty(at.online)) source.fail("this row has no online vertex");
    if (rows.isEmpty(at.offline)) source.fail("this row has no offline vertex");
  };
}

/** Says how a list without a header was understood. The list of an undirected graph may have either side first. */
function noteSides(source: Source, line: number, online: readonly string[], offline: readonly string[]): void {
  const edge = `from the online vertex ${quote(online[0])} to the offline vertex ${quote(offline[0])}`;
  source.note(`no header: the first edge runs ${edge}. If these are headings, use --header`, line);
  const early = new Set(online.slice(0, 1000));
  const both = offline.slice(0, 1000).find((name) => early.has(name));
  if (both) source.note(`a name on both sides, such as ${quote(both)}, is two vertices`, line);
}

/** Reads a table with one edge in each row. Vertices on both sides are numbered in order of first appearance. */
export function readCsv(source: Source, edges: EdgeList): Instance {
  const { columns, p, divideBy } = edges.settings;
  const table = readTop(source, edges.settings);
  const [rows, firstLine, at] = [table.reader, source.line, placesOf(source, table, columns, p)];
  const checkRow = rowCheck(source, table, at, edges.settings);
  edges.remedy = (refused) => tableRemedy(table, at, p, refused);
  rows.remedy = (i) => {
    if (i === at.probability) return tableRemedy(table, at, p, NaN);
    return `ignore that column with ${columnsFlag({ ...at, [i === at.weight ? "weight" : "count"]: -1 }, table.headings)}`;
  };
  const value = at.probability < 0 ? at.weight : at.probability;
  const asValues = tableRemedy(table, { ...at, weight: -1, probability: value }, p);
  const [online, offline] = [new NameTable(source, "online", true), new NameTable(source, "offline", true)];
  const weights = new VertexColumn(source, "weight", offline, `. If edges have the weights, ${asValues}`);
  const counts = new VertexColumn(source, "count", online);
  // A heading such as the 0 of pandas may well be a name too.
  const headings = table.headings.map((heading) => (/^\d*$/.test(heading) ? "" : tidy(heading)));
  const isHeading = (i: number, name: string): boolean =>
    headings[i] !== "" && name[name.length - 1].toLowerCase() === headings[i].at(-1) && tidy(name) === headings[i];
  const what = divideBy ? "value" : "probability";
  while (rows.next()) {
    if (rows.size === 1 && rows.text(0).startsWith("#")) {
      source.note("ignored a comment");
      continue;
    }
    if (rows.startsWithHash()) source.note("read a row that starts with # as an edge, not as a comment");
    checkRow();
    const known = online.names.length;
    const v = rows.vertex(at.online, online);
    const u = rows.vertex(at.offline, offline);
    if (v === known && isHeading(at.online, online.names[v]) && isHeading(at.offline, rows.text(at.offline))) {
      source.fail("the header is repeated here");
    }
    edges.add(v, u, rows.isEmpty(at.probability) ? NaN : rows.number(at.probability, what));
    if (!rows.isEmpty(at.weight)) weights.state(u, rows.number(at.weight, "weight"));
    if (!rows.isEmpty(at.count)) counts.state(v, rows.number(at.count, "count"));
  }
  if (edges.size === 0) source.fail("no edge follows the header: is the file cut off?");
  if (!table.header) noteSides(source, firstLine, online.names, offline.names);
  const names = { offlineNames: offline.names, onlineNames: online.names };
  return edges.toInstance({ ...names, weights: weights.toArray(), counts: counts.toArray() });
}
