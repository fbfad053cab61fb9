import { createHash } from "node:crypto";
import fs from "node:fs";
import { DRAW_FIGURE } from "../../figures/browser";
import { type Attributes, type Figure, fromPlotlyText } from "../../figures/figure";
import { markup } from "../site/html";
import { PACKAGE_NAME, PLOTLY_FILE } from "./location";

/**
 * Runs in the browser, as its source text. It gets Plotly from the Jupyter server: from our kernelspec or, for a stock
 * tslab, from a node_modules at or above an open notebook. What it finds there runs only if it has the hash of our copy.
 */
async function loadPlotly(kernel: string, integrity: string): Promise<unknown> {
  const settings = JSON.parse(document.getElementById("jupyter-config-data")?.textContent ?? "{}");
  const base: string | undefined = settings.baseUrl ?? document.body.dataset.baseUrl;
  if (base === undefined) throw new Error("this page does not come from a Jupyter server");
  const api = async (what: string): Promise<Attributes> => (await fetch(`${base}api/${what}`)).json();
  const load = (src: string, integrity = ""): Promise<boolean> =>
    new Promise((resolve) => {
      const handlers = { onload: () => resolve(true), onerror: () => resolve(false) };
      document.head.append(Object.assign(document.createElement("script"), { src, integrity }, handlers));
    });
  const installed = kernel in (await api("kernelspecs")).kernelspecs;
  if (installed && (await load(`${base}kernelspecs/${kernel}/plotly.js`))) return (window as Attributes).Plotly;
  const folders: string[] = (await api("sessions")).flatMap(({ path }: Attributes) => {
    const steps: string[] = path.split("/").map((step: string) => `${encodeURIComponent(step)}/`);
    return steps.map((_, i) => steps.slice(0, -1 - i).join(""));
  });
  for (const folder of new Set(folders)) {
    if (await load(`${base}files/${folder}node_modules/plotly.js-dist/plotly.js`, integrity))
      return (window as Attributes).Plotly;
  }
  throw new Error(`run "npx ${kernel} kernel install", then run the cell again`);
}

/** Runs in the browser, as its source text. It draws the outputs that are waiting; Plotly is loaded once per page. */
function drawOutputs(name: string, load: () => Promise<unknown>, draw: (...args: unknown[]) => Promise<void>): void {
  const page = window as Attributes;
  for (const source of document.querySelectorAll(`.${name}-figure > script[type="application/json"]`)) {
    const output = source.parentElement!;
    source.remove();
    (page[`${name}-plotly`] ??= load())
      .then((Plotly: unknown) => draw(Plotly, output, JSON.parse(source.textContent!)))
      .catch((error: Error) => {
        delete page[`${name}-plotly`];
        output.append(
          Object.assign(document.createElement("p"), { textContent: `This figure is not live: ${error.message}.` }),
        );
      });
  }
}

let script: string | undefined;

function drawingScript(): string {
  const integrity = `sha256-${createHash("sha256").update(fs.readFileSync(PLOTLY_FILE)).digest("base64")}`;
  const load = `() => (${loadPlotly})("${PACKAGE_NAME}", "${integrity}")`;
  return `(${drawOutputs})("${PACKAGE_NAME}", ${load}, ${DRAW_FIGURE})`.replace(/^\s+/gm, "");
}

/**
 * The HTML form of a figure's output. Its script puts the live figure in place of what is shown without scripts:
 * the picture, if there is one (as a PNG in base 64), and otherwise the title and the alt text.
 */
export function figureHtml(figure: Figure, png?: string): string {
  const { title, meta } = figure.layout;
  const fallback = png
    ? markup`<img src="data:image/png;base64,${png}" alt="${meta.alt}">`
    : markup`<p><b>${fromPlotlyText(title.text)}</b><br>${meta.alt}</p>`;
  const json = JSON.stringify(figure).replaceAll("<", "\\u003c");
  return [
    `<div class="${PACKAGE_NAME}-figure tex2jax_ignore mathjax_ignore" style="width: 100%">${fallback.text}`,
    `<script type="application/json">${json}</script></div>`,
    `<script>${(script ??= drawingScript())}</script>`,
  ].join("\n");
}
