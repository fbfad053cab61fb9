// The static image of a figure, which a viewer that runs no scripts shows in its place.
import { FIGURE_MIME } from "../../figures/figure";
import { type Render, withStaticImage } from "../site/export/render";
import { difference } from "./compare";
import { type Bundle, type Cell, lookUp, type Notebook } from "./notebook";

const bundlesOf = ({ outputs = [] }: Cell): Bundle[] =>
  outputs.flatMap((output) => ("data" in output ? [output.data] : []));
const nameOf = (bundle: Bundle): unknown => lookUp(bundle, FIGURE_MIME, "layout", "meta", "name");
const needsPicture = (bundle: Bundle): boolean => nameOf(bundle) !== undefined && !bundle["image/png"];

export const lacksPicture = (cell: Cell): boolean => bundlesOf(cell).some(needsPicture);

async function illustrate<T extends Notebook>(notebook: T, change: (bundle: Bundle) => Promise<Bundle>): Promise<T> {
  const cells = notebook.cells.map(async (cell) => {
    const outputs = cell.outputs?.map(async (output) =>
      "data" in output && needsPicture(output.data) ? { ...output, data: await change(output.data) } : output,
    );
    return { ...cell, outputs: outputs && (await Promise.all(outputs)) };
  });
  return { ...notebook, cells: await Promise.all(cells) };
}

/** Gives each figure the picture that it has in `earlier`, if it is there unchanged. This needs no browser. */
export function keepPictures<T extends Notebook>(notebook: T, earlier: Notebook): Promise<T> {
  const pictured = earlier.cells.flatMap(bundlesOf).filter((bundle) => bundle["image/png"]);
  return illustrate(notebook, async (bundle) => {
    const same = pictured.find(
      (other) => nameOf(other) === nameOf(bundle) && !difference(other[FIGURE_MIME], bundle[FIGURE_MIME]),
    );
    return same ? withStaticImage(bundle, async () => Buffer.from(String(same["image/png"]), "base64")) : bundle;
  });
}

/** Draws a picture for each figure that has none. */
export function drawPictures<T extends Notebook>(notebook: T, render: Render): Promise<T> {
  return illustrate(notebook, (bundle) => withStaticImage(bundle, render));
}
