import fs from "node:fs";
import path from "node:path";

export const PACKAGE_NAME = "stochastic-rewards";

/** What a cell can import from any folder: this package, and two of its dependencies. */
export const CELL_PACKAGES: readonly string[] = [PACKAGE_NAME, "javascript-lp-solver", "seedrandom"];

/** The folder of this package: a checkout or an installed copy. */
export const PACKAGE_ROOT: string = path.resolve(__dirname, "..", "..", "..");

/** The folder of the notebooks that come with the package. */
export const BUNDLED_NOTEBOOKS: string = path.join(PACKAGE_ROOT, "notebooks");

/** The folder of the scripts that `npm run build` bundles for the pages of a book. */
export const BROWSER_SCRIPTS: string = path.join(PACKAGE_ROOT, "dist", "browser");

/** The version of this package. */
export function packageVersion(): string {
  return JSON.parse(fs.readFileSync(path.join(PACKAGE_ROOT, "package.json"), "utf8")).version;
}

/** The Plotly bundle, which defines the global `Plotly` when a page loads it as a script. */
export const PLOTLY_FILE: string = require.resolve("plotly.js-dist");
