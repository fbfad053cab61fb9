// This file also runs in the browser, as the source text of its functions. So they use nothing but one another.
import type { Attributes, Figure } from "./figure";

/** The width in pixels for which a figure is laid out where nothing measures it: in stored JSON and in exports. */
export const PAGE_WIDTH = 700;

/** The width in pixels of one line of text at a font size. */
export type Measure = (text: string, size: number) => number;

/** A generous guess, for where there is no browser to ask. */
export const guessWidth: Measure = (text, size) => 0.52 * size * text.length;

interface Block {
  readonly text: string;
  readonly width: number;
  readonly height: number;
}

/** Breaks Plotly text afresh into lines of at most `room` pixels: at spaces, but not at those around a relation. */
function wrap(text: string | undefined, size: number, room: number, measure: Measure): Block {
  const widthOf = (line: string): number => measure(line.replace(/&#\d+;/g, "&"), size);
  const lines: string[] = [];
  for (const word of text ? text.replaceAll("<br>", " ").split(/(?<![=≤≥→]) (?![=≤≥→])/) : []) {
    if (lines.length > 0 && widthOf(`${lines.at(-1)} ${word}`) <= room) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return { text: lines.join("<br>"), width: Math.max(0, ...lines.map(widthOf)), height: 1.3 * size * lines.length };
}

/** The height of a horizontal legend, which Plotly sets in one row if it fits and otherwise in equal columns. */
function legendHeight(entries: Block[], room: number): number {
  const widths = entries.map((entry) => entry.width + 46);
  const inOneRow = widths.reduce((a, b) => a + b, 0) < room;
  const columns = inOneRow ? entries.length : Math.max(1, Math.floor(room / Math.max(...widths)));
  let height = 0;
  for (let i = 0; i < entries.length; i += columns) {
    height += 3 + Math.max(...entries.slice(i, i + columns).map((entry) => entry.height));
  }
  return height;
}

/** Wraps the title, the note and the legend, in every frame, and stacks them. Returns the height that they take. */
function fitHeader({ data, layout, frames = [] }: Figure, width: number, measure: Measure): Attributes {
  const rewrap = (holder: Attributes | undefined, key: string, size: number, room: number): Block => {
    const block = wrap(holder?.[key], size, room, measure);
    if (holder?.[key]) holder[key] = block.text;
    return block;
  };
  const size = width < 480 ? 15 : 16;
  const title = rewrap(layout.title, "text", size, width - 40);
  const notes = [layout, ...frames.map((frame) => frame.layout)].map((part) =>
    rewrap(part?.title?.subtitle, "text", 13, width - 40),
  );
  const legends = [{ traces: [], data: [] }, ...frames].map((frame) => {
    const shown = data.map((trace, i) => ({ ...trace, ...frame.data[(frame.traces as number[]).indexOf(i)] }));
    return shown.filter((trace) => trace.showlegend).map((trace) => wrap(trace.name, 13, width - 80, measure));
  });
  for (const trace of [...data, ...frames.flatMap((frame) => frame.data)]) rewrap(trace, "name", 13, width - 80);
  const note = Math.max(...notes.map((block) => block.height));
  const legendTop = 8 + title.height + (note && note + 4);
  const legend = Math.max(...legends.map((entries) => legendHeight(entries, width - 24)));
  return { size, legendTop, height: legendTop + (legend && legend + 10) + 12 };
}

/** Wraps the x axis's label and its categories, which slant if they must. Returns the height that the axis takes. */
function fitXAxis(axis: Attributes, room: number, measure: Measure): number {
  if (axis.visible === false) return 8;
  const categories: string[] = axis.categoryarray ?? [];
  const each = room / categories.length - 6;
  const upright = categories.map((name) => wrap(name, 13, each, measure));
  const slanted = upright.some((block) => block.width > each || block.height > 60);
  const ticks = slanted ? categories.map((name) => wrap(name, 13, Infinity, measure)) : upright;
  const title = wrap(axis.title.text, 14, room, measure);
  axis.title.text = title.text;
  axis.tickangle = slanted ? (each < 18 ? -90 : -45) : 0;
  if (categories.length > 0) Object.assign(axis, { tickvals: categories, ticktext: ticks.map((block) => block.text) });
  const depth = (block: Block): number => (slanted ? (each < 18 ? 1 : 0.71) * block.width + 10 : block.height);
  return 22 + Math.max(18, ...ticks.map(depth)) + title.height;
}

/** The labels that stand to one side of the vertices of a graph, in every frame. */
function sideLabels({ data, frames = [] }: Figure, side: string): string[][] {
  const slot = data.findIndex((trace) => trace.textposition === `middle ${side}`);
  return [data[slot], ...frames.map((frame) => frame.data[frame.traces.indexOf(slot)])].map(
    (trace) => trace?.text ?? [],
  );
}

/**
 * A copy of the figure, laid out for a width in pixels. Plotly wraps no text and lets its parts overlap, so this
 * wraps them and gives each its own band: title, note, legend, plot, x axis, slider.
 */
export function fitToWidth(original: Figure, width: number, measure: Measure): Figure {
  const figure = structuredClone(original);
  const layout: Attributes = figure.layout;
  const header = fitHeader(figure, width, measure);
  let plotHeight = Math.round(Math.max(240, Math.min(320, 0.6 * width)));
  const margin = { l: 48, r: 24, t: Math.round(header.height), b: 0 };
  if (layout.yaxis.visible === false) {
    const sides = ["left", "right"].map((side) => sideLabels(figure, side));
    const [left, right] = sides.map(
      (labels) => 16 + Math.max(0, ...labels.flat().map((text) => wrap(text, 13, Infinity, measure).width)),
    );
    const spare = sides[0][0].length > 0 ? Math.max(0, width - left - right - 440) / 2 : 0;
    Object.assign(margin, { l: Math.round(left + spare), r: Math.round(right + spare) });
    const rows = Math.max(...sides.flat().map((labels) => labels.length));
    if (rows > 0) plotHeight = Math.max(220, Math.min(640, 36 * rows));
  } else {
    layout.yaxis.title.text = wrap(layout.yaxis.title.text, 14, plotHeight, measure).text;
  }
  for (const { colorbar } of figure.data)
    if (colorbar) colorbar.title.text = wrap(colorbar.title.text, 13, plotHeight - 20, measure).text;
  const axisHeight = Math.round(fitXAxis(layout.xaxis, width - 100, measure));
  for (const slider of layout.sliders ?? []) slider.pad = { t: axisHeight, b: 4 };
  margin.b = axisHeight + (layout.sliders ? 88 : 6);
  const height = margin.t + plotHeight + margin.b;
  const fromTop = (pixels: number): number => Number((1 - pixels / height).toFixed(4));
  const corner = { xref: "container", yref: "container", x: 0, xanchor: "left" };
  Object.assign(layout.title, corner, {
    y: fromTop(6 + header.size),
    yanchor: "bottom",
    pad: { l: 6 },
    font: { size: header.size },
  });
  layout.legend = {
    ...corner,
    y: fromTop(header.legendTop),
    yanchor: "top",
    orientation: "h",
    traceorder: "normal",
    maxheight: height,
  };
  Object.assign(layout, { height, margin });
  return figure;
}

/** JavaScript source that evaluates to `fitToWidth`. */
export const FIT_SOURCE = `(() => {${[wrap, legendHeight, fitHeader, fitXAxis, sideLabels].join("\n")}\nreturn ${fitToWidth}})()`;
