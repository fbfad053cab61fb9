import type { Instance } from "../model/instance";
import { readLayout, type Layout } from "./csv-header";
import { checkWeight, type EdgeList } from "./edge-list";
import { NameTable } from "./names";
import { quote, type Source } from "./source";

/** A weight or a count: a number that belongs to a vertex, and that any of its rows may state. */
class VertexColumn {
  private readonly values: number[] = [];
  private readonly lines: number[] = [];

  constructor(
    private readonly source: Source,
    private readonly what: "weight" | "count",
    private readonly table: NameTable,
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
      source.fail(`${name} has two ${what}s: ${value} here, and ${values[vertex]} on line ${lines[vertex]}`);
    }
    values[vertex] = value;
    lines[vertex] = source.itemLine;
  }

  /** The value of each vertex: 1 if no row states it. */
  toArray(): Float64Array {
    return new Float64Array(this.table.names.length).map((_, vertex) => (this.lines[vertex] ? this.values[vertex] : 1));
  }
}

function checkRow(source: Source, { rows, at, width, unnamed }: Layout): void {
  if (rows.size < width) source.fail(`this row has ${rows.size} of its ${width} fields: is the file cut off?`);
  const stray = (i: number): never =>
    source.fail(
      `field ${i + 1}, ${quote(rows.text(i))}, is under no heading: head every column, and quote any field that holds the delimiter`,
    );
  for (let i = width; i < rows.size; i++) if (!rows.isEmpty(i)) stray(i);
  for (const i of unnamed) if (!rows.isEmpty(i)) stray(i);
  if (rows.isEmpty(at.online)) source.fail("this row has no online vertex");
  if (rows.isEmpty(at.offline)) source.fail("this row has no offline vertex");
}

/** Reads a table with one edge in each row. Vertices on both sides are numbered in order of first appearance. */
export function readCsv(source: Source, edges: EdgeList): Instance {
  const layout = readLayout(source);
  const { rows, at } = layout;
  const [online, offline] = [new NameTable(source, "online"), new NameTable(source, "offline")];
  const [weights, counts] = [new VertexColumn(source, "weight", offline), new VertexColumn(source, "count", online)];
  while (rows.next()) {
    if (rows.size === 1 && rows.text(0).startsWith("#")) {
      source.note("ignored a comment");
      continue;
    }
    if (rows.startsWithHash()) source.note("read a row that starts with # as an edge, not as a comment");
    checkRow(source, layout);
    const known = online.names.length;
    const v = online.redeem(rows.ticket(at.online, online));
    const u = rows.ticket(at.offline, offline);
    if (v === known && /^\W*online$/i.test(online.names[v]) && /^\W*offline$/i.test(rows.text(at.offline))) {
      source.fail("the header is repeated here");
    }
    edges.add(v, u, rows.isEmpty(at.probability) ? NaN : rows.number(at.probability, "probability"));
    if (!rows.isEmpty(at.weight)) weights.state(offline.redeem(u), rows.number(at.weight, "weight"));
    if (!rows.isEmpty(at.count)) counts.state(v, rows.number(at.count, "count"));
  }
  if (edges.size === 0) source.fail("no edge follows the header: is the file cut off?");
  edges.renumber((ticket) => offline.redeem(ticket));
  const names = { offlineNames: offline.names, onlineNames: online.names };
  return edges.toInstance({ ...names, weights: weights.toArray(), counts: counts.toArray() });
}
