// The HTML of one cell and of its outputs.
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import { figureCsv } from "../../figures/csv";
import { type Figure, FIGURE_MIME, fromPlotlyText } from "../../figures/figure";
import { Html, markup, urlOf } from "./html";
import { codeBlock } from "./markdown";
import {
  type Bundle,
  type Cell,
  foreignCode,
  isRecord,
  lookUp,
  type Metadata,
  type Output,
  tagsOf,
} from "../notebook/notebook";
import { imageUrl, type PageContext } from "./page-context";
import { sanitise, slug } from "./sanitise";

const IMPORT = /^import\s[^"'()]*["'][^"']+["'];?$/gm;

/** The ids of the claims that a cell earns, from its tags `claim:ID`. */
export function claimsOf(cell: Cell): string[] {
  return tagsOf(cell).flatMap((tag) => /^claim:(.+)/.exec(tag)?.[1] ?? []);
}

/** The anchor of a claim, both at its cell and at its row of the table. */
export const claimAnchor = (id: string): string => `claim-${slug(id)}`;

function textBlock(text: string, kind = "stdout"): Html {
  // A carriage return starts its line afresh, as it does in a terminal.
  const shown = stripVTControlCharacters(text)
    .replace(/\r+(\n|$)/g, "$1")
    .replace(/(?<![^\r\n])[^\r\n]*\r/g, "")
    .trimEnd();
  return markup`<pre class="scroll stream ${kind}"><samp>${shown}</samp></pre>`;
}

/** Plotly JSON from elsewhere may hold its data in forms that `figureCsv` does not know. It then has no download. */
function csvOf(figure: Metadata): string | undefined {
  try {
    return figureCsv(figure as unknown as Figure);
  } catch (error) {
    if (error instanceof TypeError && !lookUp(figure, "layout", "meta", "name")) return undefined;
    throw error;
  }
}

function figureBlock(figure: Metadata, page: PageContext): Html {
  const field = (...keys: string[]): string => String(lookUp(figure, "layout", ...keys) ?? "");
  const [title, alt] = [fromPlotlyText(field("title", "text")), field("meta", "alt")];
  const id = page.uniqueId(`figure-${slug(field("meta", "name")) || "untitled"}`);
  const name = id.slice("figure-".length);
  const [file, csv] = [`downloads/${path.parse(page.page).name}/${name}.csv`, csvOf(figure)];
  if (csv) page.downloads.set(file, csv);
  page.index(`${title} ${alt}`);
  const json = new Html(JSON.stringify(figure).replaceAll("<", "\\u003c"));
  const download = csv && markup`<a href="${urlOf(file)}" download>Download data (CSV)</a>`;
  return markup`<figure class="figure" id="${id}">
    <div class="plot" style="min-height: ${Number(field("height")) || 450}px">
      <p class="placeholder"><strong>${title || "A figure"}</strong> ${alt}</p>
    </div>
    <script type="application/json">${json}</script>
    <figcaption><a href="#${id}">Figure</a><span>${name}</span>${download}</figcaption>
  </figure>`;
}

function displayBlock(data: Bundle, page: PageContext): Html {
  const { [FIGURE_MIME]: figure, "text/html": html, "text/plain": plain, "application/json": json } = data;
  const prose = data["text/markdown"] ?? data["text/latex"];
  const image = imageUrl(data);
  if (isRecord(figure)) return figureBlock(figure, page);
  if (prose !== undefined) return markup`<div class="prose computed">${page.prose(String(prose))}</div>`;
  if (image) return markup`<div class="prose"><img src="${image}" alt="${String(plain ?? "An image")}"></div>`;
  const safe = sanitise(String(html ?? ""), page);
  if (/<img|(^|>)\s*[^<\s]/.test(safe.text)) return markup`<div class="prose computed">${safe}</div>`;
  if (json !== undefined) return textBlock(JSON.stringify(json, null, 2));
  return textBlock(String(plain ?? `[An output that the book cannot show: ${Object.keys(data).join(", ")}]`));
}

/** One element. The editor calls this too, in the page. */
export function outputBlock(output: Output, page: PageContext): Html {
  if (output.output_type === "error") return textBlock(`${output.ename}: ${output.evalue}`, "stderr");
  return output.output_type === "stream" ? textBlock(output.text, output.name) : displayBlock(output.data, page);
}

function folded(summary: string, body: Html, kind = "quiet"): Html {
  return markup`<details class="fold ${kind}"><summary>${summary}</summary>${body}</details>`;
}

/** In a notebook with no code cell at all, a `ts` fence was most likely meant to run. */
function proseCell({ source }: Cell, page: PageContext): Html {
  const line = source.split("\n").findIndex((text) => text.trimEnd() === "```ts") + 1;
  if (line && !page.notebook.cells.some(({ cell_type }) => cell_type === "code")) {
    page.complain("a `ts` fence is only quoted; to run it, fence it as `typescript`", line);
  }
  return markup`<div class="prose">${page.prose(source)}</div>`;
}

function codeCell(cell: Cell, page: PageContext): Html {
  const foreign = foreignCode(cell);
  if (foreign) {
    page.complain(
      `a ${foreign.language} cell, which tslab cannot run; to quote code, fence it as \`${foreign.language} .noeval\``,
    );
    return codeBlock(foreign.code, foreign.language);
  }
  page.index(cell.source);
  const isParameters = tagsOf(cell).includes("parameters");
  const label =
    isParameters && markup`<p class="label" id="${page.uniqueId("Parameters")}">Parameters: Edit, then Run all</p>`;
  const kind = isParameters ? "runnable parameters" : "runnable";
  const data = markup`data-cell="${page.cell}" data-equations="${page.equations.count}"`;
  return markup`${label}<div class="${kind}" ${data}>${codeAndOutputs(cell, page)}</div>`;
}

function codeAndOutputs(cell: Cell, page: PageContext): Html {
  const input = codeBlock(cell.source.trimEnd(), "typescript");
  const outputs = markup`<div class="outputs">${cell.outputs?.map((output) => outputBlock(output, page))}</div>`;
  if (tagsOf(cell).includes("solution")) return folded("Solution", markup`${input}${outputs}`, "solution");
  if (cell.source.trim() && !cell.source.replace(IMPORT, "").trim())
    return markup`${folded("Imports", input)}${outputs}`;
  return markup`${lookUp(cell.metadata, "jupyter", "source_hidden") === true ? folded("Code", input) : input}${outputs}`;
}

/** `claimUrl` gives the address of a claim's row in the table. */
export function renderCell(cell: Cell, page: PageContext, claimUrl: (id: string) => string): Html {
  if (cell.cell_type === "markdown") return proseCell(cell, page);
  // A raw cell is meant for some other converter, and front matter for none.
  if (cell.cell_type === "raw") return cell.source.startsWith("---\n") ? markup`` : textBlock(cell.source);
  const badges = claimsOf(cell).map((id) => {
    page.index(id);
    return markup`<a class="claim" id="${page.uniqueId(claimAnchor(id))}" href="${claimUrl(id)}">Checks the claim <code>${id}</code></a>`;
  });
  return markup`<div class="cell">${badges}${codeCell(cell, page)}</div>`;
}
