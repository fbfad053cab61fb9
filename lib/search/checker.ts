import { checkInteger, checkProbability, InputError } from "../numerics/errors";
import { randomStream, type Seed } from "../numerics/random";
import { fields, optional } from "../prover/language/statement";
import { couple, type Coupling } from "../post/05-proposition/coupling";
import type { Lemma } from "../post/05-proposition/lemmas";
import { countCouplings, cuts, drawSketch, everyCoupling, realise, sketchOf, type ScenarioLimits } from "./sketch";

/** Where `checkLemma` looks. */
export interface LemmaSearch {
  /** Every scenario within these limits is tried first: by default 2 offline vertices, 5 arrivals and 3 tries. */
  readonly exhaustive?: Partial<ScenarioLimits>;
  /** Then `samples` random ones: by default 2000, within 5 offline vertices, 24 arrivals and 6 tries. */
  readonly random?: Partial<ScenarioLimits> & { readonly samples?: number };
  readonly seed?: Seed;
  /** The probability of every edge, 1/4 by default. The runs, counted in steps, do not depend on it. */
  readonly p?: number;
}

/** What `checkLemma` found, and how far it looked. */
export interface LemmaReport {
  /** A coupling of which the lemma is false, and from which no single cut leads to another; null if none was found. */
  readonly counterexample: Coupling | null;
  /** How many scenarios each stage tried. */
  readonly tried: { readonly exhaustive: number; readonly random: number };
  /** How many cuts the shrinking made. */
  readonly shrinks: number;
  /** The report in a sentence or two. */
  readonly summary: string;
}

/** The largest exhaustive search that is attempted: some minutes of work. */
const MOST_SCENARIOS = 1e9;
/** No limit may exceed this, so that one scenario is always quick to run and to shrink. */
const LARGEST_LIMIT = 1000;

/** A misspelt option would leave a smaller search than was meant. The values are checked where they are used. */
const any = (): void => undefined;
const LIMITS = { offline: any, arrivals: any, tries: any };
const checkOptions = fields({
  exhaustive: optional(fields(LIMITS)),
  random: optional(fields({ ...LIMITS, samples: any })),
  seed: any,
  p: any,
});

function checkLimits(name: string, limits: ScenarioLimits, fewestArrivals: number): ScenarioLimits {
  checkInteger(`${name}.offline`, limits.offline, 1, LARGEST_LIMIT);
  checkInteger(`${name}.arrivals`, limits.arrivals, fewestArrivals, LARGEST_LIMIT);
  checkInteger(`${name}.tries`, limits.tries, 1, LARGEST_LIMIT);
  return limits;
}

function firstFailure(lemma: Lemma, couplings: Iterable<Coupling>): { found: Coupling | null; tried: number } {
  let tried = 0;
  for (const coupling of couplings) {
    tried++;
    const holds: unknown = lemma(coupling);
    if (typeof holds !== "boolean") throw new InputError(`lemma must return true or false, got ${String(holds)}`);
    if (!holds) return { found: coupling, tried };
  }
  return { found: null, tried };
}

function* randomCouplings(limits: ScenarioLimits, samples: number, seed: Seed, p: number): Generator<Coupling> {
  const random = randomStream(seed);
  for (let i = 0; i < samples; i++) yield couple(realise(drawSketch(limits, random), p));
}

function* smallerCouplings(coupling: Coupling): Generator<Coupling> {
  for (const sketch of cuts(sketchOf(coupling))) yield couple(realise(sketch, coupling.p));
}

function shrink(lemma: Lemma, counterexample: Coupling): { counterexample: Coupling; shrinks: number } {
  for (let shrinks = 0; ; shrinks++) {
    const { found } = firstFailure(lemma, smallerCouplings(counterexample));
    if (found === null) return { counterexample, shrinks };
    counterexample = found;
  }
}

function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString("en-GB")} ${count === 1 ? one : many}`;
}

function size(offline: number, arrivals: number): string {
  return `${counted(offline, "offline vertex", "offline vertices")} and ${counted(arrivals, "arrival")}`;
}

function within({ offline, arrivals, tries }: ScenarioLimits): string {
  return `up to ${size(offline, arrivals)}, thresholds up to ${tries}`;
}

/**
 * Looks for coupled runs of which `lemma` is false: among all small scenarios, then among larger random ones. What it
 * finds, it shrinks. Finding nothing is evidence for the lemma, and no proof.
 */
export function checkLemma(lemma: Lemma, options: LemmaSearch = {}): LemmaReport {
  checkOptions(options, "options");
  const { exhaustive, random, seed = 1, p = 0.25 } = options;
  if (typeof lemma !== "function") throw new InputError(`lemma must be a function, got ${String(lemma)}`);
  const small = checkLimits("exhaustive", { offline: 2, arrivals: 5, tries: 3, ...exhaustive }, 0);
  const large = checkLimits("random", { offline: 5, arrivals: 24, tries: 6, ...random }, 1);
  const samples = checkInteger("random.samples", random?.samples ?? 2000);
  checkProbability("p", p);
  if (countCouplings(small) > MOST_SCENARIOS) {
    throw new InputError(`exhaustive must hold at most ${counted(MOST_SCENARIOS, "scenario")}: lower its limits`);
  }

  const listed = firstFailure(lemma, everyCoupling(small, p));
  const drawn = firstFailure(lemma, randomCouplings(large, listed.found ? 0 : samples, seed, p));
  const tried = { exhaustive: listed.tried, random: drawn.tried };
  const found = listed.found ?? drawn.found;
  if (found === null) {
    const summary =
      `No counterexample among all ${counted(tried.exhaustive, "small scenario")} (${within(small)}), ` +
      `nor among ${counted(tried.random, "random one")} (${within(large)}).`;
    return { counterexample: null, tried, shrinks: 0, summary };
  }
  const { counterexample, shrinks } = shrink(lemma, found);
  const route = listed.found
    ? `found by trying ${counted(tried.exhaustive, "small scenario")} in order of size`
    : `found by trying all ${counted(tried.exhaustive, "small scenario")} and ${counted(tried.random, "random one")}`;
  const shrinking = shrinks > 0 ? `, and shrunk by ${counted(shrinks, "cut")}` : "";
  const { tries, arrivals } = counterexample;
  const summary = `A counterexample with ${size(tries.length, arrivals.length)}, ${route}${shrinking}.`;
  return { counterexample, tried, shrinks, summary };
}
