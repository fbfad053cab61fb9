// The worker's side of its one link to the page.
import type { Output } from "../../notebook/notebook";
import type { Report, Request } from "../protocol";

/** The page hands this to the bundle alone, so a cell cannot reach it. */
declare const port: MessagePort;

/** How much one cell may show, in characters of text, so that no loop floods the page. */
const ALLOWANCE = 200_000;
let left = ALLOWANCE;
let giveWasm: (wasm: string | undefined) => void;

export const report = (message: Report): void => port.postMessage(message);

export function onRun(run: (source: string, position: number) => void): void {
  port.onmessage = ({ data }: MessageEvent<Request>) => {
    if ("wasm" in data) return giveWasm(data.wasm);
    left = ALLOWANCE;
    run(data.source, data.position);
  };
}

/** What an output takes from the allowance. A figure or an image is cheap for its length, but not to begin. */
function cost(output: Output, length: number, id: string | undefined): number {
  if (!("data" in output) || id) return length;
  return Object.keys(output.data).some((type) => /^image|plotly/.test(type)) ? 4000 + length / 10 : 500 + length;
}

export function send(output: Output, id?: string): void {
  if (left < 0) return;
  const json = JSON.stringify(output);
  left -= cost(output, json.length, id);
  const text = "The rest of this cell's output is too much for the page, and is left out.\n";
  report(left < 0 ? { output: JSON.stringify({ output_type: "stream", name: "stderr", text }) } : { output: json, id });
}

/** Makes HiGHS's loader ask the page for its WebAssembly. */
export function withWasm(load: (options: object) => unknown): (options?: object) => Promise<unknown> {
  return async (options) => {
    report("wasm");
    const wasm = await new Promise((resolve) => (giveWasm = resolve));
    if (!wasm) throw new Error("the LP solver, assets/highs.js, could not be loaded");
    return load({ ...options, locateFile: () => `data:application/wasm;base64,${wasm}` });
  };
}
