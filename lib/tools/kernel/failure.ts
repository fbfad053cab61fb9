// Why a cell failed and on which line, as the content of an `error` message.
import path from "node:path";
import { inspect, types } from "node:util";
import { hooks, lineOf, placesIn } from "./compiler";

export interface Failure {
  readonly ename: string;
  readonly evalue: string;
  readonly traceback: readonly string[];
}

/** A complaint of tslab's compiler. Those that explain another come after it, at the same place. */
interface Diagnostic {
  readonly messageText: string;
  readonly start: { readonly line: number };
  readonly fileName?: string;
}

const OUTSIDE = /^File '(.*)' is not under 'rootDir' '(.*)'\. .*/;

function inPlainWords(message: string): string {
  const [, file, folder] = OUTSIDE.exec(message) ?? [];
  if (!file) return message;
  const remedy = `move it into that folder, and import it as "./${path.parse(file).name}"`;
  return `${path.relative(folder, file)} is outside the notebook's folder, where tslab compiles nothing: ${remedy}`;
}

export class TypeScriptError extends Error {
  override readonly name = "TypeScriptError";
  readonly places: string[];

  /** `ownFile` is the name that a `@module` cell goes by. */
  constructor(diagnostics: readonly Diagnostic[], source: string, ownFile?: string) {
    const places = diagnostics.map(({ start, fileName }) =>
      lineOf(start.line, fileName && path.parse(fileName).name !== ownFile ? fileName : undefined),
    );
    const own = places[0].endsWith("this cell");
    const label = (i: number): string => (places[i] === places[i - 1] || (i === 0 && own) ? "" : `${places[i]}: `);
    super(diagnostics.map(({ messageText }, i) => label(i) + inPlainWords(messageText)).join("\n"));
    this.places = own ? [`${places[0]}: ${source.split("\n")[diagnostics[0].start.line]?.trim() ?? ""}`] : [];
  }
}

export function describe(thrown: unknown): Failure {
  const { name, message, stack } =
    thrown instanceof Error || types.isNativeError(thrown)
      ? thrown
      : { name: "Error", message: typeof thrown === "string" ? thrown : inspect(thrown), stack: hooks.origin.stack };
  const places = thrown instanceof TypeScriptError ? thrown.places : new Set(placesIn(String(stack)));
  const traceback = [`${name}: ${message}`, ...[...places].map((place) => `    at ${place}`)];
  return { ename: String(name), evalue: String(message), traceback };
}
