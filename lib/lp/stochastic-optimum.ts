import { overLimit } from "../model/limits";
import type { Instance } from "../model/instance";
import { OutOfReachError } from "./reach";

/** The most offline vertices that may be in play at once, and the most steps of the dynamic program. */
const MAX_IN_PLAY = 22;
const MAX_STEPS = 1e9;

/** For each offline vertex its bit and its first edge, and the number of sets that the bits can make. */
type Bits = { bit: Int32Array; opens: Int32Array; states: number };

/** A vertex is in play from its first neighbour to its last, and holds the lowest free bit for that time. */
function assignBits({ weights, counts, start, neighbour }: Instance): Bits {
  const [bit, opens, closes] = [0, 1, 2].map(() => new Int32Array(weights.length));
  for (let e = 0; e < neighbour.length; e++) closes[neighbour[e]] = e;
  let [held, used] = [0, 0];
  for (let v = 0; v < counts.length; v++) {
    for (let e = start[v]; e < start[v + 1]; e++) {
      const u = neighbour[e];
      if (bit[u] !== 0) continue;
      if (held === 2 ** MAX_IN_PLAY - 1) {
        throw new OutOfReachError(
          `more than ${MAX_IN_PLAY} offline vertices are in play at once, too many for the dynamic program`,
        );
      }
      opens[u] = e;
      bit[u] = ~held & (held + 1);
      held |= bit[u];
      used |= bit[u];
    }
    for (let e = start[v]; e < start[v + 1]; e++) if (closes[neighbour[e]] === e) held ^= bit[neighbour[e]];
  }
  return { bit, opens, states: used + 1 };
}

/**
 * The expected reward of the best policy that knows the whole instance, takes the arrivals in their order and sees
 * each outcome only after the try. With A the set of offline vertices still available,
 * V_t(A) = max(V_{t+1}(A), max_{u ∈ A} p_ut·(w_u + V_{t+1}(A − u)) + (1 − p_ut)·V_{t+1}(A)).
 * Throws an OutOfReachError, before it starts, if that takes too many states or steps.
 */
export function stochasticOptimum(instance: Instance): number {
  const { weights, counts, start, neighbour, probability } = instance;
  const { bit, opens, states } = assignBits(instance);
  const steps = states * counts.reduce((total, count, v) => total + count * (start[v + 1] - start[v]), 0);
  if (steps > MAX_STEPS) {
    throw new OutOfReachError(`${overLimit(steps, "steps", MAX_STEPS)} for the dynamic program`);
  }
  const value = new Float64Array(states);
  const gain = new Float64Array(states);
  for (let v = counts.length - 1; v >= 0; v--) {
    for (let copy = 0; copy < counts[v] && start[v] < start[v + 1]; copy++) {
      for (let e = start[v]; e < start[v + 1]; e++) {
        const b = bit[neighbour[e]];
        const weight = weights[neighbour[e]];
        // `(set + 1) | b` steps through the sets that contain u.
        for (let set = b; set < states; set = (set + 1) | b) {
          const tried = probability[e] * (weight + value[set ^ b] - value[set]);
          if (tried > gain[set]) gain[set] = tried;
        }
      }
      for (let set = 0; set < states; set++) {
        value[set] += gain[set];
        gain[set] = 0;
      }
    }
    // Before its first neighbour a vertex is sure to be available, so its bit is free for another.
    for (let e = start[v]; e < start[v + 1]; e++) {
      const b = bit[neighbour[e]];
      if (opens[neighbour[e]] === e) for (let set = b; set < states; set = (set + 1) | b) value[set ^ b] = value[set];
    }
  }
  return value[0];
}
