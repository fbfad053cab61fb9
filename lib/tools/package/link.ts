import fs from "node:fs";
import path from "node:path";
import { CELL_PACKAGES, PLOTLY_FILE } from "./location";

/** The copy of a package that a cell running in `folder` finds, by tslab's walk up through node_modules folders. */
export function foundFrom(folder: string, name: string): string | null {
  const candidate = path.join(folder, "node_modules", name);
  if (fs.existsSync(candidate)) return fs.realpathSync(candidate);
  return path.dirname(folder) === folder ? null : foundFrom(path.dirname(folder), name);
}

/**
 * Readies `folder` for notebooks on a stock tslab kernel. tslab knows no self-reference, so a cell finds this package
 * only through a node_modules folder: it gets a link there, in place of an earlier link but never of a real folder.
 * So do the two of its dependencies that notebooks import.
 * Without our kernelspec, Jupyter can serve Plotly only from beside a notebook, and follows no link out of its root.
 */
export function linkPackage(folder: string): void {
  const modules = path.join(folder, "node_modules");
  const plotly = path.join(modules, "plotly.js-dist");
  if (!fs.existsSync(plotly)) fs.cpSync(path.dirname(PLOTLY_FILE), plotly, { recursive: true });
  for (const name of CELL_PACKAGES) {
    const [link, target] = [path.join(modules, name), path.dirname(require.resolve(`${name}/package.json`))];
    if (foundFrom(fs.realpathSync(folder), name) === target) continue;
    if (fs.lstatSync(link, { throwIfNoEntry: false })?.isSymbolicLink()) fs.unlinkSync(link);
    if (!fs.existsSync(link)) fs.symlinkSync(target, link, "junction");
  }
}
