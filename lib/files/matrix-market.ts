import { numberedVertices, type Instance } from "../model/instance";
import type { EdgeList } from "./edge-list";
import { grouped, MAX_EDGES, MAX_VERTICES, overLimit } from "../model/limits";
import { Rows, takeLine } from "./rows";
import { quote, type Source } from "./source";

/** What the banner and the size line say. */
interface Shape {
  readonly dense: boolean;
  readonly pattern: boolean;
  readonly symmetric: boolean;
  readonly height: number;
  readonly width: number;
  readonly entries: number;
}

function readBanner(source: Source): Pick<Shape, "dense" | "pattern" | "symmetric"> {
  let line = "";
  while (line === "" && source.at < source.text.length) line = takeLine(source).trim();
  const words = /^%%?\s*matrixmarket\s+(\S+)\s+(\S+)\s+(\S+)\s+(\S+)$/.exec(line.toLowerCase());
  if (!words) source.fail(`expected a line like "%%MatrixMarket matrix coordinate real general", found ${quote(line)}`);
  const [object, storage, field, symmetry] = words.slice(1);
  const demand = (word: string, allowed: readonly string[]): void => {
    if (!allowed.includes(word)) source.fail(`${quote(word)} describes no instance: expected ${allowed.join(" or ")}`);
  };
  demand(object, ["matrix"]);
  demand(storage, ["coordinate", "array"]);
  demand(field, ["real", "double", "integer", "unsigned-integer", ...(storage === "array" ? [] : ["pattern"])]);
  demand(symmetry, ["general", "symmetric"]);
  return { dense: storage === "array", pattern: field === "pattern", symmetric: symmetry === "symmetric" };
}

function whole(source: Source, rows: Rows, i: number, what: string, low: number, high: number): number {
  const value = rows.number(i, what);
  if (Number.isInteger(value) && value >= low && value <= high) return value;
  const range = high < Infinity ? ` from ${low} to ${high}` : "";
  return source.fail(`the ${what} must be a whole number${range}, got ${value}`);
}

function readShape(source: Source, rows: Rows): Shape {
  const banner = readBanner(source);
  const { dense, symmetric } = banner;
  if (!rows.next()) source.fail("the file is cut off before the size line");
  if (rows.size !== (dense ? 2 : 3)) source.fail(`expected the size line: rows, columns${dense ? "" : ", entries"}`);
  const [height, width] = [0, 1].map((i) => whole(source, rows, i, "size", 0, Infinity));
  const cells = symmetric ? (height * (height + 1)) / 2 : height * width;
  const entries = dense ? cells : whole(source, rows, 2, "number of entries", 0, Infinity);
  if (entries > MAX_EDGES) source.fail(overLimit(entries, "entries", MAX_EDGES));
  if (height > MAX_VERTICES) source.fail(overLimit(height, "rows", MAX_VERTICES));
  if (width > MAX_VERTICES) source.fail(overLimit(width, "columns", MAX_VERTICES));
  if (symmetric && height !== width) source.fail(`a symmetric matrix must be square, got ${height} by ${width}`);
  return { ...banner, height, width, entries };
}

/**
 * Reads a Matrix Market file: row i is the online vertex vi, column j the offline vertex uj, and an entry is the
 * probability of their edge. With `adjacency`, an entry of 1 marks an edge and states no probability.
 */
export function readMatrixMarket(source: Source, edges: EdgeList, adjacency: boolean): Instance {
  const rows = new Rows(source, " ", "%");
  const { dense, pattern, symmetric, height, width, entries } = readShape(source, rows);
  const fields = dense ? 1 : pattern ? 2 : 3;
  for (let read = 0, v = -1, u = 0; read < entries; read++) {
    if (!rows.next()) source.fail(`the file is cut off after ${grouped(read)} of its ${grouped(entries)} entries`);
    if (rows.size !== fields) source.fail(`an entry of this matrix has ${fields} fields, this line has ${rows.size}`);
    if (!dense) {
      v = whole(source, rows, 0, "row", 1, height) - 1;
      u = whole(source, rows, 1, "column", 1, width) - 1;
    } else if (++v === height) {
      // An array runs down each column in turn; a symmetric one starts each column at the diagonal.
      u++;
      v = symmetric ? u : 0;
    }
    const value = pattern ? NaN : rows.number(fields - 1, "probability");
    if (dense && value === 0) continue;
    const stated = adjacency && value === 1 ? NaN : value;
    edges.add(v, u, stated);
    if (symmetric && u !== v) edges.add(u, v, stated);
  }
  if (rows.next()) source.fail(`there are more entries than the ${grouped(entries)} that the size line declares`);
  return edges.toInstance(numberedVertices(width, height));
}
