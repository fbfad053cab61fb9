import { drawExponential, type Random } from "../numerics/random";

/** A search problem: where to start, what to lower, and how to step to a state nearby. */
export interface Landscape<T> {
  readonly start: T;
  readonly cost: (state: T) => number;
  readonly neighbour: (state: T, random: Random) => T;
  /** The rise in cost that a step may typically take at first. It falls to a thousandth of this by the end. */
  readonly temperature: number;
}

/** The cheapest state met in `steps` steps of simulated annealing. */
export function anneal<T>({ start, cost, neighbour, temperature }: Landscape<T>, steps: number, random: Random): T {
  let current = { state: start, cost: cost(start) };
  let best = current;
  for (let step = 0; step < steps; step++) {
    const state = neighbour(current.state, random);
    const next = { state, cost: cost(state) };
    const allowed = temperature * 1000 ** (-step / steps) * drawExponential(random);
    if (next.cost <= current.cost + allowed) current = next;
    if (current.cost < best.cost) best = current;
  }
  return best.state;
}
