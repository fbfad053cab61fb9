// "stochastic-rewards/figures" as Node loads it: lib/figures, with the running tslab kernel, if any, as its host.
import path from "node:path";
import { host, type MimeBundle } from "../../figures/display";
import { type Figure, FIGURE_MIME } from "../../figures/figure";
import { sourceOf } from "./declarations";
import { figureHtml } from "./jupyter-html";

export * from "../../figures/index";

type Publish = (content: { data: MimeBundle; metadata: object; transient: object }, update: boolean) => void;

/**
 * The running kernel's own function for sending an output. tslab's public `display` sends one MIME type at a time,
 * so this reaches past it, into whichever copy of tslab is running: a stock kernel may not be the one we depend on.
 */
function kernelPublisher(): Publish | undefined {
  const ending = path.join(path.sep, "dist", "jupyter.js");
  const loaded = Object.keys(require.cache).filter((file) => file.endsWith(ending));
  return loaded.map((file) => require.cache[file]?.exports.lastWriteDisplayData).find(Boolean);
}

const printPlain = host.display;
host.sourceOf = sourceOf;
host.display = (data) => {
  const publish = kernelPublisher();
  if (!publish) return printPlain(data);
  const figure = data[FIGURE_MIME] as Figure | undefined;
  publish({ data: figure ? { ...data, "text/html": figureHtml(figure) } : data, metadata: {}, transient: {} }, false);
};
