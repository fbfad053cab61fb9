// The text with which this package declares what it exports.
import fs from "node:fs";
import path from "node:path";
import { PACKAGE_ROOT } from "./location";

const [LIB, DIST] = ["lib", "dist"].map((folder) => path.join(PACKAGE_ROOT, folder, path.sep));

/** The loaded module that defines, rather than passes on, an export: its path within lib, with no extension. */
function definingModule(name: string, value: unknown): string | undefined {
  const file = Object.keys(require.cache)
    .filter((file) => file.startsWith(DIST) || file.startsWith(LIB))
    .find((file) => Object.getOwnPropertyDescriptor(require.cache[file]?.exports ?? {}, name)?.value === value);
  return file?.slice((file.startsWith(DIST) ? DIST : LIB).length).replace(/\.[jt]s$/, "");
}

/** The declaration of an export in a TypeScript file, with its doc comment. */
function declarationIn(file: string, name: string): string | undefined {
  const lines = fs.readFileSync(file, "utf8").split(/\r?\n/);
  const start = new RegExp(`^export (declare |async )?(function\\*?|const|class) ${name}\\b`);
  const head = lines.findIndex((line) => start.test(line));
  if (head < 0) return undefined;
  // The file is formatted, so a declaration ends at the first line that closes at the left margin.
  const last = lines.findIndex((line, i) => i >= head && /^(\}|\S.*;)$/.test(line));
  let first = head;
  if (lines[head - 1]?.endsWith("*/")) while (!lines[first].startsWith("/**")) first--;
  return lines.slice(first, last + 1).join("\n");
}

/** The source of a function of this package, under a comment that names its file. */
export function sourceOf(fn: { readonly name: string }): string | undefined {
  const module = definingModule(fn.name, fn);
  const source = module && declarationIn(`${LIB}${module}.ts`, fn.name);
  return source && `// lib/${module.replaceAll(path.sep, "/")}.ts\n${source}`;
}

/** The compiled declaration of an export, apart from the words of its doc comment. */
export function describe(name: string, value: unknown): { signature: string; doc: string } {
  const text = declarationIn(`${DIST}${definingModule(name, value)}.d.ts`, name) ?? "";
  const [, comment = "", signature] = /^(?:\/\*\*([^]*?)\*\/\n)?(?:export declare )?([^]*)/.exec(text)!;
  return { signature, doc: comment.replace(/\s*\n \*?/g, "").trim() };
}
