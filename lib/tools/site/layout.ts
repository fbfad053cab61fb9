// The frame around every page: the bar, the sidebar, and the links to the neighbours.
import { type Html, markup, urlOf } from "./html";
import type { Section } from "./page-context";

export interface Page {
  readonly file: string;
  readonly title: Html;
  /** The title as plain text. */
  readonly name: string;
  readonly body: Html;
  /** The second-level headings. */
  readonly sections: readonly Section[];
  /** The ids of the claims that its cells earn. */
  readonly claims: readonly string[];
  /** The executed notebook, if it has code. */
  readonly download: string | undefined;
}

function sidebarEntry(page: Page, current: Page): Html {
  const title = page.file === "index.html" ? "Front page" : page.title;
  if (page !== current) return markup`<li><a href="${urlOf(page.file)}">${title}</a></li>`;
  const sections = page.sections.map(({ id, title }) => markup`<li><a href="#${id}">${title}</a></li>`);
  return markup`<li><a href="${urlOf(page.file)}" aria-current="page">${title}</a>${sections.length > 0 && markup`<ul>${sections}</ul>`}</li>`;
}

function neighbour(page: Page | undefined, rel: string, word: string): Html | undefined {
  return (
    page && markup`<a rel="${rel}" href="${urlOf(page.file)}"><small>${word}</small><span>${page.title}</span></a>`
  );
}

function tools({ download, body }: Page): Html | undefined {
  const parameters = body.text.includes('id="Parameters"') && markup`<a href="#Parameters">Change the parameters</a>`;
  const notebook = markup`<a class="notebook" href="${urlOf(download ?? "")}" download>Download this notebook (.ipynb)</a>`;
  return download ? markup`<p class="tools">${parameters}${notebook}</p>` : undefined;
}

/** The whole document of `page`. The first of `pages` is the front page. */
export function renderPage(page: Page, pages: readonly Page[]): string {
  const [front] = pages;
  const at = pages.indexOf(page);
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${page.name}${page !== front && ` · ${front.name}`}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="assets/katex.css">
<link rel="stylesheet" href="assets/book.css">
<link rel="stylesheet" href="assets/live.css">
${["controls", "search", "page"].map((name) => markup`<script defer src="assets/${name}.js"></script>`)}
</head>
<body>
<a class="skip" href="#Text">Skip to the text</a>
<header class="bar">
  <button class="menu" type="button" aria-expanded="false" aria-controls="Sidebar">Contents</button>
  <a class="home" href="index.html">${front.title}</a>
  <button class="find" type="button" aria-keyshortcuts="/">Search</button>
</header>
<nav class="sidebar" id="Sidebar" aria-label="Contents"><ol>${pages.map((entry) => sidebarEntry(entry, page))}</ol></nav>
<main id="Text">
${tools(page)}
${page.body}
<nav class="pager" aria-label="Neighbouring chapters">${neighbour(pages[at - 1], "prev", "Previous")}${neighbour(pages[at + 1], "next", "Next")}</nav>
</main>
<dialog class="search" aria-label="Search">
  <form method="dialog">
    <input type="search" aria-label="Search the book" placeholder="Search the book" autocomplete="off">
    <button type="button">Close</button>
  </form>
  <p role="status"></p>
  <ol></ol>
</dialog>
</body>
</html>
`.text;
}
