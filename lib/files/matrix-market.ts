import { numberedVertices, type Instance } from "../model/instance";
import { FIRST_TWO, remedy, ROLES } from "./columns";
import type { EdgeList } from "./edge-list";
import { grouped, MAX_EDGES, MAX_VERTICES, overLimit } from "../model/limits";
import { Rows } from "./rows";
import { quote, type Source } from "./source";

function readBanner(source: Source): { dense: boolean; pattern: boolean; symmetric: boolean } {
  let line = "";
  while (line === "" && source.at < source.text.length) line = source.takeLine().trim();
  const words = /^%%?\s*matrixmarket\s+(\S+)\s+(\S+)\s+(\S+)\s+(\S+)$/.exec(line.toLowerCase());
  if (!words) {
    const cause = `expected a line like "%%MatrixMarket matrix coordinate real general", found ${quote(line)}`;
    source.fail(`${cause}: for an edge list, use --format csv`);
  }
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

/**
 * The rows, columns and entries that a comment gives in place of the size line, as in some files of Network Repository.
 * The lines in the window must show that the first of them is no size line.
 */
function commentedSize(source: Source, symmetric: boolean): number[] | undefined {
  const lines = source.text.slice(source.at).split(/\r\n?|\n/);
  const data = lines.filter((line) => /^\s*[^\s%]/.test(line));
  const sizes = lines.slice(0, lines.indexOf(data[0])).map((line) => /^\s*%+\s*(\d+)\s+(\d+)\s+(\d+)\s*$/.exec(line));
  const index = sizes.findIndex(Boolean);
  if (index < 0) return undefined;
  const [a, b, c] = sizes[index]!.slice(1).map(Number);
  const [count, first] = [source.ended ? data.length : NaN, (data[0] ?? "").trim().split(/\s+/).map(Number)];
  const isSize = first.length === 3 && Number.isInteger(first[2]) && first[2] >= data.length - 1;
  if (isSize && (first[2] === count - 1 || (count !== a && count !== c))) return undefined;
  // KONECT, from which many of those files come, puts the entries first.
  const size = (symmetric ? a !== b : count !== c && a >= Math.max(b, c)) ? [b, c, a] : [a, b, c];
  source.note(
    `took this comment for the size line: ${size[0]} by ${size[1]}, with ${size[2]} entries`,
    source.line + index,
  );
  source.itemLine = source.line + index;
  return size;
}

function readSize(source: Source, rows: Rows, dense: boolean): number[] {
  if (!rows.next()) source.fail("the file is cut off before the size line");
  if (rows.size !== (dense ? 2 : 3)) {
    source.fail(`expected the size line: rows, columns${dense ? "" : ", entries. For an edge list, use --format csv"}`);
  }
  return Array.from({ length: rows.size }, (_, i) =>
    whole(source, rows, i, i < 2 ? "size" : "number of entries", 0, Infinity),
  );
}

/**
 * Reads a Matrix Market file: row i is the online vertex vi, column j the offline vertex uj, and an entry is the
 * probability of their edge. If the user gives a probability, an entry of 1 marks an edge and states none.
 */
export function readMatrixMarket(source: Source, edges: EdgeList): Instance {
  const { p, columns = { online: 1, offline: 2, probability: 3 } } = edges.settings;
  if (!/^(1,2|2,1),3?,,$/.test(ROLES.map((role) => columns[role]).join())) {
    source.fail("--columns for a matrix puts online and offline at 1 and 2, in either order, and any probability at 3");
  }
  const turned = columns.online === 2;
  const at = { ...FIRST_TWO, online: Number(turned), offline: Number(!turned) };
  edges.remedy = (value) => remedy({ ...at, probability: 2 }, [], [value], p);
  const rows = new Rows(source, " ", "%");
  const { dense, pattern, symmetric } = readBanner(source);
  const size = (!dense && commentedSize(source, symmetric)) || readSize(source, rows, dense);
  const [height, width, entries = symmetric ? (height * (height + 1)) / 2 : height * width] = size;
  if (entries > MAX_EDGES) source.fail(overLimit(entries, "entries", MAX_EDGES));
  if (height > MAX_VERTICES) source.fail(overLimit(height, "rows", MAX_VERTICES));
  if (width > MAX_VERTICES) source.fail(overLimit(width, "columns", MAX_VERTICES));
  if (symmetric && height !== width) source.fail(`a symmetric matrix must be square, got ${height} by ${width}`);

  rows.remedy = (i) => (i === 2 ? remedy({ ...at, probability: 2 }, [], [NaN], p) : "");
  const fields = dense ? 1 : pattern ? 2 : 3;
  const ignoring = !dense && !columns.probability;
  for (let read = 0, v = -1, u = 0; read < entries; read++) {
    if (!rows.next()) source.fail(`the file is cut off after ${grouped(read)} of its ${grouped(entries)} entries`);
    if (ignoring ? rows.size < 2 : rows.size !== fields) {
      const otherwise = dense || rows.size < 2 ? "" : `: if that is no fault, ${remedy(at, [], [], p)}`;
      source.fail(`an entry of this matrix has ${fields} fields, this line has ${rows.size}${otherwise}`);
    }
    if (!dense) {
      v = whole(source, rows, 0, "row", 1, height) - 1;
      u = whole(source, rows, 1, "column", 1, width) - 1;
    } else if (++v === height) {
      // An array runs down each column in turn; a symmetric one starts each column at the diagonal.
      u++;
      v = symmetric ? u : 0;
    }
    const value = pattern || ignoring ? NaN : rows.number(fields - 1, "probability");
    if (dense && value === 0) continue;
    const stated = !columns.probability || (p && value === 1) ? NaN : value;
    if (!turned || symmetric) edges.add(v, u, stated);
    if (symmetric ? u !== v : turned) edges.add(u, v, stated);
  }
  if (rows.next()) source.fail(`there are more entries than the ${grouped(entries)} that the size line declares`);
  return edges.toInstance(turned ? numberedVertices(height, width) : numberedVertices(width, height));
}
