// The drawing function runs in the browser, as its source text. So it uses nothing but its arguments.
import type { Attributes, Figure } from "./figure";
import { FIT_SOURCE, type fitToWidth, PAGE_WIDTH } from "./fit";

async function drawFigure(
  fit: typeof fitToWidth,
  pageWidth: number,
  Plotly: Attributes,
  element: HTMLElement,
  figure: Figure,
): Promise<void> {
  // A figure from elsewhere has a layout of its own.
  if (!figure.layout?.meta?.name)
    return Plotly.newPlot(element, { ...figure, config: { responsive: true, showSendToCloud: false } });
  const plot: HTMLElement & Attributes = document.createElement("div");
  element.replaceChildren(plot);
  element.setAttribute("role", "group");
  element.setAttribute("aria-label", figure.layout.meta.alt);
  const canvas = document.createElement("canvas").getContext("2d")!;
  const measure = (text: string, size: number): number => {
    canvas.font = `${size}px ${figure.layout.font.family}`;
    return canvas.measureText(text).width;
  };
  const position = (): number => plot.layout?.sliders?.[0].active ?? figure.layout.sliders?.[0].active;
  const moveTo = (step: number): unknown => {
    const args = figure.layout.sliders?.[0].steps[step]?.args;
    return args && step !== position() && Plotly.animate(plot, ...structuredClone(args)).catch(() => undefined);
  };
  let width = 0;
  const redraw = async (): Promise<void> => {
    const room = Math.min(element.clientWidth || width || pageWidth, 900);
    if (room === width) return;
    width = room;
    const step = position();
    const { data, layout, frames, config } = fit(figure, width, measure);
    // On a touch screen, a drag must scroll the page.
    const dragmode = matchMedia("(pointer: coarse)").matches ? false : "zoom";
    await Plotly.newPlot(plot, {
      data,
      frames,
      layout: { ...layout, width, dragmode },
      config: { ...config, responsive: false },
    });
    await moveTo(step);
    // Printing narrows the page and runs no script, so the drawing must be able to shrink by itself.
    for (const part of plot.querySelectorAll<HTMLElement>(".svg-container, .main-svg")) {
      part.style.maxWidth = "100%";
      if (part.tagName === "svg") part.setAttribute("viewBox", `0 0 ${width} ${layout.height}`);
    }
  };
  if (figure.layout.sliders) {
    element.tabIndex = 0;
    element.addEventListener("keydown", (event) => {
      if (event.key !== "ArrowLeft" && event.key !== "ArrowRight") return;
      event.preventDefault();
      moveTo(position() + (event.key === "ArrowLeft" ? -1 : 1));
    });
  }
  let drawing = redraw();
  new ResizeObserver(() => requestAnimationFrame(() => (drawing = drawing.then(redraw)))).observe(element);
  await drawing;
}

/**
 * JavaScript source that evaluates to `(Plotly, element, figure) => Promise<void>`. It draws the figure in place of
 * the element's children, keeps it fitted to the element's width, and lets the arrow keys move its slider.
 */
export const DRAW_FIGURE: string = `(${drawFigure}).bind(null, ${FIT_SOURCE}, ${PAGE_WIDTH})`.replace(
  /^\s+(\/\/.*\n)?/gm,
  "",
);
