import { zGraphExpectations, zGraphLimit, zGraphMinimum, zGraphPostCurve } from "../../post/04-z-graph";
import { assertClose } from "../../numerics/checks";
import type { Claim } from "./claim";

const N = 1000;

/** The least ratio as the post prints it. */
const POSTED_MINIMUM = 0.583845;

/** E[M]/n on G(n, k), for k = 0 … n. */
function exactRatios(n: number): number[] {
  return zGraphExpectations(n).map(({ total }) => total / n);
}

export const zGraphLeastRatio: Claim = {
  id: "zgraph-minimum",
  statement: String.raw`On the Z-graph, the least value of $\mathbb E[M]/n$ tends to ${POSTED_MINIMUM}.`,
  verdict: "reproduced",
  check() {
    // The exact minimum errs by a multiple of 1/n, which two sizes cancel.
    const extrapolated = 2 * Math.min(...exactRatios(N)) - Math.min(...exactRatios(N / 2));
    const { value, share } = zGraphMinimum();
    assertClose(extrapolated, value, 1e-6, "the exact minima tend to the closed form");
    assertClose(zGraphLimit(share), value, 1e-12, "the limit takes that value");
    return {
      verdict: Math.abs(value - POSTED_MINIMUM) <= 5e-7 ? "reproduced" : "corrected",
      value,
      evidence:
        `Derived: ${value.toFixed(8)}. The exact dynamic program at $n = ${N / 2}$ and $${N}$ ` +
        `extrapolates to ${extrapolated.toFixed(7)}.`,
    };
  },
};

export const zGraphCurve: Claim = {
  id: "zgraph-curve",
  statement: String.raw`$\mathbb E[M]/n \to 1-e^{-\alpha}(\alpha+(1-\alpha)/e)$ with $\alpha = k/n$.`,
  verdict: "corrected",
  check() {
    const exact = exactRatios(N);
    const gap = (curve: (share: number) => number): number =>
      Math.max(...exact.map((ratio, k) => Math.abs(ratio - curve(k / N))));
    const asPosted = gap(zGraphPostCurve);
    const mended = gap((share) => zGraphPostCurve(Math.min(-Math.log(1 - share), 1)));
    // A finite graph rounds off the limit's corner at k/n = 1 − 1/e, by a multiple of 1/√n.
    const near = 0.1 / Math.sqrt(N);
    assertClose(gap(zGraphLimit), 0, near, "the exact values follow our limit");
    const { share } = zGraphMinimum();
    assertClose(exact.indexOf(Math.min(...exact)) / N, share, 2 / N, "the minimum lies where the limit has it");
    return {
      verdict: asPosted <= near ? "reproduced" : mended <= near ? "corrected" : "refuted",
      value: share,
      evidence:
        String.raw`Exact, at $n = ${N}$: the formula errs by up to ${asPosted.toFixed(4)} with $\alpha = k/n$, and by ` +
        String.raw`${mended.toFixed(4)} with $\alpha = \min(1, -\ln(1-k/n))$. The minimum lies at $k/n = ${share.toFixed(6)}$.`,
    };
  },
};
