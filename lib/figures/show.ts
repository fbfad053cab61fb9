import { InputError } from "../numerics/errors";
import { host } from "./display";
import { type Figure, FIGURE_MIME, fromPlotlyText } from "./figure";

/** Displays a figure under the cell. Outside a kernel it prints the title and the alt text. */
export function show(figure: Figure): void {
  if (!figure?.layout) throw new InputError("figure must come from plot or slider, as in show(plot({ … }, layer))");
  const { title, meta } = figure.layout;
  host.display({
    [FIGURE_MIME]: figure,
    "text/plain": `Figure ${meta.name}: ${fromPlotlyText(title.text)}\n${meta.alt}`,
  });
}

/** Displays the TypeScript source of a function of this package, with its doc comment. */
export function showSource(fn: (...args: never[]) => unknown): void {
  const source = typeof fn === "function" && host.sourceOf(fn);
  if (!source) throw new InputError(`fn must be a function that stochastic-rewards exports, got ${fn?.name ?? fn}`);
  host.display({ "text/markdown": ["```typescript", source, "```"].join("\n") });
}
