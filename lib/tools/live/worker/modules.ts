// What a cell can import and print with, as under tslab.
import solver from "javascript-lp-solver";
import { format } from "node-inspect-extracted";
import seedrandom from "seedrandom";
import { host } from "../../../figures/display";
import * as figures from "../../../figures/index";
import * as library from "../../../index";
import { send } from "./channel";
import { absent, homes } from "./errors";

/** The source of each function of the library, by its name. */
declare const SOURCES: Record<string, string>;

const DISPLAY_TYPES = {
  text: "text/plain",
  html: "text/html",
  markdown: "text/markdown",
  latex: "text/latex",
  javascript: "text/javascript",
  svg: "image/svg+xml",
  png: "image/png",
  jpeg: "image/jpeg",
  gif: "image/gif",
  pdf: "application/pdf",
};
const base64 = (bytes: Uint8Array): string => btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));

/** tslab's `Display`. With an `id`, each of its outputs takes the place of the one before. */
function newDisplay(id?: string): object {
  const raw = (type: string, content: unknown): void => {
    const data = { [type]: content instanceof Uint8Array ? base64(content) : content };
    send({ output_type: "display_data", data, metadata: {} }, id);
  };
  const methods = Object.entries(DISPLAY_TYPES).map(([name, type]) => [name, raw.bind(null, type)]);
  return { raw, ...Object.fromEntries(methods) };
}

/** No compiler checks a cell's imports, so a module of ours objects when a name that it lacks is used. */
function strict(name: string, exports: object): [string, () => object] {
  for (const key in exports) homes.set(key, name);
  const get = (plain: object, key: string | symbol): unknown => {
    if (typeof key === "symbol" || key in plain || key === "then") return Reflect.get(plain, key);
    throw new Error(`"${name}" exports no ${key}`);
  };
  return [name, () => ({ __proto__: new Proxy({ __esModule: true }, { get }), ...exports })];
}

let displays = 0;

/** The loader of each module, by its name. A `@module` cell adds its own. */
export const modules = new Map<string, () => unknown>([
  strict("stochastic-rewards", library),
  strict("stochastic-rewards/figures", figures),
  ["javascript-lp-solver", () => solver],
  ["seedrandom", () => seedrandom],
  ["tslab", () => ({ display: newDisplay(), newDisplay: () => newDisplay(String(++displays)) })],
]);

export const requireInCell = (name: string): unknown => modules.get(name.replace(/\.js$/, ""))?.() ?? absent(name);

/** Sends all that cells and the library display or print to the page. */
export function becomeHost(): void {
  host.display = (data) => send({ output_type: "display_data", data, metadata: {} });
  host.sourceOf = (fn) => SOURCES[Object.entries({ ...library, ...figures }).find(([, one]) => one === fn)?.[0] ?? ""];
  for (const method of ["log", "info", "debug", "dir", "table", "warn", "error"] as const) {
    const name = method === "warn" || method === "error" ? "stderr" : "stdout";
    console[method] = (...values: unknown[]) => send({ output_type: "stream", name, text: `${format(...values)}\n` });
  }
  console.assert = (holds, ...values) => holds || console.error("Assertion failed:", format(...values));
}
