import { checkNumber, checkProbability } from "../../numerics/errors";
import { drawGeometric, type Random } from "../../numerics/random";

/** Loads are sums of floating-point probabilities, so a load this close to a threshold, relatively, has reached it. */
const ROUNDING = 1e-9;

/** Whether a vertex with this load has succeeded: load ≥ threshold, up to rounding. */
export function reaches(load: number, threshold: number): boolean {
  return load >= threshold * (1 - ROUNDING);
}

/** A draw of the threshold Θ = p·Geom(p): the load at which a vertex tried with probability p first succeeds. */
export function drawThreshold(p: number, random: Random): number {
  return p * drawGeometric(p, random);
}

/** Pr[Θ > x] = (1 − p)^⌊x/p⌋, for x ≥ 0 and p in (0, 1]. */
export function thresholdTail(p: number, x: number): number {
  const tries = checkNumber("x", x, 0) / checkProbability("p", p);
  return (1 - p) ** Math.floor(tries * (1 + ROUNDING));
}

/**
 * The largest gap between Pr[Θ > x] and e^{−x}, for a vertex tried with these
 * probabilities in turn, over all x up to their sum. Between two tries the first is
 * constant and the second falls, so the gap peaks just before a try or just after.
 */
export function distanceToExponential(probabilities: readonly number[]): number {
  let [load, tail, distance] = [0, 1, 0];
  for (const p of probabilities) {
    load += checkProbability("each of probabilities", p);
    const before = Math.abs(tail - Math.exp(-load));
    tail *= 1 - p;
    distance = Math.max(distance, before, Math.abs(tail - Math.exp(-load)));
  }
  return distance;
}
