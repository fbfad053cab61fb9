import { configurationByColumns, configurationLp } from "../../lp/configuration";
import { matchingLp, matchingProgram } from "../../lp/matching";
import { roundIndependently } from "../../post/02-lp-benchmarks";
import { solveLpByTableau } from "../../lp/tableau";
import { makeInstance } from "../../model/instance";
import { assertClose, assertTrue } from "../../numerics/checks";
import { repeat } from "../../numerics/random";
import { estimate, type Estimate } from "../../numerics/statistics";
import type { Claim } from "./claim";

/** Both LPs and the rounding, where an odd number of arrivals brings two units of load to two offline vertices. */
async function compare(count: number): Promise<{ p: number; opt: number; configuration: number; rounded: Estimate }> {
  const p = 2 / count;
  const instance = makeInstance({ offline: 2, arrivals: [{ sees: [0, 1], p, count }] });
  const opt = await matchingLp(instance);
  assertClose(solveLpByTableau(matchingProgram(instance)).value, opt, 1e-7, "the simplex method finds the same OPT");
  const configuration = (await configurationLp(instance)).lower;
  const { lower } = await configurationByColumns(instance);
  assertClose(lower, configuration, 1e-8, "column generation agrees with the flow");
  const evenly = [count / 2, count / 2];
  const rounded = estimate(
    repeat(400, `lp-equivalence ${count}`, (random) => roundIndependently(instance, evenly, random)),
  );
  assertTrue(rounded.mean <= configuration + 1e-9, "a rounding is feasible for the configuration LP");
  return { p, opt, configuration, rounded };
}

export const lpEquivalence: Claim = {
  id: "lp-equivalence",
  statement: String.raw`The matching LP and the configuration LP agree as $p \to 0$.`,
  verdict: "reproduced",
  async check() {
    const rows = await Promise.all([3, 21, 201, 2001].map(compare));
    const squeezed = rows.every(({ p, opt, configuration, rounded }) => {
      return configuration <= opt + 1e-9 && rounded.mean + 4 * rounded.standardError >= (1 - Math.sqrt(p) / 2) * opt;
    });
    const gaps = rows.map(({ opt, configuration }) => 1 - configuration / opt);
    const closing = gaps.every((gap, i) => i === 0 || gap < gaps[i - 1]);
    const [first, last] = [0, rows.length - 1].map(
      (i) => `${gaps[i].toPrecision(3)} at $p = ${rows[i].p.toPrecision(3)}$`,
    );
    const { rounded, opt } = rows[rows.length - 1];
    return {
      verdict: squeezed && closing ? "reproduced" : "refuted",
      value: gaps[gaps.length - 1],
      evidence:
        String.raw`Derived: the relative gap is at most $\sqrt p/2$. Floating-point LP: on two vertices it falls from ` +
        `${first} to ${last}. Simulated: there, independent rounding keeps ` +
        `${(rounded.mean / opt).toFixed(4)} ± ${(rounded.standardError / opt).toFixed(4)} of OPT.`,
    };
  },
};
