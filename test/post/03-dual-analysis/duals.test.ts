import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { assertClose, makeInstance, range, runBalance, sum } from "../../../lib";
import { dualAccounts, expectedAlpha, phantomLoad, withThreshold } from "../../../lib/post/03-dual-analysis/duals";

const f = (load) => 1 - Math.exp(-load) / 2;

test("a run by hand", () => {
  const instance = makeInstance({ offline: 1, weights: [2], arrivals: [{ sees: [0], p: 0.5, count: 3 }] });
  const accounts = dualAccounts(instance, runBalance(instance, [1]), (load) => 0.25 + load);
  assert.deepEqual(accounts, { alpha: [1], beta: [0.75, 0.25, 0], primal: 2 });
});

test("the duals add up to the weighted load, and u's load is the lesser of its threshold and its phantom load", () => {
  const p = 0.25;
  const arrival = fc.record({ sees: fc.subarray([0, 1, 2]), p: fc.constant(p), count: fc.integer({ min: 1, max: 4 }) });
  const threshold = fc.integer({ min: 1, max: 8 }).map((steps) => steps * p);
  const property = fc.property(fc.array(arrival), fc.tuple(threshold, threshold, threshold), (arrivals, thresholds) => {
    const instance = makeInstance({ offline: 3, weights: [1, 2, 0.5], arrivals });
    const run = runBalance(instance, thresholds);
    const { alpha, beta } = dualAccounts(instance, run, f);
    assertClose(sum(alpha) + sum(beta), sum(run.loads.map((load, u) => load * instance.weights[u])));
    for (const u of range(3)) assert.equal(run.loads[u], Math.min(thresholds[u], phantomLoad(instance, thresholds, u)));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("the expected α has its closed form", () => {
  assertClose(expectedAlpha(f, 1.5), 1 - Math.exp(-1.5) - (1 - Math.exp(-3)) / 4, 1e-12);
});

test("bad arguments are named", () => {
  const instance = makeInstance({ offline: 1, arrivals: [{ sees: [0], p: 0.5 }] });
  assert.throws(() => dualAccounts(instance, runBalance(instance, [1]), () => NaN), /f\(load\) must be/);
  assert.throws(() => withThreshold([1], 1, 1), /u must be/);
  assert.throws(() => expectedAlpha(f, -1), /load must be/);
});
