import { edgesOf, type Edge, type Instance } from "../../model/instance";
import { reaches } from "./threshold";
import { InputError } from "../../numerics/errors";

/** What happened to one arrival. */
export interface Step {
  /** The online vertex of which this arrival is a copy. */
  readonly online: number;
  /** The offline vertex it tried, or null if every neighbour had already succeeded. */
  readonly partner: number | null;
  /** The partner's load just before the try; 0 without a partner. */
  readonly load: number;
  /** The probability of the edge tried; 0 without a partner. */
  readonly probability: number;
  /** Whether the try took the partner to its threshold. */
  readonly success: boolean;
}

/** A whole run, arrival by arrival. */
export interface Run {
  readonly steps: readonly Step[];
  /** The final load of each offline vertex. */
  readonly loads: readonly number[];
  /** The total weight of the offline vertices that succeeded. */
  readonly reward: number;
}

/**
 * One recorded run of Stochastic Balance in the threshold view. Each arrival tries its least loaded neighbour among
 * those still below their thresholds, and the earlier vertex wins a tie. A threshold of Infinity is never reached.
 */
export function runBalance(instance: Instance, thresholds: readonly number[]): Run {
  checkThresholds(thresholds, instance.weights.length);
  const loads = thresholds.map(() => 0);
  const steps: Step[] = [];
  let reward = 0;
  instance.counts.forEach((count, online) => {
    const edges = edgesOf(instance, online);
    for (let copy = 0; copy < count; copy++) {
      const edge = leastLoaded(edges, loads, thresholds);
      if (edge === null) {
        steps.push({ online, partner: null, load: 0, probability: 0, success: false });
        continue;
      }
      const { offline: partner, probability } = edge;
      const load = loads[partner];
      loads[partner] += probability;
      const success = reaches(loads[partner], thresholds[partner]);
      if (success) reward += instance.weights[partner];
      steps.push({ online, partner, load, probability, success });
    }
  });
  return { steps, loads, reward };
}

function leastLoaded(edges: readonly Edge[], loads: readonly number[], thresholds: readonly number[]): Edge | null {
  let best: Edge | null = null;
  for (const edge of edges) {
    const load = loads[edge.offline];
    if ((best === null || load < loads[best.offline]) && !reaches(load, thresholds[edge.offline])) best = edge;
  }
  return best;
}

function checkThresholds(thresholds: readonly number[], offline: number): void {
  if (thresholds.length !== offline) {
    throw new InputError(`thresholds must have one entry per offline vertex (${offline}), got ${thresholds.length}`);
  }
  const bad = thresholds.findIndex((threshold) => !(threshold > 0));
  if (bad >= 0) throw new InputError(`thresholds[${bad}] must be above 0, got ${thresholds[bad]}`);
}
