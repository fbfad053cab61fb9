import { checkLemma } from "../../search/checker";
import { couple, lostBetween, type Coupling } from "../../post/05-proposition/coupling";
import { drainedPoolScenario } from "../../post/05-proposition/examples";
import * as lemmas from "../../post/05-proposition/lemmas";
import { expectedDuals, huangZhangBetaBound, propositionSteps } from "../../post/05-proposition/proposition";
import { assertClose, assertTrue } from "../../numerics/checks";
import type { Claim, Finding } from "./claim";

/** Searches for a counterexample to a lemma. The search must refute a near miss, or its silence would mean nothing. */
function searched(lemma: lemmas.Lemma, nearMiss: lemmas.Lemma, caveat: string): Finding {
  assertTrue(checkLemma(nearMiss).counterexample !== null, `the search shows that ${caveat}`);
  const { counterexample, tried } = checkLemma(lemma);
  const count = tried.exhaustive + tried.random;
  return {
    verdict: counterexample === null ? "reproduced" : "refuted",
    value: count,
    evidence:
      `Derived, and tried on ${count.toLocaleString("en-GB")} coupled pairs of runs, with ` +
      `${counterexample === null ? "no" : "a"} counterexample. The same search shows that ${caveat}.`,
  };
}

const changed = ({ arrivals }: Coupling): Coupling["arrivals"] =>
  arrivals.filter(({ phantom, real }) => phantom?.partner !== real?.partner);

export const prefixInvariance: Claim = {
  id: "prefix-invariance",
  statement: String.raw`The real and the phantom run agree while the clock is below $\theta_u$.`,
  verdict: "reproduced",
  check: () =>
    searched(
      lemmas.prefixInvariance,
      (coupling) => changed(coupling).every(({ clock }) => clock > coupling.theta),
      String.raw`the runs may differ when the clock equals $\theta_u$`,
    ),
};

export const structuralLemma: Claim = {
  id: "structural-lemma",
  statement: String.raw`At most $(\ell^\infty - \theta_u)/p$ arrivals are matched in one of the two runs only.`,
  verdict: "reproduced",
  check: () =>
    searched(
      lemmas.structuralLemma,
      (coupling) => changed(coupling).length <= Math.max(coupling.finalClock - coupling.theta, 0),
      "more than that may change partner",
    ),
};

export const descendingDensity: Claim = {
  id: "descending-density",
  statement: String.raw`$(\mu_S - \mu_S^\theta)((a, b]) \le b - a$ on $(\theta_u, \ell^\infty]$.`,
  verdict: "refuted",
  check() {
    const [K, T, t] = [100, 100, 30];
    const coupling = couple(drainedPoolScenario(K, T, t));
    const lost = lostBetween(coupling, T - 2, T - 1);
    assertClose(lost, T - 1 - t, 0, "S loses one arrival for each that u no longer takes");
    const smallest = checkLemma(lemmas.descendingDensity).counterexample;
    return {
      verdict: smallest !== null && !lemmas.descendingDensity(coupling) ? "refuted" : "reproduced",
      value: lost,
      evidence:
        `Coupled runs: at $p = ${coupling.p}$, an interval of length $p$ loses ${lost} arrivals where the lemma allows ` +
        `one. Exhaustive search finds ${smallest ? `a counterexample with ${smallest.arrivals.length} arrivals` : "none"}.`,
    };
  },
};

export const proposition: Claim = {
  id: "proposition",
  statement:
    String.raw`For fixed $\theta_{-u}$, $\mathbb E \sum_{v \in S} \beta_v \ge ` +
    String.raw`\int_{\ell^\infty - L}^{\ell^\infty} e^{-\ell} (1 - f(\ell))\,d\ell + (1 - L)(1 - f(\ell^\infty))$.`,
  verdict: "refuted",
  check() {
    const f = (load: number): number => 0.42 + 0.21 * Math.min(load, 1);
    const coupling = couple(drainedPoolScenario(100, 100));
    const { beta } = expectedDuals(coupling, f);
    const { promised } = propositionSteps(coupling, f);
    assertClose(beta, huangZhangBetaBound(coupling, f), 1e-12, "the counterexample attains Huang and Zhang's bound");
    return {
      verdict: beta < promised - coupling.p ? "refuted" : "reproduced",
      value: beta,
      evidence:
        String.raw`Exact over $\Theta_u$ on a counterexample at $p = ${coupling.p}$: $\mathbb E \sum \beta_v = ${beta.toFixed(6)}$, ` +
        `where the Proposition promises ${promised.toFixed(4)}. That is Huang and Zhang's bound, with equality.`,
    };
  },
};
