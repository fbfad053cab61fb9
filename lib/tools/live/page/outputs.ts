// The outputs under a cell, rendered by the code that builds the book.
import { joinStreams, type Output } from "../../notebook/notebook";
import { outputBlock } from "../../site/cells";
import { withFigureNumbers } from "../../site/figure-numbers";
import type { PageContext } from "../../site/page-context";
import { addressOf, element, shared } from "./dom";

function render(output: Output, page: PageContext): Element {
  page.ids.clear();
  for (const { id } of document.querySelectorAll("[id]")) page.ids.add(id);
  const holder = document.createElement("div");
  try {
    holder.innerHTML = withFigureNumbers(outputBlock(output, page), page.page, shared.figureIds).text;
  } catch (error) {
    return element("pre", "stream stderr", `This output cannot be shown: ${(error as Error).message}`);
  }
  for (const link of holder.querySelectorAll<HTMLAnchorElement>("a[download]")) {
    const file = decodeURIComponent(link.getAttribute("href")!);
    Object.assign(link, { href: addressOf(page.downloads.get(file)!), download: file.split("/").pop() });
  }
  return holder.firstElementChild!;
}

export class Outputs {
  /** Whether they came from edited code. */
  edited = false;
  private readonly book: Element[];
  private list: Output[] = [];
  private readonly displays = new Map<string, Output>();
  private readonly nodes = new Map<Output, Element>();
  private timer?: number;

  constructor(
    private readonly box: Element,
    private readonly page: PageContext,
  ) {
    this.book = [...box.children];
  }

  /** Starts a new list. What is shown stays until the next `paint`, so that the page does not jump. */
  begin(edited: boolean): void {
    this.edited = edited;
    this.list = [];
    this.displays.clear();
    this.nodes.clear();
  }

  add(output: Output, id?: string): void {
    const earlier = this.list.indexOf(this.displays.get(id ?? "")!);
    if (earlier < 0) this.list.push(...joinStreams([...this.list.splice(-1), output]));
    else this.list[earlier] = output;
    if (id) this.displays.set(id, output);
    this.timer ??= window.setTimeout(() => this.paint(), 50);
  }

  /** Brings the page in line with the list, and leaves alone each output that is there already. */
  paint(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const kept = new Set(this.list.map((output) => this.nodes.get(output)));
    for (const node of [...this.box.children]) if (!kept.has(node)) node.remove();
    this.list.forEach((output, i) => {
      if (this.nodes.has(output)) return;
      this.nodes.set(output, this.box.insertBefore(render(output, this.page), this.box.children[i] ?? null));
    });
    this.box.dispatchEvent(new Event("outputs", { bubbles: true }));
  }

  /** Puts back the book's own. */
  restore(): void {
    this.begin(false);
    this.paint();
    this.box.append(...this.book);
    this.box.dispatchEvent(new Event("outputs", { bubbles: true }));
  }
}
