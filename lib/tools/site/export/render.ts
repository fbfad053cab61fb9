import type { Page } from "playwright-core";
import { DRAW_FIGURE } from "../../../figures/browser";
import { launchChromium } from "./chromium";
import type { Attributes, Figure } from "../../../figures/figure";
import { PAGE_WIDTH } from "../../../figures/fit";
import { PLOTLY_FILE } from "../../package/location";
import { smallPng } from "./small-png";

export const IMAGE_FORMATS = ["svg", "png", "pdf"] as const;
export type ImageFormat = (typeof IMAGE_FORMATS)[number];

/** Draws a figure as a file. A "png" has three pixels to each of the figure's, for print; a "small png" has one. */
export type Render = (figure: Figure, format: ImageFormat | "small png") => Promise<Buffer>;

/** The figure at the starting position of its slider, which gives way to a line that names the position. */
function still({ data, layout, config }: Figure): Figure {
  const { sliders: [slider] = [], ...rest } = layout;
  if (!slider) return { data, layout, config };
  const position = slider.currentvalue.prefix + slider.steps[slider.active].label;
  const { subtitle } = layout.title;
  const text = subtitle.text ? `${position}. ${subtitle.text}` : position;
  return { data, config, layout: { ...rest, title: { ...layout.title, subtitle: { ...subtitle, text } } } };
}

/** Runs in the browser. It replaces the page by the figure, as Plotly's SVG, and returns that with its height. */
async function drawAsSvg([json, width]: readonly [string, number]): Promise<{ svg: string; height: number }> {
  const { Plotly, drawFigure } = window as Attributes;
  // Plotly draws its identifiers at random. Seeding them by the figure makes the same figure give the same file.
  let state = [...json].reduce((hash, character) => (hash * 31 + character.charCodeAt(0)) % 2147483646, 0) + 1;
  Math.random = () => (state = (state * 16807) % 2147483647) / 2147483647;
  const element = Object.assign(document.createElement("div"), { style: `width: ${width}px` });
  document.body.replaceChildren(element);
  const figure: Figure = JSON.parse(json);
  await drawFigure(Plotly, element, figure);
  const plot = element.firstChild as Attributes;
  const { height } = plot.layout;
  const svg: string = await Plotly.toImage(plot, { format: "svg", width, height, imageDataOnly: true });
  document.title = figure.layout.meta.name;
  document.body.innerHTML = svg;
  return { svg, height };
}

/** Runs in the browser. It returns the SVG in base 64: as a PNG for print, or as raw RGBA at its own size. */
async function rasterise([svg, forPrint]: readonly [string, boolean]): Promise<string> {
  const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await image.decode();
  const [width, height] = [image.width, image.height].map((length) => (forPrint ? 3 : 1) * length);
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const context = canvas.getContext("2d")!;
  context.drawImage(image, 0, 0, width, height);
  if (forPrint) return canvas.toDataURL("image/png").split(",")[1];
  return btoa(Array.from(context.getImageData(0, 0, width, height).data, (byte) => String.fromCharCode(byte)).join(""));
}

async function render(page: Page, ...[figure, format]: Parameters<Render>): Promise<Buffer> {
  const { svg, height } = await page.evaluate(drawAsSvg, [JSON.stringify(still(figure)), PAGE_WIDTH] as const);
  if (format === "svg") return Buffer.from(svg);
  if (format === "pdf") return page.pdf({ width: PAGE_WIDTH, height, printBackground: true, pageRanges: "1" });
  const raster = Buffer.from(await page.evaluate(rasterise, [svg, format === "png"] as const), "base64");
  return format === "png" ? raster : smallPng(raster, PAGE_WIDTH);
}

/** Runs `work` with a function that draws figures, one at a time, in a browser that is closed afterwards. */
export async function withRenderer<T>(work: (render: Render) => Promise<T>): Promise<T> {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage({ offline: true });
    await page.setContent("<!doctype html><style>body { margin: 0 } body > svg { display: block }</style>");
    await page.addScriptTag({ path: PLOTLY_FILE });
    await page.addScriptTag({ content: `window.drawFigure = ${DRAW_FIGURE}` });
    return await work((...request) => render(page, ...request));
  } finally {
    await browser.close();
  }
}
