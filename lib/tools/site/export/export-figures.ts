import fs from "node:fs";
import path from "node:path";
import { findChromium } from "./chromium";
import { figureCsv } from "../../../figures/csv";
import { type Figure, FIGURE_MIME, isFigureName } from "../../../figures/figure";
import { type ImageFormat, withRenderer } from "./render";
import { InputError } from "../../../numerics/errors";
import { writeWhole } from "../../write-whole";
import { loadNotebooks } from "../build";
import { executeAll, type RunOptions } from "../../kernel/execute";
import { lookUp, type NotebookFile, place } from "../../notebook/notebook";

export interface ExportOptions extends RunOptions {
  readonly format: ImageFormat;
  readonly out: string;
}

/** The figures that the notebooks show, by name. Each needs a name of its own, which becomes that of its files. */
function figuresByName(notebooks: readonly NotebookFile[]): Map<string, { figure: Figure; where: string }> {
  const found = new Map<string, { figure: Figure; where: string }>();
  for (const notebook of notebooks) {
    for (const [index, { outputs = [] }] of notebook.cells.entries()) {
      for (const figure of outputs.map((output) => lookUp(output, "data", FIGURE_MIME)).filter(Boolean)) {
        const [name, where] = [lookUp(figure, "layout", "meta", "name"), place(notebook, index)];
        if (!isFigureName(name)) throw new InputError(`${where}: this figure has no name; make it with plot or slider`);
        const earlier = found.get(name);
        if (earlier && JSON.stringify(earlier.figure) !== JSON.stringify(figure)) {
          throw new InputError(`${where}: another figure is named "${name}" (${earlier.where}); rename one`);
        }
        found.set(name, { figure: figure as Figure, where });
      }
    }
  }
  return found;
}

/** Executes notebooks, and writes each figure as an image and a CSV file. Nothing is written until all are drawn. */
export async function exportFigures(places: readonly string[], options: ExportOptions): Promise<string[]> {
  const { format, out, progress, signal } = options;
  if (out === "" || fs.statSync(out, { throwIfNoEntry: false })?.isDirectory() === false) {
    throw new InputError(`--out must name a folder, got ${JSON.stringify(out)}`);
  }
  const notebooks = loadNotebooks(places);
  // A missing browser is reported now, and not once the notebooks have run.
  findChromium();
  const figures = figuresByName(await executeAll(notebooks, options));
  const files = new Map<string, string | Buffer>();
  await withRenderer(async (render) => {
    for (const [name, { figure }] of figures) {
      signal.throwIfAborted();
      progress(files.size / 2, figures.size, name);
      files.set(`${name}.${format}`, await render(figure, format)).set(`${name}.csv`, figureCsv(figure));
    }
  });
  fs.mkdirSync(out, { recursive: true });
  for (const [file, content] of files) writeWhole(path.join(out, file), content);
  return [...figures.keys()];
}
