// Decides which file of a pair was edited, and carries its edits to the other.
import { createHash } from "node:crypto";
import { InputError } from "../../numerics/errors";
import { canonicalJson } from "./ipynb";
import { textualCell } from "./jupytext-write";
import { type Cell, lookUp, type Metadata, type Notebook, type NotebookFile, pick } from "./notebook";
import type { Side } from "./pairs";

/** The key, in the metadata of the .ipynb, of what both files held when they were last in step. */
const STAMP = "stochastic_rewards";
const FORMAT = "stochastic-rewards-sync";

/** Jupytext rewrites its own section of the metadata, and differently on each side. */
const headerKeys = ({ metadata }: Notebook): string[] =>
  Object.keys(metadata).filter((key) => key !== "jupytext" && key !== STAMP);

/** A hash of what both files hold: the cells without outputs and attachments, and the metadata under `keys`. */
function fingerprint({ cells, metadata }: Notebook, keys: readonly string[]): string {
  const shared = { cells: cells.map(textualCell), header: pick(metadata, (key) => keys.includes(key)) };
  return createHash("sha256").update(canonicalJson(shared)).digest("hex");
}

function stampOf({ file, metadata }: NotebookFile): { hash: unknown; header: string[] } | undefined {
  const [version, hash, header] = ["version", "hash", "header"].map((key) => lookUp(metadata, STAMP, key));
  if (Number(version) > 1) throw new InputError(`${file} was last synced by a newer version of this package`);
  return Array.isArray(header) ? { hash, header } : undefined;
}

/** The side that changed since the last sync. With no record of one, files that differ count as both changed. */
export function editedSide(md: NotebookFile, ipynb: NotebookFile): Side | "neither" | "both" {
  const stamp = stampOf(ipynb);
  const ofMd = fingerprint(md, headerKeys(md));
  const ofIpynb = fingerprint(ipynb, stamp?.header ?? headerKeys(md));
  if (ofMd === ofIpynb) return "neither";
  if (ofIpynb === stamp?.hash) return "md";
  return ofMd === stamp?.hash ? "ipynb" : "both";
}

/** The share of their words that two cells have in common. */
function likeness(a: Cell, b: Cell): number {
  const [left, right] = [a, b].map(({ source }) => new Set(source.split(/[^\p{L}\p{N}]+/u)));
  const common = [...left].filter((word) => right.has(word)).length;
  return common / (left.size + right.size - common);
}

/** For each cell, the old cell that it was: one with the same source, or else the likest one that is left. */
function ancestors(cells: readonly Cell[], old: readonly Cell[]): (Cell | undefined)[] {
  const free = new Set(old);
  const candidates = (cell: Cell): Cell[] => [...free].filter(({ cell_type }) => cell_type === cell.cell_type);
  const found = cells.map((cell) => {
    const same = candidates(cell).find(({ source }) => source === cell.source);
    return same && free.delete(same) ? same : undefined;
  });
  const guesses = cells.flatMap((cell, i) =>
    found[i] ? [] : candidates(cell).map((other) => ({ i, other, score: likeness(cell, other) })),
  );
  for (const { i, other } of guesses.sort((a, b) => b.score - a.score)) {
    if (!found[i] && free.delete(other)) found[i] = other;
  }
  return found;
}

/** A cell keeps its attachments, and takes from other cells those that it has come to refer to. */
function attachmentsOf(cell: Cell, ancestor: Cell | undefined, old: readonly Cell[]): Cell["attachments"] {
  const cited = old
    .flatMap(({ attachments }) => Object.entries(attachments ?? {}))
    .filter(([name]) => [name, encodeURI(name)].some((form) => cell.source.includes(`attachment:${form}`)));
  return cited.length > 0 ? { ...Object.fromEntries(cited), ...ancestor?.attachments } : ancestor?.attachments;
}

/** The cells and header of `md`, with all that only `ipynb` can hold: ids, outputs, attachments and other metadata. */
export function withMarkdownEdits(md: NotebookFile, ipynb: NotebookFile | undefined): NotebookFile {
  const old = ipynb?.cells ?? [];
  const cells = ancestors(md.cells, old).map((ancestor, i): Cell => {
    const cell = textualCell(md.cells[i]);
    const own = ancestor && pick(ancestor.metadata, (key) => !Object.hasOwn(textualCell(ancestor).metadata, key));
    return {
      ...ancestor,
      ...cell,
      metadata: { ...own, ...cell.metadata },
      attachments: attachmentsOf(cell, ancestor, old),
    };
  });
  const shared = (ipynb && stampOf(ipynb)?.header) ?? [];
  const kept = ipynb ? pick(ipynb.metadata, (key) => !shared.includes(key)) : md.metadata;
  return { ...md, cells, metadata: { ...kept, ...pick(md.metadata, (key) => headerKeys(md).includes(key)) } };
}

/** The header that the Markdown file should have, after an edit of `ipynb`. */
export function headerFor(ipynb: NotebookFile, md: NotebookFile | undefined): Metadata {
  const keys = md ? (stampOf(ipynb)?.header ?? headerKeys(md)) : ["kernelspec"];
  return {
    ...pick((md ?? ipynb).metadata, (key) => key === "jupytext"),
    ...pick(ipynb.metadata, (key) => keys.includes(key)),
  };
}

/** Records in a notebook that it is in step with `md`. */
export function stamped(notebook: NotebookFile, md: Notebook): NotebookFile {
  const header = headerKeys(md).sort();
  const stamp = { format: FORMAT, version: 1, header, hash: fingerprint(md, header) };
  return { ...notebook, metadata: { ...notebook.metadata, [STAMP]: stamp } };
}
