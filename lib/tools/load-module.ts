import fs from "node:fs";
import Module, { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { InputError } from "../numerics/errors";
import { PACKAGE_NAME } from "./package/location";

/** The two seams of Node's CommonJS loader that ts-node and tsconfig-paths also use. */
const loader = Module as unknown as { _resolveFilename(request: string, ...rest: unknown[]): string };
type Compilable = NodeJS.Module & { _compile(code: string, file: string): unknown };

/** This package and all dependencies load as they always do. */
const OWN_CODE = path.dirname(__dirname) + path.sep;

const TYPESCRIPT = [".ts", ".cts", ".mts"];
const JAVASCRIPT = [".js", ".cjs", ".mjs"];

/** The compiler gives CommonJS only for a .ts file, and maps the lines of a stack trace only under that same name. */
const compiledName = (file: string): string => (file.endsWith(".ts") ? file : `${file}.ts`);

/** Whether a command-line argument names a module, as opposed to a built-in. */
export function isModulePath(argument: string): boolean {
  return [...TYPESCRIPT, ...JAVASCRIPT].includes(path.extname(argument));
}

/**
 * Runs a user's module and returns what it offers: its default export, or else its only export. Whatever the folder's
 * tsconfig.json and package.json say, `import` and `require` both work, and this package's name means this very copy.
 * The module itself may await at its top level. Types are not checked. Any failure is an InputError that names the file.
 */
export async function loadModule(file: string): Promise<unknown> {
  if (!isModulePath(file)) throw new InputError(`${file}: a module must be a .ts, .js, .cjs or .mjs file`);
  if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) throw new InputError(`${file}: no such file`);
  const exported = await run(fs.realpathSync(file)).catch((error: unknown) => {
    throw new InputError(describeFailure(file, error));
  });
  if (typeof exported !== "object" || exported === null) return exported;
  if ("default" in exported) return exported.default;
  const values = Object.values(exported);
  if (values.length === 1) return values[0];
  if (!("__esModule" in exported)) return exported;
  throw new InputError(`${file}: it must have a default export, or exactly one export`);
}

/** What a user's module threw, without the stack trace but with the line of `file` at which it happened, if known. */
export function describeFailure(file: string, error: unknown): string {
  if (!(error instanceof Error)) return `${file}: ${String(error)}`;
  const names = [file, compiledName(file)].map((name) => path.basename(name));
  const line = names.map((name) => error.stack?.split(`${name}:`)[1]?.match(/^\d+/)).find(Boolean);
  const message = error.message.replace(/^⨯ Unable to compile TypeScript:\s*/, "").split("\n")[0];
  const syntax = /([^/\\]*)\((\d+),\d+\): error TS\d+: (.*)/.exec(message);
  if (syntax && names.includes(syntax[1])) return `${file}:${syntax[2]}: ${syntax[3].trim()}`;
  return `${file}${line ? `:${line[0]}` : ""}: ${message.trim()}`;
}

/** The body of each module that was asked for by name, as it runs: it may await at its top level. */
const bodies = new Map<string, unknown>();

async function run(file: string): Promise<unknown> {
  if (bodies.size === 0) hookLoader();
  if (!bodies.has(file)) bodies.set(file, undefined);
  const load = createRequire(file);
  load(file);
  await bodies.get(file);
  return load(file);
}

function hookLoader(): void {
  // A trace holds ten frames by default. Node's own loader can fill them all, and leave out the user's line.
  Error.stackTraceLimit = Math.max(Error.stackTraceLimit, 100);
  const resolve = loader._resolveFilename;
  loader._resolveFilename = (request, parent, ...rest) => {
    const from = request.split("/")[0] === PACKAGE_NAME ? module : parent;
    try {
      return resolve.call(Module, request, from, ...rest);
    } catch (error) {
      // TypeScript sources name one another by the .js files that they would compile to.
      if (!/^\..*\.[cm]?js$/.test(request)) throw error;
      return resolve.call(Module, request.replace(/js$/, "ts"), from, ...rest);
    }
  };
  for (const extension of [...TYPESCRIPT, ...JAVASCRIPT]) {
    const usual = require.extensions[extension] ?? require.extensions[".js"];
    require.extensions[extension] = (target, name) => {
      const foreign = name.split(path.sep).includes("node_modules") || name.startsWith(OWN_CODE);
      if (foreign && !bodies.has(name)) return usual(target, name);
      const { code, runsAs } = toCommonJs(name);
      if (!bodies.has(name)) return (target as Compilable)._compile(code, runsAs);
      return bodies.set(name, (target as Compilable)._compile(`return (async () => {${code}\n})();`, runsAs));
    };
  }
}

/** The source of a file as CommonJS. The compiler is loaded only for TypeScript and for ES module syntax. */
function toCommonJs(file: string): { code: string; runsAs: string } {
  const source = fs.readFileSync(file, "utf8").replace(/^\uFEFF?(#!.*)?/, "");
  if (JAVASCRIPT.includes(path.extname(file)) && !/(^|;)\s*(import|export)\b/m.test(source))
    return { code: source, runsAs: file };
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const { create } = require("ts-node") as typeof import("ts-node");
  const compilerOptions = { module: "commonjs", target: "es2022", esModuleInterop: true };
  const compiler = create({ skipProject: true, transpileOnly: true, pretty: false, cwd: __dirname, compilerOptions });
  const meta = { url: pathToFileURL(file).href, filename: file, dirname: path.dirname(file) };
  const runsAs = compiledName(file);
  const code = compiler.compile(source, runsAs).replace(/\bimport\.meta(?=\.)/g, () => `(${JSON.stringify(meta)})`);
  return { code, runsAs };
}
