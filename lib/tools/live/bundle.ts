// Makes the scripts that the book loads on first use. They are kept in dist, so that `book` has only to copy them.
import fs from "node:fs";
import { builtinModules } from "node:module";
import path from "node:path";
import { DRAW_FIGURE } from "../../figures/browser";
import { describe, sourceOf } from "../package/declarations";
import { BROWSER_SCRIPTS, PACKAGE_NAME, PACKAGE_ROOT, PLOTLY_FILE } from "../package/location";
import { writeWhole } from "../write-whole";

const FOLDER = path.join(PACKAGE_ROOT, "lib", "tools", "live");

/** Bundles `entry`. Its `constants` are filled in, and each of `standIns` is the source of a module, by its name. */
async function bundle(entry: string, constants: object, standIns: Record<string, string>): Promise<string> {
  const { build } = await import("esbuild");
  const inWorker = entry.startsWith("worker");
  const { outputFiles } = await build({
    entryPoints: [path.join(FOLDER, entry)],
    bundle: true,
    write: false,
    // A cell may print a function or an instance of a class, and so its name.
    ...(inWorker ? { minifyWhitespace: true } : { minify: true, inject: ["buffer"] }),
    define: Object.fromEntries(Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)])),
    plugins: [
      {
        name: "stand-ins",
        setup({ onResolve, onLoad }) {
          const filter = new RegExp(`^(node:)?(${Object.keys(standIns).join("|")})$`);
          onResolve({ filter }, ({ path }) => ({ path: path.replace("node:", ""), namespace: "stand-in" }));
          onLoad({ filter, namespace: "stand-in" }, ({ path }) => ({ contents: standIns[path], resolveDir: FOLDER }));
        },
      },
    ],
  });
  return outputFiles[0].text;
}

/** Each module that a cell can import from this package, with its exports. */
async function library(): Promise<{ module: string; name: string; value: unknown }[]> {
  const modules = {
    [PACKAGE_NAME]: await import("../../index.js"),
    [`${PACKAGE_NAME}/figures`]: await import("../../figures/index.js"),
  };
  return Object.entries(modules).flatMap(([module, exports]) =>
    Object.entries(exports.default).map(([name, value]) => ({ module, name, value })),
  );
}

/** A page opened from disk can load nothing but scripts, so a script must carry any other file. */
const carrying = (name: string, content: string): string => `window.${name} = ${JSON.stringify(content)};\n`;

async function worker(): Promise<string> {
  const sources = (await library()).map(({ name, value }) => [name, value instanceof Function && sourceOf(value)]);
  const forNode = (name: string): string => `require(${JSON.stringify(require.resolve(name))})`;
  const absent = builtinModules.map((name) => [name, `module.exports = require("./worker/errors").absent("${name}")`]);
  const standIns = {
    ...Object.fromEntries(absent),
    highs: `module.exports = require("./worker/channel").withWasm(${forNode("highs")})`,
    // Its build for browsers exports the solver in another way.
    "javascript-lp-solver": `module.exports = ${forNode("javascript-lp-solver")}`,
  };
  return carrying("workerSource", await bundle("worker/main.ts", { SOURCES: Object.fromEntries(sources) }, standIns));
}

async function editor(): Promise<string> {
  const names = (await library()).map(({ module, name, value }) => ({ module, name, ...describe(name, value) }));
  const standIns = {
    fs: "exports.existsSync = () => false",
    path: 'module.exports = require("path-browserify")',
    util: 'module.exports = require("node-inspect-extracted")',
    buffer: 'export { Buffer } from "buffer/"',
  };
  return bundle("page/main.ts", { LIBRARY: names }, standIns);
}

/** Plotly without its tiled maps, which are a third of its weight. Its bundle heads each module with the path. */
async function plotly(): Promise<string> {
  const { transform } = await import("esbuild");
  const modules = fs.readFileSync(PLOTLY_FILE, "utf8").split(/^(?= {2}\/\/ \S+$)/m);
  const kept = modules.filter((module) => !/^.*maplibre(?!.*\.css)/.test(module)).join("");
  return (await transform(kept.replace(/require_(scatter|choropleth|density)map\d*\(\),/g, ""), { minify: true })).code;
}

/** Makes each script anew if what it is made from has changed: our code, or the versions of our dependencies. */
export async function bundleScripts(): Promise<void> {
  const changed = (file: string): number => fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const dependencies = changed(path.join(PACKAGE_ROOT, "package-lock.json"));
  const code = Math.max(dependencies, changed(path.join(PACKAGE_ROOT, "dist", ".tsbuildinfo")));
  const wasm = path.join(require.resolve("highs"), "..", "highs.wasm");
  const scripts: [string, number, () => string | Promise<string>][] = [
    ["plotly.js", dependencies, plotly],
    ["highs.js", dependencies, () => carrying("highsWasm", fs.readFileSync(wasm, "base64"))],
    ["draw-figure.js", code, () => `window.drawFigure = ${DRAW_FIGURE};\n`],
    ["worker.js", code, worker],
    ["editor.js", code, editor],
  ];
  fs.mkdirSync(BROWSER_SCRIPTS, { recursive: true });
  for (const [name, since, make] of scripts) {
    const file = path.join(BROWSER_SCRIPTS, name);
    if (changed(file) <= since) writeWhole(file, await make());
  }
}
