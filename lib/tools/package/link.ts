import fs from "node:fs";
import path from "node:path";
import { PACKAGE_NAME, PACKAGE_ROOT } from "./location";

/** The copy of the package that a cell running in `folder` finds, by tslab's walk up through node_modules folders. */
export function foundFrom(folder: string): string | null {
  const candidate = path.join(folder, "node_modules", PACKAGE_NAME);
  if (fs.existsSync(candidate)) return fs.realpathSync(candidate);
  return path.dirname(folder) === folder ? null : foundFrom(path.dirname(folder));
}

/**
 * Readies `folder` for notebooks on a stock tslab kernel. tslab knows no self-reference, so a cell finds this package
 * only through a node_modules folder: it gets a link there, in place of an earlier link but never of a real folder.
 * Without our kernelspec, Jupyter can serve Plotly only from beside a notebook, and follows no link out of its root.
 */
export function linkPackage(folder: string): void {
  const modules = path.join(folder, "node_modules");
  const plotly = path.join(modules, "plotly.js-dist");
  if (!fs.existsSync(plotly)) fs.cpSync(path.dirname(require.resolve("plotly.js-dist")), plotly, { recursive: true });
  if (foundFrom(fs.realpathSync(folder)) === fs.realpathSync(PACKAGE_ROOT)) return;
  const link = path.join(modules, PACKAGE_NAME);
  if (fs.lstatSync(link, { throwIfNoEntry: false })?.isSymbolicLink()) fs.unlinkSync(link);
  if (!fs.existsSync(link)) fs.symlinkSync(PACKAGE_ROOT, link, "junction");
}
