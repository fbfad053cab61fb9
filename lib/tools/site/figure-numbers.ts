import { Html } from "./html";

/** For each page of the book, the ids of its figures in order. */
export type FigureIds = Readonly<Record<string, readonly string[]>>;

/** The ids of the figures in the body of a page. Sanitised HTML has no classes, so only ours match. */
export function figureIds(body: Html): string[] {
  return [...body.text.matchAll(/<figure class="figure" id="([^"]*)"/g)].map(([, id]) => id);
}

/** Adds the number to each link that reads "Figure" and leads to one, as a caption does. */
export function withFigureNumbers(html: Html, page: string, figures: FigureIds): Html {
  const numbered = (link: string, attributes: string, file: string, id: string): string => {
    const ids = figures[file ? decodeURIComponent(file) : page] ?? [];
    return ids.includes(id) ? `<a class="numbered"${attributes}>Figure ${ids.indexOf(id) + 1}</a>` : link;
  };
  return new Html(html.text.replace(/<a( [^>]*?href="([^"#:]*)#([^"]*)"[^>]*)>Figure<\/a>/g, numbered));
}
