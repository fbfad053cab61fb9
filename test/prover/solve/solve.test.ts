import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { certify } from "../../../lib/prover/solve/certify";
import { huangZhangRatio, huangZhangSplit } from "../../../lib/post/03-dual-analysis/huang-zhang";
import { exp } from "../../../lib/prover/language/exp";
import { piecewiseAt } from "../../../lib/prover/language/piecewise";
import { slackOf } from "../../../lib/prover/language/slack";
import type { Inequality } from "../../../lib/prover/language/statement";
import * as builtIn from "../../../lib/prover/language/built-ins";
import { bestRatio, extrapolateRatio, gridRatio, worstPoint } from "../../../lib/prover/solve/solve";
import { solveLp } from "../../../lib/lp/highs";
import { linspace, range, sum } from "../../../lib/numerics/arrays";
import { integrate } from "../../../lib/numerics/calculus";
import { assertClose } from "../../../lib/numerics/checks";

const ranking = builtIn.rankingInequality;
const holding = (holds: string, rest = {}): Inequality => ({ ...ranking, cases: [{ holds }], ...rest });

// Each paper's value, and its f in closed form.
const PUBLISHED = [
  [builtIn.huangZhangInequality, 100, 0.5761015881656921, huangZhangSplit],
  [ranking, 100, 1 - 1 / Math.E, (y) => Math.exp(y - 1)],
  [builtIn.huangZhangUnequalInequality, 100, (1 + Math.exp(-2)) / 2, (x) => 1 - (Math.exp(-x) + Math.exp(x - 2)) / 2],
  // Goyal and Udwani give 0.5963 ≤ g(0) ≤ 0.5964 for g(x) = e^{x+1} E₁(x + 1). It is Gompertz's constant.
  [builtIn.goyalUdwaniInequality, 800, 0.596347362323194, (x) => integrate((t) => Math.exp(-t) / (t + x + 1), 0, 40)],
] as const;

for (const [inequality, grid, value, closedForm] of PUBLISHED) {
  test(`${inequality.name} reaches its published value from below, with the published f`, async () => {
    const { gamma, f, tight, convergence, worst } = await bestRatio(inequality, { grid });
    assert.ok(value - 3e-6 < gamma && gamma < value, `${gamma}`);
    for (const x of linspace(0, 1, 8)) assertClose(piecewiseAt(f)(x), closedForm(x), 1e-4);
    assertClose(sum(tight.map(({ mass }) => mass)), 1, 1e-6);
    const slack = slackOf(inequality, f, gamma);
    for (const { at } of tight) assertClose(slack(at), 0, 1e-8);
    assert.deepEqual(convergence.at(-1), { grid, gamma });
    assert.ok(value - convergence[0].gamma > 10 * (value - gamma));
    assert.ok(worst.slack > -2e-9);
  });
}

test("extrapolation of the LP gives Huang and Zhang's ratio to twelve digits", async () => {
  const points = (knots) => knots.map((l) => ({ l, p: 1 }));
  const { convergence } = await gridRatio(builtIn.huangZhangInequality, { grid: 128, points });
  assertClose(extrapolateRatio(convergence, 2), huangZhangRatio(), 1e-12);
});

/** The same LP with nothing clever: one dense row per point, whose entries are slacks at the unit vectors. */
async function denseRatio(inequality: Inequality, grid: number, points) {
  const { pieces = "linear", monotone } = inequality.f;
  const size = pieces === "step" ? grid : grid + 1;
  const knots = linspace(0, 1, grid + 1);
  const slackAt = (j: number) =>
    slackOf(inequality, { pieces, knots, values: range(size).map((i) => Number(i === j)) }, Number(j === size));
  const [zero, units] = [slackAt(-1), range(size + 1).map(slackAt)];
  const rows = points.map((x) => ({ terms: units.map((unit, j) => [j, unit(x) - zero(x)]), lower: -zero(x) }));
  const sign = monotone === "increasing" ? 1 : -1;
  const order = range(monotone ? size - 1 : 0).map((i) => ({ terms: [[i, -sign], [i + 1, sign]], lower: 0 })); // prettier-ignore
  const variables = [...range(size).map(() => ({ upper: 1 })), { objective: 1, lower: -Infinity }];
  return (await solveLp({ sense: "max", variables, rows: [...rows, ...order] })).value;
}

const tenths = (min: number, max: number) => fc.integer({ min, max }).map((k) => k / 10);
const statements = fc
  .record({
    pieces: fc.constantFrom("linear", "step"),
    monotone: fc.constantFrom("increasing", "decreasing", undefined),
    c: fc.tuple(tenths(-20, 10), tenths(0, 20), tenths(1, 20), tenths(0, 10), tenths(-5, 5)),
  })
  .map(({ pieces, monotone, c }): Inequality => {
    const gain = `integral(exp(${c[0]} * t) * (1 + ${c[1]} * t) * f(t), t, 0, x) + ${c[4]} * integral(f(t), t, y, x)`;
    return {
      name: "random",
      parameters: { x: [0, 1], y: [0, 1] },
      f: { end: 1, pieces, monotone, range: [0, 1], tail: "free" },
      cases: [{ holds: `${gain} + (1 - y) * (1 - f(x + ${c[2]} * y)) + y * exp(-x) >= gamma * (1 + ${c[3]} * y)` }],
    };
  });

test("sparse, lazy and warm-started, the LP has the value of the plain one", async () => {
  const points = linspace(0, 1, 14).flatMap((x) => linspace(0, 1, 6).map((y) => ({ x, y })));
  const agree = async (inequality, grid) => {
    const { gamma } = await gridRatio(inequality, { grid, points: () => points });
    assertClose(gamma, await denseRatio(inequality, grid, points), 1e-8);
  };
  await fc.assert(fc.asyncProperty(statements, fc.integer({ min: 1, max: 40 }), agree), { seed: 6, numRuns: 15 });
});

test("what the search leaves, the verifier accepts", async () => {
  const accepted = async (inequality, grid) => {
    const { f, gamma } = await bestRatio(inequality, { grid });
    assertClose(Number(certify(inequality, f, gamma).gamma), gamma, 3e-7);
  };
  await fc.assert(fc.asyncProperty(statements, fc.integer({ min: 1, max: 20 }), accepted), { seed: 6, numRuns: 8 });
});

test("a violation in a case far narrower than the grid is found", async () => {
  const narrow = { when: "y >= 0.123456 && y <= 0.123457", holds: "1 - f(y) >= gamma + 0.1" };
  const inequality = { ...ranking, cases: [...ranking.cases, narrow] };
  const onGrid = await gridRatio(inequality, { grid: 20, points: (knots) => knots.map((y) => ({ y })) });
  const worst = worstPoint(inequality, onGrid.f, onGrid.gamma);
  assert.ok(worst.slack < -0.1);
  assertClose(worst.at.y, 0.123457, 1e-9);
  const { f, gamma } = await bestRatio(inequality, { grid: 20 });
  assert.ok(slackOf(inequality, f, gamma)({ y: 0.1234565 }) > -1e-9);
});

test("a step function is held to the inequality just after each knot", async () => {
  // With m steps, the rows just after the knots give 1 − (1 + 1/m)^−(m − 1).
  const { gamma } = await bestRatio({ ...ranking, f: { ...ranking.f, pieces: "step" } }, { grid: 10 });
  assertClose(gamma, 1 - 1.1 ** -9, 1e-7);
});

test("three parameters, a slanted domain and an f without a range", async () => {
  const inequality = holding("f(x) - 2 * f(0) + (y - 0.3) ** 2 + (z - x) ** 2 + 1 >= gamma", {
    parameters: { x: [0, 1], y: [0, 1], z: [0, 1] },
    where: "3 * y + x <= 0.6",
    f: { end: 1, pinned: [[0, 0.25], [1, 0.25]], monotone: "increasing" }, // prettier-ignore
  });
  assertClose((await bestRatio(inequality, { grid: 4 })).gamma, 0.76, 1e-8);
});

test("an infeasible, an unbounded and a non-linear statement each say so", async () => {
  const refused = (inequality, message) => assert.rejects(bestRatio(inequality), { name: "InputError", message });
  await refused({ ...ranking, cases: [...ranking.cases, { holds: "f(y) <= 0.5" }] }, /"ranking" is infeasible/);
  await refused(holding("1 - f(y) <= gamma"), /is unbounded/);
  await refused(holding("f(y) >= gamma", { f: { end: 1 } }), /is unbounded/);
  await refused(holding("f(y) * f(y) >= gamma"), /linear/);
  await refused(holding("1 >= gamma * f(y)"), /linear/);
});

test("a guess on which the solver fails is replaced by a cold start, which reaches a verdict", async () => {
  const gain = "integral(exp(-0.5 * t) * (1 + 0.7 * t) * f(t), t, 0, x) + y * exp(-x) * (1 - 0.6 * f(x))";
  const inequality = holding(`${gain} + (1 - y) * (1 - f(x + 1.3 * y)) >= gamma * (1 + 0.8 * y)`, {
    parameters: { x: [0, 1], y: [0, 1] },
    f: { end: 2, tail: "free" },
  });
  await assert.rejects(bestRatio(inequality, { grid: 40 }), { name: "InputError", message: /is unbounded/ });
});

test("a statement that only a fine grid can meet is not called infeasible", async () => {
  const steep = { ...ranking, f: { ...ranking.f, pinned: [[0.96, 0.5], [0.98, 0.5], [1, 1]] } } as const; // prettier-ignore
  assert.deepEqual(
    (await bestRatio(steep, { grid: 50 })).convergence.map(({ grid }) => grid),
    [50],
  );
});

test("arguments out of range are named", async () => {
  for (const grid of [0, 1.5, NaN, 1e9]) await assert.rejects(bestRatio(ranking, { grid }), /grid must be/);
  await assert.rejects(gridRatio(ranking, { points: () => [{ y: 2 }] }), /y = 2, outside the domain/);
  await assert.rejects(gridRatio(ranking, { points: () => [{ x: 0 }] }), /y in points must be/);
  assert.throws(() => extrapolateRatio([], 2), /convergence/);
});

test("the default steps meet every constant point at which f is read, and none is read on the wrong side", async () => {
  // With b units of capacity Γ is 1 − (1 + 1/b)^−b, whatever the length of a unit.
  for (const [b, unit] of [
    [3, "1"],
    [7, "0.1"],
    [6, "1/3"],
    [11, "0.7"],
  ] as const) {
    // prettier-ignore
    const earned = (k) => `integral(f(t), t, 0, ${k} * ${unit}) / (${b} * ${unit})`;
    const cases = range(b + 1).map((k) => ({
      holds: `${earned(k)} + ${k < b ? `1 - f(${k + 1} * ${unit})` : 0} >= gamma`,
    }));
    const f = { end: `${b} * ${unit}`, pieces: "step", monotone: "increasing", range: [0, 1] } as const;
    const best = await bestRatio({ ...ranking, f, cases });
    assertClose(best.gamma, 1 - (1 + 1 / b) ** -b, 1e-9);
    assertClose(Number(certify({ ...ranking, f, cases }, best.f, best.gamma).gamma), best.gamma, 2e-7);
  }
});

test("the prover's own exponential is within a few units in the last place", () => {
  for (const x of [...linspace(-700, 700, 2001), ...linspace(-1, 1, 2001)]) assertClose(exp(x) / Math.exp(x), 1, 1e-15);
  assert.deepEqual([0, -Infinity, 710, NaN].map(exp), [1, 0, Infinity, NaN]);
});

test("a step function may jump at a strict condition, and the default grid has a knot there", async () => {
  // b-matching with b = 3 and a real load: one case for each step.
  const cases = range(3).map((k) => ({
    when: `l > ${k} && l <= ${k + 1}`,
    holds: `integral(f(t), t, 0, ${k}) / 3 + 1 - f(l) >= gamma`,
  }));
  const matching: Inequality = {
    name: "steps",
    parameters: { l: [0, 3] },
    f: { end: 3, pieces: "step", range: [0, 1] },
    cases: [...cases, { holds: "integral(f(t), t, 0, 3) / 3 >= gamma" }],
  };
  const split = [
    { when: "l <= 1", holds: "f(l) >= gamma" },
    { when: "l > 1", holds: "1 - f(l) >= gamma" },
  ];
  for (const [inequality, value] of [
    [matching, 1 - (3 / 4) ** 3],
    [{ ...matching, cases: split }, 1],
  ] as const) {
    const { f, gamma } = await bestRatio(inequality);
    assertClose(gamma, value, 1e-8);
    assertClose(Number(certify(inequality, f, gamma).gamma), value, 2e-7);
    assert.ok(worstPoint(inequality, f, gamma).slack > -1e-8);
  }
});
