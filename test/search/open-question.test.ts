import assert from "node:assert/strict";
import { test } from "node:test";
import { runBalance } from "../../lib/post/01-threshold-distribution/balance-run";
import { simulate } from "../../lib/algorithms/simulate";
import { dualAccounts, expectedAlpha } from "../../lib/post/03-dual-analysis/duals";
import { layeredInstance, layeredRatio, searchLayered } from "../../lib/search/layered";
import { averagedDuals, averagedDualsCeiling } from "../../lib/search/pool-family";
import { searchStaircase } from "../../lib/search/staircase";
import { makeInstance } from "../../lib/model/instance";
import { drawThreshold } from "../../lib/post/01-threshold-distribution/threshold";
import { range, sum } from "../../lib/numerics/arrays";
import { assertClose, assertConsistent } from "../../lib/numerics/checks";
import { repeat } from "../../lib/numerics/random";
import { estimate } from "../../lib/numerics/statistics";

const f = (load) => 0.4 + 0.3 * Math.min(load, 1);
const example3 = (a, b) => expectedAlpha(f, a) + Math.exp(-a) - Math.exp(-a - b) + (1 - b) * (1 - f(a + b));

/** α_u + Σβ in recorded runs at a small p. The safe atom's pool is one endless vertex for each of its arrivals. */
function plainDuals({ pool, level, lead, block, exposed }, p, runs) {
  const steps = (mass) => Math.round(mass / p);
  const safe = range(steps(1 - block - exposed)).map((x) => pool + x);
  const u = pool + safe.length;
  const arrivals = [
    ...range(pool).map((x) => ({ sees: [x], p, count: steps(level) })),
    ...safe.map((x) => ({ sees: [x], p, count: steps(lead + block) })),
    { sees: [...range(pool), u], p, count: steps(lead) },
    { sees: [u], p, count: steps(block) },
    { sees: [...range(pool), u], p, count: steps(exposed) },
    ...safe.map((x) => ({ sees: [x, u], p, count: 1 })),
  ];
  const instance = makeInstance({ offline: u + 1, arrivals: arrivals.filter(({ count }) => count > 0) });
  const samples = repeat(runs, "plain", (random) => {
    const thresholds = range(u + 1).map((x) => (safe.includes(x) ? Infinity : drawThreshold(p, random)));
    const { alpha, beta } = dualAccounts(instance, runBalance(instance, thresholds), f);
    return alpha[u] + sum(beta.slice(-steps(1)));
  });
  return estimate(samples);
}

test("the poured family agrees with recorded runs at a small p", () => {
  const families = [
    { pool: 4, level: 2, lead: 2, block: 0, exposed: 1 },
    { pool: 2, level: 0.2, lead: 0.6, block: 0.3, exposed: 0.5 },
    { pool: 3, level: 0.8, lead: 0.2, block: 0.2, exposed: 0.4 },
  ];
  for (const family of families) {
    const { total } = averagedDuals(family, f, 10000, 1);
    assertConsistent(plainDuals(family, 0.02, 6000), total.mean, 4 * total.standardError + 0.002);
  }
});

test("with nothing exposed the family is Example 3", () => {
  const family = { pool: 3, level: 0.5, lead: 0.2, block: 0.3, exposed: 0 };
  const { total, excess } = averagedDuals(family, f, 50, 1);
  assertClose(total.mean, example3(0.2, 0.3), 1e-8);
  assertClose(excess.mean, 0, 1e-12);
  assertClose(averagedDualsCeiling(family, f), example3(0.2, 0.3), 1e-12);
});

test("one other vertex at a high level has the excess that is derived by hand", () => {
  // With f = 0 the excess is the mass of S that the other vertex takes in the real run, less that in the phantom run.
  // Given that it survives to h, it takes min(Exp(1), 1/2) in the phantom run. In the real run it takes
  // min(Exp(1), 1) if it survives the spill h − Θ_u, and min(Exp(1), max(1/2, 1 − (Θ_u − h))) if Θ_u > h.
  const h = 3;
  const phantom = 1 - Math.exp(-0.5);
  const real = h * Math.exp(-h) * (1 - Math.exp(-1)) + Math.exp(-h) * (1 - 1.5 * Math.exp(-1));
  const { excess } = averagedDuals({ pool: 1, level: h, lead: h, block: 0, exposed: 1 }, () => 0, 1e5, 1);
  assertConsistent(excess, Math.exp(-h) * (real - phantom));
  assert.ok(excess.mean + 10 * excess.standardError < 0);
});

test("the two vertices of notebook 5 earn their closed form, which is less than the Proposition promises", () => {
  const family = { pool: 1, level: 1.4, lead: 1, block: 0.7, exposed: 0.3 };
  const { total, excess } = averagedDuals(family, (load) => 1 - Math.exp(-load), 1e5, 1);
  assertConsistent(total, 0.430557, 1e-6);
  assert.ok(total.mean + 10 * total.standardError < (1 - Math.exp(-2)) / 2);
  assert.ok(excess.mean + 10 * excess.standardError < 0);
});

test("a small exposed piece earns less than in Example 3, by the ceiling and by simulation", () => {
  const family = { pool: 24, level: 0.599, lead: 0.25, block: 0.35, exposed: 0.005 };
  const ceiling = averagedDualsCeiling(family, f);
  const { total } = averagedDuals(family, f, 20000, 1);
  assert.ok(ceiling < example3(0.25, 0.35) - 1e-6);
  assertConsistent(total, ceiling, 3e-7);
});

test("the ceiling is above the simulated value where it is loose too", () => {
  for (const [pool, exposed] of [
    [1, 0.5],
    [3, 0.1],
    [10, 0.4],
  ]) {
    const family = { pool, level: 0.5, lead: 0.4, block: 0.2, exposed };
    const { total } = averagedDuals(family, f, 4000, 1);
    assert.ok(total.mean - 4 * total.standardError <= averagedDualsCeiling(family, f));
  }
});

test("the fluid value of a Z-graph in 201 classes is near the Z-graph's limit", () => {
  const [k, share] = [200, 0.341653];
  const shares = [...range(k).map(() => share / k), 1 - share];
  const layers = range(k + 1).map((owner) => ({
    owner,
    mass: 1,
    sees: owner < k ? range(k + 1).slice(owner + 1) : null,
  }));
  assertClose(layeredRatio({ shares, layers }), 0.583845, 5e-4);
});

function assertConfirmed({ design, ratio }, n, p, bias) {
  const instance = layeredInstance(design, n, p);
  assertClose(sum(instance.counts) * p, n, 1e-9, "each vertex owns one unit");
  const { mean, standardError } = simulate(instance, { runs: 200, seed: "fresh" });
  assertConsistent({ mean: mean / n, standardError: standardError / n }, ratio, bias);
}

test("the layered search descends, stays above the block-and-atom ratio, and simulation confirms it", () => {
  const found = searchLayered(4, 10000, 1);
  assert.ok(found.ratio > 0.58034 && found.ratio < 0.6);
  assert.deepEqual(searchLayered(4, 10000, 1), found);
  assert.ok(searchLayered(found.design, 1000, 2).ratio <= found.ratio);
  assertConfirmed(found, 1000, 0.005, 0.001);
});

test("the staircase gives 1/2 at p = 1 and 7/12 at p = 1/2, tends to 0.58034, and simulation confirms it", () => {
  assertClose(searchStaircase(1, 100, 1).ratio, 1 / 2);
  assertClose(searchStaircase(2, 100, 1).ratio, 7 / 12);
  assertClose(searchStaircase(100, 20000, 1).ratio, 0.58034, 2e-4);
  for (const K of [1, 3, 10]) assertConfirmed(searchStaircase(K, 2000, 1), 4000, 1 / K, 5e-4);
});

test("bad arguments are named", () => {
  const family = { pool: 2, level: 0.5, lead: 0.2, block: 0.5, exposed: 0.5 };
  assert.throws(() => averagedDuals({ ...family, pool: 0 }, f, 10, 1), /pool must be/);
  assert.throws(() => averagedDuals({ ...family, exposed: 0.6 }, f, 10, 1), /block \+ exposed/);
  assert.throws(() => averagedDuals(family, f, 1, 1), /runs must be/);
  assert.throws(() => averagedDuals(family, () => 2, 10, 1), /f\(load\)/);
  assert.throws(() => averagedDualsCeiling({ ...family, level: 0.1 }, f), /level must lie/);
  assert.throws(() => searchLayered(0, 10, 1), /start must be/);
  assert.throws(() => searchStaircase(0.5, 10, 1), /K must be/);
  const layer = { owner: 0, mass: 1, sees: null };
  assert.throws(() => layeredInstance({ shares: [1, 1], layers: [layer] }, 10, 0.5), /layers of class 1/);
  assert.throws(() => layeredInstance({ shares: [1], layers: [{ ...layer, sees: [0] }] }, 10, 0.5), /repeats a class/);
  assert.throws(() => layeredInstance({ shares: [1], layers: [layer] }, 10, 0.3), /p must be 1 over a whole number/);
});
