import assert from "node:assert/strict";
import { test } from "node:test";
import { piecewiseAt, randomStream, range, slackOf, verifyCertificate } from "../../../lib";
import { claim, lowestSample, named, randomClaim } from "./random-claims";

// FUZZ=first,count runs other seeds.
const [first, count] = (process.env.FUZZ ?? "0,24").split(",").map(Number);
const seeds = range(count).map((i) => first + i);

test("random claims: a Γ just above a sample is never proved, one just below mostly is, and refutations are real", (t) => {
  let proved = 0;
  for (const seed of seeds) {
    const drawn = randomClaim(seed);
    const { inequality, f } = drawn;
    const { least } = lowestSample(drawn, seed);
    const random = randomStream("beside", seed);
    const [above, below] = [least + 1e-9, least - 1e-6].map((gamma) => {
      const result = verifyCertificate(claim(inequality, gamma.toFixed(12), f.knots, f.values));
      if (result.status !== "invalid") return result;
      const witness = Object.values(result.at!);
      const tops = Object.values(inequality.parameters).map(([, top]) => Number(top));
      const nudged = () => witness.map((c, i) => Math.min(Math.max(c + 1e-11 * (random() - 0.5), 0), tops[i]));
      const slack = slackOf(inequality, f, gamma);
      const there = Math.min(slack(result.at!), ...range(200).map(() => slack(named(nudged()))));
      assert.ok(there < 1e-10, `seed ${seed}: the slack is ${there}, yet ${result.reason}\n${result.statement}`);
      return result;
    });
    assert.equal(above.valid, false, `seed ${seed} is unsound:\n${above.statement}`);
    proved += Number(below.valid);
  }
  t.diagnostic(`${proved} of ${count} proved`);
  assert.ok(proved >= 0.75 * count, `only ${proved} proved`);
});

test("random claims: the normal form agrees with quadrature of the formula as written", () => {
  const f = { pieces: "linear" as const, knots: [0, 0.5, 1], values: [0.2, 0.9, 0.4] };
  for (const seed of seeds) {
    const { inequality, tops } = randomClaim(seed);
    const random = randomStream("point", seed);
    const x = named(tops.map((top) => random() * Math.min(top, 1.5)));
    const gap = slackOf(inequality, f, 0.3)(x) - slackOf(inequality, piecewiseAt(f), 0.3)(x);
    assert.ok(Math.abs(gap) < 1e-7, `seed ${seed} is off by ${gap}`);
  }
});
