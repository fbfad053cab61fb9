import { edgesOf, type Instance } from "../model/instance";
import { range } from "../numerics/arrays";
import { checkInteger } from "../numerics/errors";
import { type Attributes, toPlotlyText } from "./figure";
import type { Layer, Style } from "./layers";
import { colourOf, INK } from "./palette";

/** An edge of an instance, by the numbers of its two ends. */
export interface GraphEdge {
  readonly online: number;
  readonly offline: number;
}

export interface GraphOptions {
  /** Edges and vertices to draw in colour, each group with its entry in the legend. */
  readonly highlights?: readonly (Style & {
    readonly edges?: readonly GraphEdge[];
    readonly offline?: readonly number[];
    readonly online?: readonly number[];
    readonly dashed?: boolean;
  })[];
  /** The text beside each vertex: its name by default, and for several identical arrivals their count. */
  readonly offlineLabel?: (u: number) => string;
  readonly onlineLabel?: (v: number) => string;
}

/**
 * A drawing of a small instance: offline vertices as squares on the left, online vertices as discs on the right,
 * arriving from top to bottom. Give the figure no `x` and no `y`, so that it has no axes.
 */
export function bipartiteGraph(instance: Instance, options: GraphOptions = {}): Layer {
  const { offlineNames, onlineNames, counts } = instance;
  const {
    highlights = [],
    offlineLabel = (u) => offlineNames[u],
    onlineLabel = (v) => onlineNames[v] + (counts[v] > 1 ? ` ×${counts[v]}` : ""),
  } = options;
  const sizes = { offline: offlineNames.length, online: onlineNames.length };
  const height = (side: keyof typeof sizes, i: number): number =>
    1 - (checkInteger(side, i, 0, sizes[side] - 1) + 0.5) / sizes[side];
  const segments = (edges: readonly GraphEdge[]): Attributes => ({
    mode: "lines",
    x: edges.flatMap(() => [0, 1, null]),
    y: edges.flatMap(({ offline, online }) => [height("offline", offline), height("online", online), null]),
  });
  const size = Math.max(6, Math.min(18, 280 / Math.max(sizes.offline, sizes.online)));
  const vertices = (side: keyof typeof sizes, which: readonly number[], color: string): Attributes => ({
    mode: "markers",
    marker: { color, size, symbol: side === "offline" ? "square" : "circle", line: { color: INK, width: 1.6 } },
    x: which.map(() => (side === "offline" ? 0 : 1)),
    y: which.map((i) => height(side, i)),
  });
  const labelled = (side: keyof typeof sizes, label: (i: number) => string): Attributes => ({
    ...vertices(side, range(sizes[side]), "#ffffff"),
    mode: "markers+text",
    text: range(sizes[side]).map((i) => toPlotlyText(label(i))),
    textposition: side === "offline" ? "middle left" : "middle right",
    cliponaxis: false,
  });
  const all = range(sizes.online).flatMap((online) => edgesOf(instance, online).map((edge) => ({ ...edge, online })));
  const groups = highlights.map(({ name = "", role = "theory", ...group }) => ({
    ...group,
    name: toPlotlyText(name),
    color: colourOf(role),
  }));
  const traces: Attributes[] = [
    { ...segments(all), line: { color: "#6b6b6b", width: all.length > 60 ? 0.8 : 1.4 } },
    ...groups.flatMap(({ name, color, edges, dashed }) =>
      edges ? [{ name, ...segments(edges), line: { color, width: 4.5, dash: dashed ? "dot" : "solid" } }] : [],
    ),
    labelled("offline", offlineLabel),
    labelled("online", onlineLabel),
    ...groups.flatMap((group) =>
      (["offline", "online"] as const).flatMap((side) =>
        group[side] ? [{ name: group.name, ...vertices(side, group[side], group.color) }] : [],
      ),
    ),
  ];
  return { traces: traces.map((trace) => ({ type: "scatter", name: "", hoverinfo: "skip", ...trace })) };
}
