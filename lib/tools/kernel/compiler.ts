// tslab's compiler, made quicker, and made to remember the origin of each line and to leave points at which to stop.
import Module, { SourceMap } from "node:module";
import path from "node:path";
import type TypeScript from "typescript";
import { BUNDLED_NOTEBOOKS } from "../package/location";

export const requireAsTslab = Module.createRequire(require.resolve("tslab"));

const COMPILER = requireAsTslab.resolve("@tslab/typescript-for-tslab");
export const ts: typeof TypeScript = requireAsTslab(COMPILER);
const { bindSourceFile } = requireAsTslab(COMPILER);

type Transformer = TypeScript.TransformerFactory<TypeScript.SourceFile>;
type Host = TypeScript.WatchCompilerHostOfFilesAndCompilerOptions<TypeScript.BuilderProgram>;
type Resolved = { resolvedModules?: Map<string, TypeScript.ResolvedModuleWithFailedLookupLocations> };

/** tslab puts this line above a cell. */
const PREFIX = /^export \{\};\r?\n/;

/** Each piece of compiled code. tslab compiles twice, so two source maps lead from it back to the cell. */
const units: { readonly count: number; readonly maps: readonly string[] }[] = [];

/** What compiled code calls, as `__kernel__`. */
export const hooks = {
  /** The execution count of the cell in hand. */
  count: 0,
  interrupts: 0,
  /** The stack of the latest `throw`, for a thrown value that has none. */
  origin: new Error(),
  thrown: (value: unknown): unknown => ((hooks.origin = value instanceof Error ? value : new Error()), value),
  /** Passes on the value of an `await`, unless an interrupt came during it. */
  resume(interrupts: number, value: unknown): unknown {
    if (interrupts !== hooks.interrupts) throw new Interrupted();
    return value;
  },
};

export class Interrupted extends Error {
  override readonly name = "Interrupted";
  override readonly message =
    "the cell was stopped. What it declares is lost, and the values of other cells are as it left them.";
}

/** A transformer that passes each node through `change`, innermost first. */
function rewrite(change: (node: TypeScript.Node) => TypeScript.Node): Transformer {
  return (context) => {
    const visit = (node: TypeScript.Node): TypeScript.Node => change(ts.visitEachChild(node, visit, context));
    return (file) => ts.visitEachChild(file, visit, context);
  };
}

const withHooks = rewrite((node) => {
  const { createCallExpression: call, createIdentifier, updateThrowStatement } = ts.factory;
  const hook = (name: keyof typeof hooks): TypeScript.Expression => createIdentifier(`__kernel__.${name}`);
  if (ts.isAwaitExpression(node)) return call(hook("resume"), [], [hook("interrupts"), node]);
  return ts.isThrowStatement(node) ? updateThrowStatement(node, call(hook("thrown"), [], [node.expression])) : node;
});

/** The names of earlier cells live in `exports`. tslab looks for them there, except in `{ name }`. */
function withShorthands(checker: TypeScript.TypeChecker): Transformer {
  return rewrite((node) => {
    if (!ts.isShorthandPropertyAssignment(node)) return node;
    const home = checker.getShorthandAssignmentValueSymbol(node)?.declarations?.[0]?.getSourceFile().fileName;
    if (!home?.endsWith("/__prev__.d.ts")) return node;
    const [key, value] = [node.name.text, ts.factory.createIdentifier(`exports.${node.name.text}`)];
    const initial = node.objectAssignmentInitializer;
    return ts.factory.createPropertyAssignment(key, initial ? ts.factory.createAssignment(value, initial) : value);
  });
}

function transpileModule(input: string, options: TypeScript.TranspileOptions): { outputText: string } {
  const [, code, map] = /^([^]*)\/\/# sourceMappingURL=.*base64,(.*)$/.exec(input)!;
  const compilerOptions = { ...options.compilerOptions, sourceMap: true };
  const output = ts.transpileModule(code, { ...options, compilerOptions, transformers: { before: [withHooks] } });
  const id = units.push({ count: hooks.count, maps: [output.sourceMapText!, Buffer.from(map, "base64").toString()] });
  return { outputText: output.outputText.replace(/sourceMappingURL=.*$/, `sourceURL=compiled-cell-${id}\n`) };
}

/** What tslab needs of a builder. TypeScript's own looks through every file at each change, twice for each cell. */
function lightBuilder(program: TypeScript.Program): TypeScript.BuilderProgram {
  const getSourceFile = (name: string): TypeScript.SourceFile | undefined => {
    const file = program.getSourceFile(name);
    if (file) bindSourceFile(file, program.getCompilerOptions());
    return file;
  };
  const getAllDependencies = ({ fileName }: TypeScript.SourceFile): string[] => {
    const names = new Set([fileName]);
    for (const name of names) {
      const imports = (getSourceFile(name) as Resolved | undefined)?.resolvedModules;
      imports?.forEach(({ resolvedModule }) => resolvedModule && names.add(resolvedModule.resolvedFileName));
    }
    return [...names].filter(getSourceFile);
  };
  const emit: TypeScript.Program["emit"] = (file, write, token, onlyTypes, transformers) =>
    program.emit(file, write, token, onlyTypes, {
      ...transformers,
      before: [withShorthands(program.getTypeChecker())],
    });
  const getProgram = (): TypeScript.Program => program;
  const builder = { ...program, getProgram, getProgramOrUndefined: getProgram };
  return { ...builder, getSourceFile, getAllDependencies, emit } as never;
}

function createWatchProgram(host: Host): unknown {
  Object.assign(host.options, { inlineSourceMap: true, inlineSources: true });
  // By default every package under @types is read. Around the bundled notebooks, all but Node's serve the build alone.
  if (process.cwd() === BUNDLED_NOTEBOOKS) host.options.types = ["node"];
  host.createProgram = (roots, options, files, old) =>
    lightBuilder(ts.createProgram(roots!, options!, files, old?.getProgram()));
  return ts.createWatchProgram(host);
}

// The compiler's functions cannot be replaced one by one, so tslab gets a copy. It must be loaded after this file.
require.cache[COMPILER]!.exports = { ...ts, transpileModule, createWatchProgram };
Object.assign(globalThis, { __kernel__: hooks });

/** Words for a line, counted from 0, of a cell or of a file. */
export const lineOf = (line: number, where = "this cell"): string => `line ${line + 1} of ${where}`;

/** The places in cells, and in the files that they import, that a stack trace passes through, each with its code. */
export function placesIn(stack: string): string[] {
  return [...stack.matchAll(/compiled-cell-(\d+):(\d+):(\d+)/g)].flatMap(([, id, ...position]) => {
    const { count, maps } = units[Number(id) - 1];
    const payloads = maps.map((map) => JSON.parse(map));
    let [line, column] = position.map((n) => Number(n) - 1);
    for (const payload of payloads) {
      const entry = new SourceMap(payload).findEntry(line, column);
      if (!("generatedLine" in entry) || entry.generatedLine !== line) return [];
      [line, column] = [entry.originalLine, entry.originalColumn];
    }
    const [file, source] = [path.basename(payloads[1].sources[0]), payloads[1].sourcesContent[0]];
    const where = file !== "__tslab__.ts" ? file : count === hooks.count ? undefined : `cell [${count}]`;
    return `${lineOf(line - Number(PREFIX.test(source)), where)}: ${source.split("\n")[line]?.trim()}`;
  });
}
