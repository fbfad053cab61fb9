// What went wrong in a cell, in the reader's terms.
import type { Output } from "../../notebook/notebook";

class NeedsNode extends Error {}

/** A module that the page lacks. Importing it does no harm: only the cell that uses it fails. */
export function absent(name: string): unknown {
  const refuse = (): never => {
    throw new NeedsNode(`it uses the module "${name}"`);
  };
  const known = Object.assign(function () {}, { __esModule: true, default: {} });
  const get = (_: unknown, key: string): unknown => (Object.hasOwn(known, key) ? Reflect.get(known, key) : refuse());
  return (known.default = new Proxy(known, { get, apply: refuse, construct: refuse }));
}

export function needsNode(error: unknown): boolean {
  const nodeGlobal = /^ReferenceError: (process|Buffer|global|setImmediate|__dirname|__filename) is not defined/;
  return error instanceof NeedsNode || (error instanceof Error && nodeGlobal.test(String(error)));
}

/** The source of each cell that has been compiled, by the number under which a stack trace names it. */
const sources: string[] = [];

/** A comment that names the code of a cell in stack traces. */
export const nameInTraces = (source: string): string => `//# sourceURL=cell-${sources.push(source) - 1}`;

/** The module that exports each name of the library. */
export const homes = new Map<string, string>();

function notDefined(message: string, name: string): string {
  if (homes.has(name)) return `${message}: add the line import { ${name} } from "${homes.get(name)}";`;
  return `${message}: declare it or import it, in this cell or in one above`;
}

function cause(error: Error): string {
  if (needsNode(error)) return `This cell needs Node, so run it in Jupyter: ${error.message}`;
  const message = error.message
    .replace(/__cell\.scope\.|\(0\s*, _\w+\.(\w+)\)/g, "$1")
    .replace(/^Cannot access '(.+)' before initialization/, "$1 has no value, for the line that sets it has not run")
    .replace(/^(\S+) is not defined$/, notDefined);
  return "loc" in error ? `This is not valid TypeScript. ${message.replace(/ \(\d+:\d+\)$/, "")}` : message;
}

/** The cause of a failure in the cell `source`, with its line there and, if it arose in another cell, that line too. */
export function explain(error: Error & { loc?: { line: number } }, source: string): Output {
  // The getters and setters on the first line of a compiled cell are not the reader's.
  const stack = (error.stack ?? "").replace(/^ +at \S*[gs]et \S.*cell-\d+:1:.*/gm, "");
  const frames = [...stack.matchAll(/\bcell-(\d+):(\d+):\d+/g)].map(([, cell, line]) => ({
    source: sources[Number(cell)],
    line: Number(line),
  }));
  const here = error.loc ? { source, line: error.loc.line } : frames.find((frame) => frame.source === source);
  const quote = ({ source, line } = here!): string => `\n    ${source.split("\n")[line - 1]?.trim() ?? ""}`;
  const elsewhere = frames[0] && frames[0].source !== source && `\nIt arose in another cell:${quote(frames[0])}`;
  const evalue = cause(error) + (here ? quote() : "") + (elsewhere || "");
  return { output_type: "error", ename: here ? `Error in line ${here.line}` : "Error", evalue };
}
