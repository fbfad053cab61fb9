import assert from "node:assert/strict";
import { test } from "node:test";
import { drawInteger, piecewiseAt, randomStream, range, slackOf, verifyCertificate } from "../../../lib";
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

test("random claims: what is printed, when it is read again, has the same slack", () => {
  for (const seed of seeds) {
    const { inequality, f, tops } = randomClaim(seed);
    const { statement } = verifyCertificate(claim(inequality, 0, f.knots, f.values), { seconds: 1e-9 });
    const cases = [...statement.matchAll(/^• (?:if (.*), then )?(.*)$/gm)].map(([, when, holds]) => ({ when, holds }));
    const random = randomStream("point", seed);
    const x = named(tops.map((top) => random() * top));
    const gap = slackOf(inequality, f, 0.3)(x) - slackOf({ ...inequality, cases }, f, 0.3)(x);
    assert.ok(Math.abs(gap) < 1e-12, statement);
  }
});

test("random functions: a curvature is accepted exactly when no chord lies on the wrong side", () => {
  const verdicts = new Set();
  for (const seed of range(10 * count).map((i) => 10 * first + i)) {
    const random = randomStream("curvature", seed);
    const knots = [0, ...[1, 2, 3, 5].filter(() => random() < 0.4), 6];
    const values = knots.map(() => drawInteger(3, random));
    const [curvature, sign] = random() < 0.5 ? (["concave", 1] as const) : (["convex", -1] as const);
    const tail = random() < 0.5 ? "free" : undefined;
    const at = piecewiseAt({ pieces: "linear", knots, values });
    const whole = range(tail ? 9 : 7);
    const expected = whole.every((x) => whole.every((y) => sign * (2 * at((x + y) / 2) - at(x) - at(y)) > -1e-9));
    const f = { end: 6, curvature, tail };
    const inequality = { name: "t", parameters: { x: [0, 1] }, f, cases: [{ holds: "1 >= 0" }] };
    const { status } = verifyCertificate(claim(inequality, 0, knots, values));
    assert.equal(status, expected ? "valid" : "invalid", `seed ${seed}`);
    verdicts.add(`${status} ${curvature} ${tail}`);
  }
  assert.equal(verdicts.size, 8);
});

test("random claims: an equation is proved only if it holds both ways", () => {
  for (const seed of seeds) {
    const { inequality, f } = randomClaim(seed);
    const left = inequality.cases[0].holds.replace(" >= gamma", "");
    const valid = ["0", "1e-9 * f(x)", "-1e-9 * f(x)"].map((extra) => {
      const cases = [{ holds: `${left} + ${extra} == ${left}` }];
      return verifyCertificate(claim({ ...inequality, cases }, 0, f.knots, f.values)).valid;
    });
    const isZero = f.values.every((value) => value === 0);
    assert.deepEqual(valid, [true, isZero, isZero], `seed ${seed}`);
  }
});
