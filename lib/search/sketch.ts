// The lemma checker's search space: scenarios in a form that is easy to list, to draw and to cut down.
import { makeInstance } from "../model/instance";
import { range } from "../numerics/arrays";
import { drawInteger, type Random } from "../numerics/random";
import { couple, type Coupling, type Scenario } from "../post/05-proposition/coupling";

/** The largest scenarios that a search looks at. */
export interface ScenarioLimits {
  /** Offline vertices, u included. */
  readonly offline: number;
  readonly arrivals: number;
  /** Each threshold, in steps of p. */
  readonly tries: number;
}

/** A scenario as plain lists. */
export interface Sketch {
  readonly tries: readonly number[];
  readonly u: number;
  readonly arrivals: readonly { readonly sees: readonly number[]; readonly inS: boolean }[];
}

/** The scenario of a sketch. The vertex under study is named u, and the others x1, x2, … */
export function realise({ tries, u, arrivals }: Sketch, p: number): Scenario {
  const offline = tries.map((_, x) => (x === u ? "u" : `x${x < u ? x + 1 : x}`));
  const instance = makeInstance({ offline, arrivals: arrivals.map(({ sees }) => ({ sees, p })) });
  return { instance, tries, u, S: range(arrivals.length).filter((position) => arrivals[position].inS) };
}

/** The inverse of `realise`. */
export function sketchOf({ tries, u, arrivals, S }: Coupling): Sketch {
  return { tries, u, arrivals: arrivals.map(({ sees }, position) => ({ sees, inS: S.includes(position) })) };
}

function* sequences<T>(choices: readonly T[], length: number): Generator<T[]> {
  if (length === 0) yield [];
  else for (const head of sequences(choices, length - 1)) for (const last of choices) yield [...head, last];
}

function subsets(items: readonly number[]): number[][] {
  return items.reduce<number[][]>((found, item) => [...found, ...found.map((subset) => [...subset, item])], [[]]);
}

function* couplingsOfSize(arrivals: number, offline: number, maxTries: number, p: number): Generator<Coupling> {
  const thresholds = [...sequences(range(maxTries + 1).slice(1), offline)];
  for (const graph of sequences(subsets(range(offline)).slice(1), arrivals)) {
    for (let u = 0; u < offline; u++) {
      const scenario = realise({ tries: thresholds[0], u, arrivals: graph.map((sees) => ({ sees, inS: false })) }, p);
      const choicesOfS = subsets(range(arrivals).filter((position) => graph[position].includes(u)));
      for (const tries of thresholds) {
        const coupling = couple({ ...scenario, tries });
        for (const S of choicesOfS) yield { ...coupling, S };
      }
    }
  }
}

/**
 * Every graph within the limits whose arrivals each have a neighbour, with every place of u in the tie order, all
 * thresholds and every S. Fewer arrivals come first, and among those fewer offline vertices.
 */
export function* everyCoupling(limits: ScenarioLimits, p: number): Generator<Coupling> {
  for (let arrivals = 1; arrivals <= limits.arrivals; arrivals++) {
    for (let offline = 1; offline <= limits.offline; offline++) {
      yield* couplingsOfSize(arrivals, offline, limits.tries, p);
    }
  }
}

/** How many couplings `everyCoupling` yields: an arrival has 3·2^(n−1) − 1 choices, counting membership of S. */
export function countCouplings({ offline, arrivals, tries }: ScenarioLimits): number {
  let count = 0;
  for (let n = 1; n <= offline; n++) {
    for (let m = 1; m <= arrivals; m++) count += n * tries ** n * (3 * 2 ** (n - 1) - 1) ** m;
  }
  return count;
}

/** A random sketch within the limits. Its density of edges and its share of arrivals in S are random too. */
export function drawSketch(limits: ScenarioLimits, random: Random): Sketch {
  const upTo = (limit: number): number => 1 + drawInteger(limit, random);
  const offline = range(upTo(limits.offline));
  const u = drawInteger(offline.length, random);
  const [density, share] = [random(), Math.sqrt(random())];
  const arrivals = range(upTo(limits.arrivals)).map(() => {
    const certain = drawInteger(offline.length, random);
    const sees = offline.filter((x) => x === certain || random() < density);
    return { sees, inS: sees.includes(u) && random() < share };
  });
  return { tries: offline.map(() => upTo(limits.tries)), u, arrivals };
}

/**
 * The sketches one cut smaller, boldest first: without a vertex, without an arrival, with a threshold one step lower
 * (alone, or with an arrival gone too), without an edge, or with an arrival taken out of S.
 */
export function* cuts(sketch: Sketch): Generator<Sketch> {
  const { tries, u, arrivals } = sketch;
  const without = <T>(items: readonly T[], gone: number): T[] => items.filter((_, i) => i !== gone);
  const changing = (position: number, sees: readonly number[], inS: boolean): Sketch => ({
    ...sketch,
    arrivals: arrivals.map((arrival, i) => (i === position ? { sees, inS } : arrival)),
  });
  const fewerArrivals = arrivals.length > 1 ? arrivals.map((_, position) => without(arrivals, position)) : [];

  for (const gone of without(range(tries.length), u)) {
    const renumber = (x: number): number => (x > gone ? x - 1 : x);
    const kept = arrivals
      .map(({ sees, inS }) => ({ sees: sees.filter((x) => x !== gone).map(renumber), inS }))
      .filter(({ sees }) => sees.length > 0);
    if (kept.length > 0) yield { tries: without(tries, gone), u: renumber(u), arrivals: kept };
  }
  for (const kept of fewerArrivals) yield { ...sketch, arrivals: kept };
  for (const lowered of range(tries.length).filter((x) => tries[x] > 1)) {
    const lower = tries.map((count, x) => (x === lowered ? count - 1 : count));
    for (const kept of [arrivals, ...fewerArrivals]) yield { tries: lower, u, arrivals: kept };
  }
  for (const [position, { sees, inS }] of arrivals.entries()) {
    if (sees.length > 1)
      for (const [i, x] of sees.entries()) yield changing(position, without(sees, i), inS && x !== u);
    if (inS) yield changing(position, sees, false);
  }
}
