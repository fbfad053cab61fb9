import { Html, urlOf } from "./html";

/** The ids of the figures in the body of a page, in order. Sanitised HTML has no classes, so only ours match. */
export function figureIds(body: Html): string[] {
  return [...body.text.matchAll(/<figure class="figure" id="([^"]*)"/g)].map(([, id]) => id);
}

/** Adds the number to each link that reads "Figure" and leads to one, as a caption does. `figures` has their ids by page. */
export function withFigureNumbers(html: Html, page: string, figures: ReadonlyMap<string, readonly string[]>): Html {
  const numbered = (link: string, attributes: string, file: string, id: string): string => {
    const ids = [...figures].find(([name]) => (file ? urlOf(name) === file : name === page))?.[1] ?? [];
    return ids.includes(id) ? `<a class="numbered"${attributes}>Figure ${ids.indexOf(id) + 1}</a>` : link;
  };
  return new Html(html.text.replace(/<a( [^>]*?href="([^"#]*)#([^"]*)"[^>]*)>Figure<\/a>/g, numbered));
}
