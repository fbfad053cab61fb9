import fs from "node:fs";
import path from "node:path";
import type { Page } from "./layout";
import { BROWSER_SCRIPTS, PACKAGE_ROOT, PLOTLY_FILE } from "../package/location";

function folderEntries(folder: string, prefix: string, ending = ""): [string, Buffer][] {
  const names = fs.readdirSync(folder).filter((name) => name.endsWith(ending));
  return names.map((name) => [prefix + name, fs.readFileSync(path.join(folder, name))]);
}

/** The styles, scripts and fonts that all pages share, by their paths in the book. */
export function sharedAssets(pages: readonly Page[]): Map<string, string | Buffer> {
  const katex = require.resolve("katex/dist/katex.min.css");
  // The package exports no path to its build for browsers.
  const miniSearch = path.resolve(require.resolve("minisearch"), "../../umd/index.js");
  const withCode = pages.some(({ download }) => download);
  const withMaps = pages.some(({ body }) => /"type":"(scatter|choropleth|density)map"/.test(body.text));
  return new Map<string, string | Buffer>([
    ...folderEntries(path.join(PACKAGE_ROOT, "lib", "tools", "site", "assets"), "assets/"),
    ...folderEntries(path.join(path.dirname(katex), "fonts"), "assets/fonts/", ".woff2"),
    ["assets/katex.css", fs.readFileSync(katex, "utf8").replace(/,url\([^)]*\.(woff|ttf)\) format\([^)]*\)/g, "")],
    ["assets/minisearch.js", fs.readFileSync(miniSearch)],
    ...(withCode ? folderEntries(BROWSER_SCRIPTS, "assets/", ".js") : []),
    ...(withMaps ? [["assets/plotly.js", fs.readFileSync(PLOTLY_FILE)] as const] : []),
  ]);
}
