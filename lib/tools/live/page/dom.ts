import type { FigureIds } from "../../site/figure-numbers";

/** What the book's own scripts, and those that are loaded on first use, leave on the window. */
export const shared = window as unknown as {
  loadScript(src: string): Promise<void>;
  downloads: Record<string, string>;
  figureIds: FigureIds;
  workerSource: string;
  highsWasm: string;
  startEditing: unknown;
};

export function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const node = Object.assign(document.createElement(tag), { className });
  node.append(...children);
  return node;
}

export function button(label: string, onclick: () => unknown, className = ""): HTMLElement {
  return Object.assign(element("button", className, label), { type: "button", onclick });
}

/** An address from which the browser saves `text`. */
export const addressOf = (text: string): string =>
  URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
