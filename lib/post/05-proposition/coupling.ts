import { runBalance, type Step } from "../01-threshold-distribution/balance-run";
import { edgesOf, type Instance } from "../../model/instance";
import { range, sum } from "../../numerics/arrays";
import { checkInteger, InputError } from "../../numerics/errors";
import { withThreshold } from "../03-dual-analysis/duals";

/** An instance whose edges share one probability p, with every threshold fixed and one vertex under study. */
export interface Scenario {
  readonly instance: Instance;
  /** The threshold of each offline vertex in steps of p: the try at which it succeeds. */
  readonly tries: readonly number[];
  /** The offline vertex that never succeeds in the phantom run. */
  readonly u: number;
  /** Some neighbours of u, as increasing positions in the order of arrival. Each copy of a vertex has a position. */
  readonly S: readonly number[];
}

/** An arrival's try: the offline vertex, and its load just before, in steps of p. */
export interface Match {
  readonly partner: number;
  readonly level: number;
}

/** One arrival in both runs. A match is null if every neighbour had already succeeded. */
export interface CoupledArrival {
  /** Its neighbours. */
  readonly sees: readonly number[];
  /** C(τ): the phantom load of u just before this arrival, in steps of p. */
  readonly clock: number;
  readonly phantom: Match | null;
  readonly real: Match | null;
}

/** The phantom and the real run of a scenario, side by side. Every load is a whole number of steps of p. */
export interface Coupling extends Scenario {
  readonly p: number;
  /** θ_u / p. */
  readonly theta: number;
  /** ℓ∞ / p. */
  readonly finalClock: number;
  readonly arrivals: readonly CoupledArrival[];
}

/** The probability that the scenario's edges share. Throws unless the scenario is well formed. */
function checkScenario({ instance, tries, u }: Scenario): number {
  const p = instance.probability[0];
  if (p === undefined || instance.probability.some((other) => other !== p)) {
    throw new InputError("instance must have edges, all of one probability");
  }
  if (instance.weights.some((weight) => weight !== 1)) throw new InputError("instance must have weights of 1");
  checkInteger("tries.length", tries.length, instance.weights.length, instance.weights.length);
  tries.forEach((count) => checkInteger("each of tries", count, 1));
  checkInteger("u", u, 0, tries.length - 1);
  return p;
}

function checkS({ u, S }: Scenario, arrivals: readonly CoupledArrival[]): void {
  const bad = S.findIndex((position, i) => !arrivals[position]?.sees.includes(u) || position <= S[i - 1]);
  if (bad >= 0) throw new InputError(`S must list neighbours of u by increasing position, got S[${bad}] = ${S[bad]}`);
}

const neighbours = (instance: Instance, online: number): number[] => edgesOf(instance, online).map((e) => e.offline);
const matchOf = ({ partner, load }: Step, p: number): Match | null =>
  partner === null ? null : { partner, level: Math.round(load / p) };

/** Runs Balance twice: with u's threshold at infinity (phantom), and as given. */
export function couple(scenario: Scenario): Coupling {
  const { instance, tries, u, S } = scenario;
  const p = checkScenario(scenario);
  const thresholds = tries.map((count) => count * p);
  const phantom = runBalance(instance, withThreshold(thresholds, u, Infinity)).steps;
  const real = runBalance(instance, thresholds).steps;
  const sees = range(instance.counts.length).map((v) => neighbours(instance, v));
  let clock = 0;
  const arrivals = phantom.map((step, i) => ({
    sees: sees[step.online],
    clock: step.partner === u ? clock++ : clock,
    phantom: matchOf(step, p),
    real: matchOf(real[i], p),
  }));
  checkS(scenario, arrivals);
  return { instance, tries, u, S, p, theta: tries[u], finalClock: clock, arrivals };
}

/**
 * μ_S / p (of the phantom run) or μ_S^θ / p (of the real one): entry c, from 0 to the final clock, counts the
 * arrivals of S that come at clock c and are matched in that run.
 */
export function clockMeasure({ arrivals, S, finalClock }: Coupling, run: "phantom" | "real"): number[] {
  if (run !== "phantom" && run !== "real") throw new InputError(`run must be "phantom" or "real", got ${run}`);
  const counts = new Array<number>(finalClock + 1).fill(0);
  for (const position of S) if (arrivals[position][run] !== null) counts[arrivals[position].clock]++;
  return counts;
}

/** (μ_S − μ_S^θ)((a, b]) / p, with a and b in steps of p: how many arrivals of S the real run loses at those clocks. */
export function lostBetween(coupling: Coupling, a: number, b: number): number {
  checkInteger("b", b, checkInteger("a", a));
  const mass = (run: "phantom" | "real"): number => sum(clockMeasure(coupling, run).slice(a + 1, b + 1));
  return mass("phantom") - mass("real");
}

/** One row per arrival, ready for a table. "u at 2" is a try of vertex u at a load of two steps. */
export function traceCoupling({ instance, arrivals, S }: Coupling): Record<string, string | number>[] {
  const names = instance.offlineNames;
  const inS = new Set(S);
  const describe = (match: Match | null): string => (match ? `${names[match.partner]} at ${match.level}` : "unmatched");
  return arrivals.map(({ sees, clock, phantom, real }, position) => ({
    arrival: position + 1,
    sees: sees.map((offline) => names[offline]).join(", "),
    "in S": inS.has(position) ? "yes" : "no",
    clock,
    phantom: describe(phantom),
    real: describe(real),
  }));
}
