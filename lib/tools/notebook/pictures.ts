// The static image of a figure, which a viewer that runs no scripts shows in its place.
import { type Figure, FIGURE_MIME } from "../../figures/figure";
import { figureHtml } from "../package/jupyter-html";
import type { Render } from "../site/export/render";
import { difference } from "./compare";
import { type Bundle, type Cell, lookUp, type Notebook } from "./notebook";

const bundlesOf = ({ outputs = [] }: Cell): Bundle[] =>
  outputs.flatMap((output) => ("data" in output ? [output.data] : []));
const nameOf = (bundle: Bundle): unknown => lookUp(bundle, FIGURE_MIME, "layout", "meta", "name");
const needsPicture = (bundle: Bundle): boolean => Boolean(nameOf(bundle)) && !bundle["image/png"];

export const lacksPicture = (cell: Cell): boolean => bundlesOf(cell).some(needsPicture);

/** The picture goes into the HTML too: JupyterLab prefers that to an image, even where it runs none of its scripts. */
function illustrate<T extends Notebook>(notebook: T, pictureOf: (bundle: Bundle) => unknown): T {
  const change = (data: Bundle): Bundle => {
    const png = needsPicture(data) && pictureOf(data);
    return png ? { ...data, "text/html": figureHtml(data[FIGURE_MIME] as Figure, `${png}`), "image/png": png } : data;
  };
  const cells = notebook.cells.map((cell) => ({
    ...cell,
    outputs: cell.outputs?.map((output) => ("data" in output ? { ...output, data: change(output.data) } : output)),
  }));
  return { ...notebook, cells };
}

/** Gives each figure the picture that it has in `earlier`, if it is there unchanged. This needs no browser. */
export function keepPictures<T extends Notebook>(notebook: T, earlier: Notebook): T {
  const pictured = earlier.cells.flatMap(bundlesOf).filter((bundle) => bundle["image/png"]);
  const same = (a: Bundle, b: Bundle): boolean =>
    nameOf(a) === nameOf(b) && !difference(a[FIGURE_MIME], b[FIGURE_MIME]);
  return illustrate(notebook, (bundle) => pictured.find((other) => same(other, bundle))?.["image/png"]);
}

/** Draws a picture for each figure that has none. */
export async function drawPictures<T extends Notebook>(notebooks: readonly T[], render: Render): Promise<T[]> {
  const drawn = new Map<Bundle, Buffer>();
  const lacking = notebooks.flatMap(({ cells }) => cells.flatMap(bundlesOf)).filter(needsPicture);
  for (const bundle of lacking) drawn.set(bundle, await render(bundle[FIGURE_MIME] as Figure, "small png"));
  return notebooks.map((notebook) => illustrate(notebook, (bundle) => drawn.get(bundle)?.toString("base64")));
}
