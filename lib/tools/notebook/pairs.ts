// Finds the notebooks that a command is to work on, and reads them.
import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import path from "node:path";
import { countLineBreaks, decodeText } from "../../files/text";
import { InputError } from "../../numerics/errors";
import { BUNDLED_NOTEBOOKS } from "../package/location";
import { parseIpynb } from "./ipynb";
import { parseJupytext } from "./jupytext-read";
import type { NotebookFile } from "./notebook";

export type Side = "md" | "ipynb";

/** The paths of a notebook's two files. One of them may not exist yet. */
export interface Pair extends Readonly<Record<Side, string>> {
  /** The side that the user named, if just one. */
  readonly named?: Side;
}

function sideOf(file: string): Side | undefined {
  return /\.(md|ipynb)$/i.exec(file)?.[1].toLowerCase() as Side | undefined;
}

function pairOf(file: string, side: Side): Pair {
  const stem = file.slice(0, -side.length);
  return { md: `${stem}md`, ipynb: `${stem}ipynb`, [side]: file };
}

export function readText(file: string): string {
  return decodeText(fs.readFileSync(file), file);
}

/** MyST's header counts too, so that such a notebook is refused and not passed over. */
const hasJupyterHeader = (file: string): boolean =>
  /^(jupyter|jupytext|kernelspec)\s*:\s*$/m.test(readText(file).split(/^---\s*$/m)[1] ?? "");

/** Whether this is an `index.md` of plain Markdown, which has no cells to run and no twin. */
export function isPlainIndex({ md, ipynb }: Pair): boolean {
  return path.basename(md) === "index.md" && !fs.existsSync(ipynb) && !hasJupyterHeader(md);
}

export function isBundled(file: string): boolean {
  return fs.realpathSync(path.dirname(file)) === BUNDLED_NOTEBOOKS;
}

/** The notebooks of a folder, in the order of their names. Markdown counts if it has a Jupytext header. */
function pairsIn(folder: string): Pair[] {
  if (!fs.existsSync(folder) || !fs.statSync(folder).isDirectory()) return [];
  const names = fs.readdirSync(folder).filter((name) => !name.startsWith("."));
  const pairs = names.sort(new Intl.Collator("en", { numeric: true }).compare).flatMap((name) => {
    const [file, side] = [path.join(folder, name), sideOf(name)];
    if (!side || !fs.statSync(file, { throwIfNoEntry: false })?.isFile()) return [];
    return side === "ipynb" || name === "index.md" || hasJupyterHeader(file) ? [pairOf(file, side)] : [];
  });
  return pairs.every(isPlainIndex) ? [] : pairs;
}

function pairsAt(place: string): Pair[] {
  if (!fs.existsSync(place)) throw new InputError(`${place}: no such file or folder`);
  if (fs.statSync(place).isDirectory()) {
    const pairs = pairsIn(place);
    if (pairs.length === 0) throw new InputError(`${place}: this folder holds no notebook`);
    return pairs;
  }
  const side = sideOf(place);
  if (!side) throw new InputError(`${place}: a notebook must be a .md or .ipynb file`);
  return [{ ...pairOf(place, side), named: side }];
}

/** The notebooks in the files and folders given; with none given, those here or else those in `notebooks`. */
export function findPairs(places: readonly string[]): Pair[] {
  const found = places.length > 0 ? places.flatMap(pairsAt) : pairsIn(".");
  const pairs = new Map<string, Pair>();
  for (const pair of found.length > 0 ? found : pairsIn("notebooks")) {
    const key = path.resolve(pair.md);
    pairs.set(key, pairs.has(key) && pairs.get(key)?.named !== pair.named ? { ...pair, named: undefined } : pair);
  }
  return [...pairs.values()];
}

/** One side of a pair, or undefined if that file does not exist. */
export function readSide(pair: Pair, side: Side): NotebookFile | undefined {
  const file = pair[side];
  if (!fs.existsSync(file)) return undefined;
  const bytes = fs.readFileSync(file);
  const text = decodeText(bytes, file);
  // Zero bytes show UTF-16. Any other encoding would be a guess, which `sync` would then write over the original.
  if (!isUtf8(bytes) && !bytes.includes(0)) {
    const line = 1 + countLineBreaks(bytes.toString().split("\uFFFD")[0]);
    throw new InputError(`${file}:${line}: this is not UTF-8 text: save the file as UTF-8`);
  }
  // Taken for an edit, an empty file would empty its twin.
  if (text.trim() === "") throw new InputError(`${file} is empty`);
  if (side === "ipynb") return parseIpynb(text, file);
  if (!isPlainIndex(pair)) return parseJupytext(text, file);
  const source = text.replace(/\r\n?/g, "\n");
  return { file, metadata: {}, cells: [{ cell_type: "markdown", source, metadata: {} }], firstLines: [1] };
}
