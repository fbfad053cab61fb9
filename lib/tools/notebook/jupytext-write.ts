// Writes Jupytext Markdown. Each cell takes the plainest form that reads back as the same cell.
import YAML from "yaml";
import { InputError } from "../../numerics/errors";
import { formatOptions } from "./cell-options";
import { canonicalJson } from "./ipynb";
import { languageOf, parseJupytext, readHeader } from "./jupytext-read";
import { type Cell, type NotebookFile, pick, place } from "./notebook";

/** Cell metadata that changes as a notebook is used, or describes the text's layout. It stays in the .ipynb. */
const VOLATILE = `autoscroll collapsed scrolled trusted execution ExecuteTime skipline noskipline cell_marker
  lines_to_next_cell lines_to_end_of_cell_marker region_name`.split(/\s+/);

/** The part of a cell that the Markdown file holds. */
export function textualCell({ cell_type, source, metadata }: Cell): Cell {
  return { cell_type, source, metadata: pick(metadata, (key) => !VOLATILE.includes(key)) };
}

function readsAs(text: string, cells: readonly Cell[]): boolean {
  try {
    return canonicalJson(parseJupytext(text, "").cells.map(textualCell)) === canonicalJson(cells);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function forms({ cell_type, source, metadata }: Cell, language: string): string[] {
  const region = (name: string): string =>
    `<!-- #${name}${formatOptions(metadata)} -->\n${source}\n<!-- #end${name} -->`;
  const fence = "`".repeat(Math.max(2, ...(source.match(/^`+/gm) ?? []).map((ticks) => ticks.length)) + 1);
  const fenced = (info: string, code: string): string => `${fence}${info}\n${code}\n${fence}`;
  if (cell_type === "raw") return [region("raw")];
  // Jupytext loses its way in prose that has a fence of more than three backticks.
  if (cell_type === "markdown")
    return [...(fence.length > 4 || !source.trim() ? [] : [source]), ...["region", "markdown", "md"].map(region)];
  const [, magic, magic_args, code] = /^%%(\S+)(?: (.*))?\n([^]*)/.exec(source) ?? [];
  const foreign = magic
    ? [fenced(magic + formatOptions({ ...metadata, ...(magic_args && { magic_args }) }), code)]
    : [];
  return [...foreign, fenced(language + formatOptions(metadata), source)];
}

/** The text of a cell, which must stand between any neighbours. Prose is the hardest of them. */
function formatCell(cell: Cell, language: string): string | undefined {
  const prose: Cell = { cell_type: "markdown", source: "x", metadata: {} };
  return forms(cell, language).find((text) => {
    const gap = text === cell.source ? "\n\n\n" : "\n\n";
    return readsAs(`${text}\n`, [cell]) && readsAs(["x", text, "x"].join(gap), [prose, cell, prose]);
  });
}

/**
 * Writes a notebook as Markdown, or throws if it would not read back the same. What `previous`, the file's earlier
 * text, says of unchanged things is kept: its line endings, the layout of its header and the order of cell options.
 */
export function formatJupytext(notebook: NotebookFile, previous = ""): string {
  const old = parseJupytext(previous, notebook.file);
  const sameAs = <T>(value: T, earlier: readonly T[]): T =>
    earlier.find((other) => canonicalJson(other) === canonicalJson(value)) ?? value;
  const oldOptions = old.cells.map((cell) => textualCell(cell).metadata);
  const cells = notebook.cells
    .map(textualCell)
    .map((cell) => ({ ...cell, metadata: sameAs(cell.metadata, oldOptions) }));

  const jupyter =
    sameAs(notebook.metadata, [old.metadata]) === old.metadata
      ? readHeader(previous.split(/\r\n?|\n/)).jupyter
      : YAML.stringify({ jupyter: notebook.metadata }, { version: "1.1" }).trimEnd().split("\n");
  const header = (others: readonly string[]): string =>
    others.length + jupyter.length > 0 ? ["---", ...others, ...jupyter, "---\n\n"].join("\n") : "";
  const frontMatter = cells[0]?.source.split("\n").slice(1, -1) ?? [];
  const skipped = cells.length > 0 && readsAs(header(frontMatter), cells.slice(0, 1)) ? 1 : 0;

  const texts = cells.slice(skipped).map((cell, i) => {
    const text = formatCell(cell, languageOf(notebook.metadata));
    if (text === undefined)
      throw new InputError(`${place(notebook, i + skipped)}: Jupytext Markdown cannot hold this cell`);
    return { text, bare: text === cell.source };
  });
  const body = texts.map(({ text, bare }, i) => (bare && texts[i + 1]?.bare ? `${text}\n\n` : `${text}\n`)).join("\n");
  const text = header(skipped ? frontMatter : []) + body;
  if (!readsAs(text, cells)) throw new InputError(`${notebook.file}: Jupytext Markdown cannot hold this notebook`);
  return previous.includes("\r\n") ? text.replaceAll("\n", "\r\n") : text;
}
