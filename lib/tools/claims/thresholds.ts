import { distanceToExponential, drawThreshold, thresholdTail } from "../../post/01-threshold-distribution/threshold";
import { range, sum } from "../../numerics/arrays";
import { assertClose, assertConsistent } from "../../numerics/checks";
import { randomStream, repeat } from "../../numerics/random";
import { estimate } from "../../numerics/statistics";
import type { Claim } from "./claim";

export const thresholdMoments: Claim = {
  id: "threshold-moments",
  statement: String.raw`The threshold has mean $1$, variance $1-p$ and tail $(1-p)^{\lfloor x/p\rfloor}$.`,
  verdict: "reproduced",
  check() {
    const p = 0.2;
    const tails = range(400).map((t) => thresholdTail(p, t * p));
    const mean = p * sum(tails);
    const variance = p * p * sum(tails.map((tail, t) => (2 * t + 1) * tail)) - mean ** 2;
    const draws = repeat(20_000, "threshold-moments", (random) => drawThreshold(p, random));
    const sampled = estimate(draws);
    assertConsistent(sampled, mean);
    assertConsistent(estimate(draws.map((theta) => (theta - mean) ** 2)), variance);
    assertConsistent(estimate(draws.map((theta) => Number(theta > 1.1))), thresholdTail(p, 1.1));
    return {
      verdict: Math.abs(mean - 1) + Math.abs(variance - (1 - p)) < 1e-12 ? "reproduced" : "refuted",
      value: mean,
      evidence:
        `Exact: at $p = ${p}$, sums over the tail give mean ${mean.toFixed(6)} and variance ${variance.toFixed(6)}. ` +
        `Simulated: mean ${sampled.mean.toFixed(3)} ± ${sampled.standardError.toFixed(3)}.`,
    };
  },
};

export const thresholdLimit: Claim = {
  id: "threshold-limit",
  statement: String.raw`As $p \to 0$ the threshold tends to $\mathrm{Exp}(1)$, for unequal probabilities too.`,
  verdict: "reproduced",
  check() {
    const random = randomStream("threshold-limit");
    const distances = [0.1, 0.01, 0.001].map((p) => {
      const tries = range(Math.round(30 / p));
      const equal = distanceToExponential(tries.map(() => p));
      assertClose(equal, 1 - Math.exp(-p), 1e-12, "the gap peaks just before the first try");
      return { p, equal, unequal: distanceToExponential(tries.map(() => p * (1 - random()))) };
    });
    const { p, equal, unequal } = distances[distances.length - 1];
    return {
      verdict: distances.every((row) => Math.max(row.equal, row.unequal) <= row.p) ? "reproduced" : "refuted",
      value: equal,
      evidence:
        `Derived: the largest gap between the two tails is at most $p$. Exact: it is ${equal.toFixed(7)} at ` +
        `$p = ${p}$, and ${unequal.toFixed(7)} for unequal probabilities up to that.`,
    };
  },
};
