// The parts of a front page that the book writes itself: its result, the list of chapters and the table of claims.
import { formatNumber } from "../../figures/format";
import type { LedgerRow } from "../ledger";
import { type Notebook, tagsOf } from "../notebook/notebook";
import { claimAnchor, outputBlock } from "./cells";
import { type Html, markup, urlOf } from "./html";
import type { Page } from "./layout";
import type { PageContext } from "./page-context";

/** The outputs of the cells tagged `result`, once more. */
export function resultOf(notebooks: readonly Notebook[], page: PageContext): Html {
  const cells = notebooks.flatMap(({ cells }) => cells).filter((cell) => tagsOf(cell).includes("result"));
  const blocks = cells.flatMap(({ outputs = [] }) => outputs).map((output) => outputBlock(output, page));
  return markup`<div class="cell"><div class="outputs">${blocks}</div></div>`;
}

export function contentsList(chapters: readonly Page[]): Html {
  const entries = chapters.map(({ file, title, sections }) => {
    const parts = sections.map(({ id, title }) => markup`<li><a href="${urlOf(file)}#${id}">${title}</a></li>`);
    return markup`<li><a href="${urlOf(file)}">${title}</a>${parts.length > 0 && markup`<ul>${parts}</ul>`}</li>`;
  });
  return markup`<div class="prose"><ol class="contents">${entries}</ol></div>`;
}

export function claimsTable(rows: readonly LedgerRow[], chapters: readonly Page[], page: PageContext): Html {
  const body = rows.map(({ id, statement, verdict, evidence, value, quantity }) => {
    const anchor = page.uniqueId(claimAnchor(id));
    const chapter = chapters.find(({ claims }) => claims.includes(id));
    page.index(`${id} ${verdict}`);
    return markup`<tr id="${anchor}">
      <th scope="row">
        <span class="verdict ${verdict}">${verdict}</span>
        <a href="#${anchor}"><code>${id}</code></a>
        <span class="value"><b>${formatNumber(value, 7)}</b><br>${quantity}</span>
      </th>
      <td data-label="The claim">${page.prose(statement)}</td>
      <td data-label="What we find">${page.prose(evidence)}${
        chapter &&
        markup`<a class="witness" href="${urlOf(chapter.file)}#${claimAnchor(id)}">See the cell in “${chapter.title}”</a>`
      }</td>
    </tr>`;
  });
  const headings = ["Verdict and value", "The claim", "What we find"].map(
    (text) => markup`<th scope="col">${text}</th>`,
  );
  return markup`<table class="claims"><thead><tr>${headings}</tr></thead><tbody>${body}</tbody></table>`;
}
