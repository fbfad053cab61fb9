// From executed notebooks to the files of a book.
import path from "node:path";
import { sharedAssets } from "./assets";
import { claimAnchor, claimsOf, renderCell } from "./cells";
import { type FigureIds, figureIds, withFigureNumbers } from "./figure-numbers";
import type { LedgerRow } from "../ledger";
import { claimsTable, contentsList, resultOf } from "./front-page";
import { type Html, markup, urlOf } from "./html";
import { formatIpynb } from "../notebook/ipynb";
import { type Page, renderPage } from "./layout";
import { type Cell, failOn, type NotebookFile } from "../notebook/notebook";
import { PageContext, pageOf, stemOf } from "./page-context";

export interface Site {
  readonly files: ReadonlyMap<string, string | Buffer>;
  /** Broken formulas, missing images and cells that cannot run, each with its place. */
  readonly problems: readonly string[];
  readonly deadLinks: readonly string[];
  /** Claims of the table that do not have exactly one cell, and cells that name a claim which is not in it. */
  readonly claimProblems: readonly string[];
}

export const FRONT_PAGE = "index.html";
const MARKER_LINE = /^(<!-- (?:result|contents|claims) -->)[ \t]*$/m;

/** Whether the front page, if there is one, asks for the table of claims. */
export function wantsClaims(notebooks: readonly NotebookFile[]): boolean {
  const front = notebooks.find(({ file }) => pageOf(file) === FRONT_PAGE);
  return front?.cells.some(({ source }) => source.split(MARKER_LINE).includes("<!-- claims -->")) ?? false;
}

function buildPage(context: PageContext, render: (cell: Cell) => Html): Page {
  const { cells, file } = context.notebook;
  const blocks = cells.map((cell, index) => {
    context.cell = index;
    return render(cell);
  });
  const stem = path.basename(stemOf(file));
  const heading = context.sections.find(({ level }) => level === 1);
  const download = cells.some(({ cell_type }) => cell_type === "code") ? `downloads/${stem}.ipynb` : undefined;
  if (download) context.downloads.set(download, formatIpynb(context.notebook));
  return {
    file: context.page,
    title: heading?.title ?? markup`${stem}`,
    name: heading?.name ?? stem,
    body: markup`${!heading && markup`<div class="prose"><h1>${stem}</h1></div>`}${blocks}`,
    sections: context.sections.filter(({ level }) => level === 2),
    claims: cells.flatMap(claimsOf),
    download,
  };
}

/** Renders a cell of the front page, in which a marker line stands for one of `parts`. */
function withParts(cell: Cell, parts: Readonly<Record<string, () => Html>>, render: (cell: Cell) => Html): Html {
  if (cell.cell_type !== "markdown") return render(cell);
  let linesBefore = "";
  const blocks = cell.source.split(MARKER_LINE).map((source, i) => {
    if (i % 2 === 1) return parts[source]();
    // The blank lines keep the line numbers of messages true.
    const block = render({ ...cell, source: linesBefore + source });
    linesBefore += source.replace(/[^\n]/g, "");
    return block;
  });
  return markup`${blocks}`;
}

function deadLinks(contexts: readonly PageContext[]): string[] {
  return contexts
    .flatMap(({ links }) => links)
    .filter(({ page, id }) => !contexts.some((target) => target.page === page && (id === "" || target.ids.has(id))))
    .map(({ page, id, from }) => `${from}: dead link to ${page}${id && `#${id}`}`);
}

function unearnedClaims(rows: readonly LedgerRow[], chapters: readonly Page[]): string[] {
  const tagged = chapters.flatMap(({ claims }) => claims);
  return [...new Set([...rows.map(({ id }) => id), ...tagged])].flatMap((id) => {
    const count = tagged.filter((other) => other === id).length;
    if (!rows.some((row) => row.id === id)) return `a cell is tagged claim:${id}, but the ledger has no such claim`;
    return count === 1 ? [] : `the claim ${id} needs one cell tagged claim:${id}, and has ${count}`;
  });
}

/** A script, not JSON, since a page opened from disk may load the one but not fetch the other. */
function searchIndex(contexts: readonly PageContext[], pages: readonly Page[]): string {
  const entries = contexts.flatMap(({ sections, preamble }, i) => {
    const { file, name: chapter } = pages[i];
    const all = preamble.trim() ? [{ id: "", name: chapter, text: preamble }, ...sections] : sections;
    return all.map(({ id, name, text }) => ({
      url: `${urlOf(file)}#${id}`,
      chapter,
      name,
      text: text.replace(/\s+/g, " "),
    }));
  });
  return `window.searchEntries = ${JSON.stringify(entries)};\n`;
}

/** A page's files to download, and a script by which it can read them from disk, with what its editor must know. */
function downloadsOf({ page, downloads }: PageContext, figures: FigureIds): [string, string][] {
  const byUrl = Object.fromEntries([...downloads].map(([file, content]) => [urlOf(file), content]));
  const script = `window.downloads = ${JSON.stringify(byUrl)};\nwindow.figureIds = ${JSON.stringify(figures)};\n`;
  return downloads.size > 0 ? [...downloads, [`assets/downloads/${page}.js`, script]] : [];
}

/** The book of some executed notebooks. One named `index` is its front page; otherwise a list of them is. */
export function renderSite(notebooks: readonly NotebookFile[], rows: readonly LedgerRow[]): Site {
  const stems = new Set(notebooks.map(({ file }) => stemOf(file)));
  const listing: Cell = { cell_type: "markdown", source: "# Notebooks\n<!-- contents -->", metadata: {} };
  const frontNotebook = notebooks.find(({ file }) => pageOf(file) === FRONT_PAGE) ?? {
    file: "index.md",
    metadata: {},
    cells: [listing],
  };
  const contexts = [frontNotebook, ...notebooks.filter((notebook) => notebook !== frontNotebook)].map(
    (notebook) => new PageContext(notebook, stems),
  );
  const [front, ...others] = contexts;
  const claimUrl = (id: string): string => `${rows.some((row) => row.id === id) ? FRONT_PAGE : ""}#${claimAnchor(id)}`;
  const chapters = others.map((context) => buildPage(context, (cell) => renderCell(cell, context, claimUrl)));
  const parts = {
    "<!-- result -->": () => resultOf(notebooks, front),
    "<!-- contents -->": () => contentsList(chapters),
    "<!-- claims -->": () => claimsTable(rows, chapters, front),
  };
  const frontPage = buildPage(front, (cell) => withParts(cell, parts, (piece) => renderCell(piece, front, claimUrl)));
  const figures = Object.fromEntries([frontPage, ...chapters].map(({ file, body }) => [file, figureIds(body)]));
  const pages = [frontPage, ...chapters].map((page) => ({
    ...page,
    body: withFigureNumbers(page.body, page.file, figures),
  }));
  const files = new Map([
    ...sharedAssets(pages),
    ["assets/search-entries.js", searchIndex(contexts, pages)],
    ...contexts.flatMap((context) => downloadsOf(context, figures)),
    ...pages.map((page) => [page.file, renderPage(page, pages)] as const),
  ]);
  const problems = contexts.flatMap(({ problems }) => problems);
  return { files, problems, deadLinks: deadLinks(contexts), claimProblems: unearnedClaims(rows, chapters) };
}

/** Fails on any fault. Only a `whole` book can be asked to hold the target of every link and the cell of every claim. */
export function checkSite({ problems, deadLinks, claimProblems }: Site, whole: boolean): void {
  failOn(whole ? [...problems, ...deadLinks, ...claimProblems] : problems);
}
