import { runBalance } from "../../post/01-threshold-distribution/balance-run";
import { dualAccounts, expectedAlpha, phantomLoad, withThreshold } from "../../post/03-dual-analysis/duals";
import { zGraph } from "../../model/families";
import { drawThreshold } from "../../post/01-threshold-distribution/threshold";
import { sum } from "../../numerics/arrays";
import { assertClose } from "../../numerics/checks";
import { repeat } from "../../numerics/random";
import { estimate } from "../../numerics/statistics";
import type { Claim } from "./claim";

export const alphaExpectation: Claim = {
  id: "alpha-expectation",
  statement: String.raw`$\mathbb E\,\alpha_u = \int_0^{\ell^\infty} e^{-\theta} f(\theta)\,d\theta$.`,
  verdict: "reproduced",
  check() {
    const [p, u, others] = [0.005, 1, [0.9, Infinity]];
    const instance = zGraph(2, 2, p);
    const f = (load: number): number => 1 - Math.exp(-load);
    const alphas = repeat(5000, "alpha-expectation", (random) => {
      const run = runBalance(instance, withThreshold(others, u, drawThreshold(p, random)));
      const { alpha, beta, primal } = dualAccounts(instance, run, f);
      assertClose(sum(alpha) + sum(beta), primal, 1e-9, "primal equals dual");
      return alpha[u];
    });
    const { mean, standardError } = estimate(alphas);
    const integral = expectedAlpha(f, phantomLoad(instance, others, u));
    return {
      verdict: Math.abs(mean - integral) <= 4 * standardError + p ? "reproduced" : "refuted",
      value: integral,
      evidence:
        `Derived, and simulated on a small Z-graph at $p = ${p}$: the integral is ${integral.toFixed(4)}, and ` +
        `${alphas.length} primal-dual runs give ${mean.toFixed(4)} ± ${standardError.toFixed(4)}.`,
    };
  },
};
