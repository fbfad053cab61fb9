import { simulate } from "../../algorithms/simulate";
import { blockAtomBySweep, blockAtomLp } from "../../post/06-lp-for-f/block-atom";
import { blockAtomInstance, blockAtomTypes, fluidValue } from "../../post/06-lp-for-f/hard-instance";
import { certify } from "../../prover/solve/certify";
import { huangZhangRatio, huangZhangSplit } from "../../post/03-dual-analysis/huang-zhang";
import { blockAtomInequality, huangZhangInequality, scriptInequality } from "../../prover/language/built-ins";
import { scriptRatio } from "../../prover/solve/script";
import { bestRatio, extrapolateRatio, gridRatio, worstPoint } from "../../prover/solve/solve";
import { zGraphMinimum } from "../../post/04-z-graph";
import { assertClose, assertConsistent, assertTrue } from "../../numerics/checks";
import type { Claim } from "./claim";

/** The ratios as the post prints them. */
const POSTED = { huangZhang: 0.576, blockAtom: 0.5804535653, balance: 0.58 };

const scientific = (x: number): string => `${x.toExponential(1).replace("e", "\\times 10^{")}}`;

export const huangZhangClosedForm: Claim = {
  id: "huang-zhang-ratio",
  statement: String.raw`Huang and Zhang's inequality gives $\Gamma \approx ${POSTED.huangZhang}$, with a closed form for $f$.`,
  verdict: "reproduced",
  async check() {
    const value = huangZhangRatio();
    const lp = await gridRatio(huangZhangInequality, { grid: 128, points: (knots) => knots.map((l) => ({ l, p: 1 })) });
    const limit = extrapolateRatio(lp.convergence, 2);
    assertClose(limit, value, 1e-11, "the LP and the quadrature agree on gamma");
    lp.f.knots.forEach((load, i) => assertClose(lp.f.values[i], huangZhangSplit(load), 1e-5, "they agree on f"));
    assertTrue(worstPoint(huangZhangInequality, lp.f, lp.gamma).slack > -1e-8, "p = 1 is the worst case");
    return {
      verdict: Math.abs(value - POSTED.huangZhang) <= 5e-4 ? "reproduced" : "corrected",
      value,
      evidence:
        `Derived: quadrature of the closed form gives ${value.toFixed(10)}. ` +
        `A floating-point LP, extrapolated over three grids, gives ${limit.toFixed(10)}.`,
    };
  },
};

export const blockAtomValue: Claim = {
  id: "block-atom-ratio",
  statement: String.raw`The LP for $f$ on Example 3 gives $\Gamma = ${POSTED.blockAtom}$.`,
  verdict: "corrected",
  async check() {
    const { gamma: value } = blockAtomBySweep();
    const [aligned, posted] = [await blockAtomLp(200), await blockAtomLp(500, 200)];
    assertClose(aligned.gamma, value, 5e-7, "the aligned LP and the forward sweep agree");
    assertClose(posted.gamma, POSTED.blockAtom, 2e-7, "the post's grid gives the post's value");
    const { slack } = worstPoint(blockAtomInequality, posted.f, posted.gamma);
    return {
      verdict: Math.abs(value - POSTED.blockAtom) <= 1e-6 ? "reproduced" : "corrected",
      value,
      evidence:
        `A forward sweep gives ${value.toFixed(7)}, and a floating-point LP on an aligned grid ` +
        `${aligned.gamma.toFixed(7)}. The post's grid gives ${posted.gamma.toFixed(7)}, with an $f$ whose slack ` +
        `falls to $${scientific(slack)}$ between the grid points.`,
    };
  },
};

export const scriptValue: Claim = {
  id: "script-ratio",
  statement: "The appended script is the code for the LP of Example 3.",
  verdict: "corrected",
  async check() {
    const { gamma: value, convergence, maxViolation } = await scriptRatio();
    assertClose(maxViolation, 0, 1e-8, "the LP's solution meets the script's formula");
    const limit = (await bestRatio(scriptInequality, { grid: 50 })).gamma;
    assertClose(extrapolateRatio(convergence, 1), limit, 1e-4, "steps and linear pieces tend to one limit");
    const example = blockAtomBySweep(250).gamma;
    return {
      verdict: Math.abs(limit - example) <= 1e-4 ? "reproduced" : "corrected",
      value,
      evidence:
        `Floating-point LP: the script solves another inequality, and gives ${value.toFixed(6)}. As its grid is ` +
        `refined this tends to ${limit.toFixed(4)}, not to the ${example.toFixed(4)} of Example 3. Neither is a guarantee.`,
    };
  },
};

export const balanceRatio: Claim = {
  id: "balance-ratio",
  statement: `Stochastic Balance is ${POSTED.balance.toFixed(3)}-competitive for vanishing, equal probabilities (implied, never stated).`,
  verdict: "open",
  async check() {
    const best = await bestRatio(huangZhangInequality, { grid: 128 });
    const lower = Number(certify(huangZhangInequality, best.f, best.gamma).gamma);
    // The fluid value errs by a multiple of 1/levels, which two sizes cancel.
    const dual = await blockAtomLp(200);
    const upper = 2 * fluidValue(blockAtomTypes(dual.tight, 1000)) - fluidValue(blockAtomTypes(dual.tight, 500));
    assertClose(upper, dual.gamma, 2e-6, "the instance read from the dual attains the LP's value");
    const n = 400;
    const reward = simulate(await blockAtomInstance(n, 0.001), { runs: 3000, seed: "balance-ratio" });
    const ratio = { mean: reward.mean / n, standardError: reward.standardError / n };
    assertConsistent(ratio, upper, 1e-3, "Balance earns the fluid value");
    assertTrue(ratio.mean + 5 * ratio.standardError < zGraphMinimum().value, "it is harder than the Z-graph");
    const [from, to] = [Math.floor(lower * 1e4) / 1e4, Math.ceil(upper * 1e5) / 1e5];
    return {
      verdict: lower >= POSTED.balance ? "reproduced" : upper < POSTED.balance ? "refuted" : "open",
      value: lower,
      evidence:
        `The ratio lies in [${from}, ${to}]. The lower end is a certified inequality (${lower}) with Huang and Zhang's ` +
        `cited lemma. The upper end is numerical evidence and no proof: the fluid value of the block-and-atom ` +
        `instance, on which Balance is simulated at ${ratio.mean.toFixed(5)} ± ${ratio.standardError.toFixed(5)} for $n = ${n}$.`,
    };
  },
};
