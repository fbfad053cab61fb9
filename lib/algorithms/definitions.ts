// The built-in algorithms, written as a user would write them. The fast paths are tested against these.
import { discount, perturbation } from "./discount";
import { bestBy, type Arrival, type Neighbour } from "./online";

/**
 * Stochastic Balance: the highest w·p·(1 − f(load)), then the least load, which decides
 * where f is flat.
 */
export function balanceRule({ available }: Arrival): Neighbour | null {
  return bestBy(
    available,
    (u) => u.probability * (u.weight * discount(u.load)),
    (u) => -u.load,
  );
}

/** Greedy: the highest expected reward w·p. */
export function greedyRule({ available }: Arrival): Neighbour | null {
  return bestBy(available, (u) => u.probability * u.weight);
}

/** Ranking: the first in a uniformly random order of the offline vertices. It ignores w and p. */
export function rankingRule({ available }: Arrival): Neighbour | null {
  return bestBy(available, (u) => -u.rank);
}

/** Perturbed Greedy: the highest w·p·(1 − e^(rank − 1)). */
export function perturbedGreedyRule({ available }: Arrival): Neighbour | null {
  return bestBy(available, (u) => u.probability * (u.weight * perturbation(u.rank)));
}

/** A uniformly random available neighbour. */
export function randomRule({ available }: Arrival): readonly Neighbour[] {
  return available;
}
