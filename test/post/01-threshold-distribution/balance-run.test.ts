import assert from "node:assert/strict";
import { test } from "node:test";
import { runBalance } from "../../../lib/post/01-threshold-distribution/balance-run";
import { makeInstance } from "../../../lib/model/instance";

const pair = makeInstance({ offline: ["a", "b"], weights: [2, 5], arrivals: [{ sees: ["b", "a"], p: 0.1, count: 6 }] });

test("the least loaded neighbour is tried, the earlier one on a tie, until its threshold", () => {
  const run = runBalance(pair, [0.3, 0.1]);
  assert.deepEqual(
    run.steps.map((step) => step.partner),
    [0, 1, 0, 0, null, null],
  );
  assert.deepEqual(
    run.steps.map((step) => step.success),
    [false, true, false, true, false, false],
  );
  assert.equal(run.reward, 7);
});

test("ten tries of 0.1 reach a threshold of 1, though their floating-point sum is smaller", () => {
  const single = makeInstance({ offline: 1, arrivals: [{ sees: [0], p: 0.1, count: 11 }] });
  assert.equal(
    runBalance(single, [1]).steps.findIndex((step) => step.success),
    9,
  );
  assert.equal(runBalance(single, [Infinity]).reward, 0);
});

test("bad thresholds are named", () => {
  assert.throws(() => runBalance(pair, [1]), /thresholds must have one entry per offline vertex/);
  assert.throws(() => runBalance(pair, [1, NaN]), /thresholds\[1\]/);
});
