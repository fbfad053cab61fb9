import fs from "node:fs";
import path from "node:path";
import { InputError } from "../numerics/errors";
import { PACKAGE_ROOT } from "../tools/package/location";
import { display } from "./display";

/** The TypeScript file of the loaded module that defines, rather than passes on, the exported `fn`. */
function definingFile(fn: { readonly name: string }): string | undefined {
  const [lib, dist] = ["lib", "dist"].map((folder) => path.join(PACKAGE_ROOT, folder, path.sep));
  const file = Object.keys(require.cache)
    .filter((file) => file.startsWith(dist) || file.startsWith(lib))
    .find((file) => Object.getOwnPropertyDescriptor(require.cache[file]?.exports ?? {}, fn.name)?.value === fn);
  return file?.startsWith(dist) ? lib + file.slice(dist.length).replace(/\.js$/, ".ts") : file;
}

/** Displays the TypeScript source of a function of this package, with its doc comment. */
export function showSource(fn: (...args: never[]) => unknown): void {
  const file = typeof fn === "function" && definingFile(fn);
  if (!file) throw new InputError(`fn must be a function that stochastic-rewards exports, got ${fn?.name ?? fn}`);
  const lines = fs.readFileSync(file, "utf8").split(/\r?\n/);
  // The source is formatted by Prettier, so a declaration ends at the first line that closes at the left margin.
  const head = lines.findIndex((line) => new RegExp(`^export (async )?(function\\*?|const) ${fn.name}\\b`).test(line));
  if (head < 0) throw new InputError(`fn must be declared as a function, and ${fn.name} is not`);
  const last = lines.findIndex((line, i) => i >= head && /^(\}|\S.*;)$/.test(line));
  let first = head;
  if (lines[head - 1]?.endsWith("*/")) while (!lines[first].startsWith("/**")) first--;
  const place = path.relative(PACKAGE_ROOT, file).replaceAll(path.sep, "/");
  display({ "text/markdown": ["```typescript", `// ${place}`, ...lines.slice(first, last + 1), "```"].join("\n") });
}
