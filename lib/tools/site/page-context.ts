import fs from "node:fs";
import path from "node:path";
import { type Html, urlOf } from "./html";
import { renderMarkdown } from "./markdown";
import { type Bundle, lookUp, type NotebookFile, place } from "../notebook/notebook";
import { slug } from "./sanitise";

/** A heading and the text under it. */
export interface Section {
  readonly level: number;
  readonly id: string;
  readonly title: Html;
  readonly name: string;
  text: string;
}

/** A link to a place in the book, to be checked when all pages are known. */
export interface Link {
  readonly page: string;
  readonly id: string;
  readonly from: string;
}

const IMAGE_TYPES = ["svg+xml", "png", "jpeg", "gif", "webp", "avif"].map((type) => `image/${type}`);
const SCHEME = /^([a-z][\w+.-]*:|\/\/)/i;

/** A notebook's path without its extension, which both files of a pair share. */
export const stemOf = (file: string): string => path.resolve(file).replace(/\.(md|ipynb)$/i, "");

/** The name of the page that a notebook becomes. */
export const pageOf = (file: string): string => `${path.basename(stemOf(file))}.html`;

/** The image in a bundle as a data URL, if it has one. */
export function imageUrl(bundle: Bundle): string | undefined {
  const type = IMAGE_TYPES.find((type) => typeof bundle[type] === "string");
  if (!type) return undefined;
  const stored = String(bundle[type]);
  return `data:${type};base64,${stored.includes("<") ? Buffer.from(stored).toString("base64") : stored.replace(/\s/g, "")}`;
}

function decoded(url: string): string {
  try {
    return decodeURIComponent(url);
  } catch {
    return url;
  }
}

/** Gathers what rendering a notebook finds: its sections, anchors, links, faults and files to download. */
export class PageContext {
  readonly sections: Section[] = [];
  readonly ids = new Set<string>();
  readonly links: Link[] = [];
  readonly problems: string[] = [];
  readonly downloads = new Map<string, string>();
  /** The TeX macros that the page has defined so far. */
  readonly macros: Record<string, string> = {};
  /** How many equations have been numbered so far, and the number, or the `\tag`, of each `\label`. */
  readonly equations = { count: 0, labels: new Map<string, string>() };
  private allLabels?: ReadonlyMap<string, string>;
  /** The text before the first heading. */
  preamble = "";
  /** The index of the cell in hand. */
  cell = 0;
  readonly page: string;

  /** `stems` are those of all the notebooks in the book. */
  constructor(
    readonly notebook: NotebookFile,
    private readonly stems: ReadonlySet<string>,
  ) {
    this.page = pageOf(notebook.file);
  }

  prose(source: string): Html {
    const open = this.sections.length - 1;
    const { html, texts } = renderMarkdown(source, this);
    texts.forEach((text, i) => this.index(text, open + i));
    return html;
  }

  /** Makes text findable by the search. */
  index(text: string, section = this.sections.length - 1): void {
    if (section < 0) this.preamble += ` ${text}`;
    else this.sections[section].text += ` ${text}`;
  }

  uniqueId(wanted: string): string {
    let id = wanted;
    for (let copy = 1; this.ids.has(id); copy++) id = `${wanted}-${copy}`;
    this.ids.add(id);
    return id;
  }

  /** Records a heading, and returns an id for it that is unique in the page. */
  heading(level: number, title: Html, name: string, wantedId: string): string {
    const id = this.uniqueId(wantedId || "section");
    this.sections.push({ level, id, title, name, text: "" });
    return id;
  }

  /** The number of the equation with this label, which may come later in the page. */
  tagOf(label: string): string | undefined {
    return this.equations.labels.get(label) ?? (this.allLabels ??= this.readAhead()).get(label);
  }

  complain(message: string, line?: number): void {
    const inOutput = this.notebook.cells[this.cell].cell_type === "code";
    this.problems.push(`${place(this.notebook, this.cell, inOutput ? undefined : line)}: ${message}`);
  }

  /** Where a link leads in the book, or undefined if its target is not there. */
  link(href: string): string | undefined {
    if (SCHEME.test(href)) return /^(https?|mailto):/i.test(href) ? href : undefined;
    const [target, fragment = ""] = href.split("#").map(decoded);
    const file = target ? this.beside(target) : this.notebook.file;
    const from = this.placeOf(decoded(href));
    if (!this.stems.has(stemOf(file))) {
      if (!fs.existsSync(file)) this.links.push({ page: target, id: "", from });
      return undefined;
    }
    const link = { page: pageOf(file), id: slug(fragment), from };
    this.links.push(link);
    return `${urlOf(link.page)}${link.id && `#${link.id}`}`;
  }

  /** An image as a data URL, or undefined if it cannot be had without a network. */
  image(src: string): string | undefined {
    if (/^data:image\//i.test(src)) return src;
    const name = decoded(src);
    const { attachments } = this.notebook.cells[this.cell];
    const [, attached] = /^attachment:(.*)/.exec(name) ?? [];
    const url = attached ? imageUrl(attachments?.[attached] ?? {}) : this.localImage(name);
    const fault = /^(https?:)?\/\//i.test(name) ? "is on a network, so it is only linked" : "is not found";
    if (!url) this.problems.push(`${this.placeOf(name)}: the image ${name} ${fault}`);
    return url;
  }

  /** The labels of all the page's equations, from a trial in which no reference looks ahead. */
  private readAhead(): ReadonlyMap<string, string> {
    const trial = new PageContext(this.notebook, this.stems);
    trial.allLabels = trial.equations.labels;
    for (const { cell_type, source, outputs = [] } of this.notebook.cells) {
      const computed = outputs.map(
        (output) => lookUp(output, "data", "text/markdown") ?? lookUp(output, "data", "text/latex"),
      );
      for (const text of cell_type === "markdown" ? [source] : computed) trial.prose(String(text));
    }
    return trial.allLabels;
  }

  /** The place of an address: its line, if the cell spells it so, and otherwise the cell. */
  private placeOf(address: string): string {
    const lines = this.notebook.cells[this.cell].source.split("\n");
    return place(this.notebook, this.cell, lines.findIndex((line) => line.includes(address)) + 1 || undefined);
  }

  private localImage(name: string): string | undefined {
    const extension = path.extname(name).slice(1).toLowerCase().replace("jpg", "jpeg").replace("svg", "svg+xml");
    const file = this.beside(name);
    if (SCHEME.test(name) || !fs.existsSync(file) || !fs.statSync(file).isFile()) return undefined;
    return imageUrl({ [`image/${extension}`]: fs.readFileSync(file, "base64") });
  }

  private beside(name: string): string {
    return path.resolve(path.dirname(this.notebook.file), name);
  }
}
