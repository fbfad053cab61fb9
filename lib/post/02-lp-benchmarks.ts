import type { Instance } from "../model/instance";
import { sum } from "../numerics/arrays";
import { checkNumber, InputError } from "../numerics/errors";
import type { Random } from "../numerics/random";

function checkAllocation({ counts, start, neighbour }: Instance, x: readonly number[]): void {
  if (x.length !== neighbour.length) {
    throw new InputError(`x must have one entry per edge (${neighbour.length}), got ${x.length}`);
  }
  x.forEach((share) => checkNumber("each entry of x", share, 0));
  counts.forEach((count, v) => {
    checkNumber(`the sum of x at online vertex ${v}`, sum(x.slice(start[v], start[v + 1])), 0, count * (1 + 1e-8));
  });
}

/**
 * The value Σ w_u·min(load_u, 1) of one independent rounding of x, which has one
 * entry per edge: each arrival of v goes to u with probability x_uv / count_v.
 */
export function roundIndependently(instance: Instance, x: readonly number[], random: Random): number {
  checkAllocation(instance, x);
  const { weights, counts, start, neighbour, probability } = instance;
  const loads = new Float64Array(weights.length);
  counts.forEach((count, v) => {
    for (let copy = 0; copy < count; copy++) {
      // Lay the x of v's edges end to end, and find the edge on which a dart lands.
      let [e, dart] = [start[v], random() * count];
      while (e < start[v + 1] && dart >= x[e]) dart -= x[e++];
      if (e < start[v + 1]) loads[neighbour[e]] += probability[e];
    }
  });
  return sum(loads.map((load, u) => weights[u] * Math.min(load, 1)));
}
