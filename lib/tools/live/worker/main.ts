// The worker's entry point. It runs one cell at a time, as tslab would.
import { format } from "node-inspect-extracted";
import type { Ending } from "../protocol";
import { onRun, report } from "./channel";
import { type CellContext, compile } from "./compile";
import { explain, nameInTraces, needsNode } from "./errors";
import { becomeHost, modules, requireInCell } from "./modules";

const scope: Record<string, unknown> = Object.create(null);
/** The names that each cell has declared, by its position. */
const declared: PropertyDescriptorMap[] = [];
let current = "";

/** Compiles a cell now, and gives the function that runs it. */
function prepare(source: string, context: CellContext, kind: string): (exports: object) => unknown {
  const code = `(${kind} (require, __cell, exports) {${compile(source, context.scope)}\n})\n${nameInTraces(source)}`;
  return (0, eval)(code).bind(undefined, requireInCell, context);
}

async function execute(source: string, position: number): Promise<void> {
  // A cell sees what the cells above it declare, and nothing from an earlier run of itself or of those below.
  declared.length = position;
  for (const name in scope) delete scope[name];
  declared.forEach((names) => Object.defineProperties(scope, names));
  const comments = /^(\s|\/\/.*|\/\*[^]*?\*\/)*/.exec(source)![0];
  const module = /\/\*\*[^]*@module\s+(\w+)/.exec(comments)?.[1];
  if (module) {
    const load = prepare(source, { scope: Object.create(null), declare() {} }, "function");
    let exports: object | undefined;
    modules.set(`./${module}`, () => exports ?? (load((exports = {})), exports));
    return;
  }
  // tslab compiles such a cell, and never runs it.
  if (/@browser\b/.test(comments)) return;
  const context: CellContext = {
    scope,
    declare: (names) => Object.defineProperties(scope, (declared[position] = Object.getOwnPropertyDescriptors(names))),
  };
  await prepare(source, context, "async function")({});
  if (context.value !== undefined && context.value !== null) console.log(context.value);
}

function fail(thrown: unknown): Ending {
  report({ output: JSON.stringify(explain(thrown instanceof Error ? thrown : new Error(format(thrown)), current)) });
  return needsNode(thrown) ? "needs Node" : "failed";
}

Error.stackTraceLimit = 100;
becomeHost();
onRun(async (source, position) => {
  const ending = await execute((current = source), position).then((): Ending => "done", fail);
  // A promise that failed unawaited is reported once the task in hand is over, and belongs under this cell.
  setTimeout(() => setTimeout(() => report({ ending })));
});
for (const type of ["error", "unhandledrejection"]) {
  addEventListener(type, (event) => {
    event.preventDefault();
    fail(event instanceof ErrorEvent ? event.error : (event as PromiseRejectionEvent).reason);
  });
}
