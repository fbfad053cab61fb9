import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { assertClose, assertConsistent, estimate, range, repeat } from "../../../lib";
import {
  distanceToExponential,
  drawThreshold,
  thresholdTail,
} from "../../../lib/post/01-threshold-distribution/threshold";

test("drawn thresholds have the mean, variance and tail of p·Geom(p)", () => {
  for (const p of [1, 0.5, 0.1, 0.001]) {
    const draws = repeat(10_000, p, (random) => drawThreshold(p, random));
    assertConsistent(estimate(draws), 1);
    assertConsistent(estimate(draws.map((theta) => (theta - 1) ** 2)), 1 - p);
    assertConsistent(estimate(draws.map((theta) => Number(theta > 0.7505))), thresholdTail(p, 0.7505));
  }
});

test("the tail steps at multiples of p, however they round", () => {
  assertClose(thresholdTail(0.1, 0.3), 0.9 ** 3, 1e-15);
  assertClose(thresholdTail(0.1, 0.299), 0.9 ** 2, 1e-15);
  assert.equal(thresholdTail(1, 0.5), 1);
});

test("the distance to Exp(1) is what a fine scan finds, and at most the largest probability", () => {
  const tries = fc.array(fc.integer({ min: 1, max: 50 }), { minLength: 1, maxLength: 12 });
  const property = fc.property(tries, (percents) => {
    let [load, tail, scanned] = [0, 1, 0];
    for (const percent of percents) {
      for (const i of range(101)) scanned = Math.max(scanned, Math.abs(tail - Math.exp(-load - (percent * i) / 1e4)));
      [load, tail] = [load + percent / 100, tail * (1 - percent / 100)];
    }
    const distance = distanceToExponential(percents.map((percent) => percent / 100));
    assertClose(distance, Math.max(scanned, Math.abs(tail - Math.exp(-load))), 1e-12);
    assert.ok(distance <= Math.max(...percents) / 100);
  });
  fc.assert(property, { seed: 2 });
});

test("a probability outside (0, 1] is named", () => {
  for (const p of [0, -0.1, 1.5, NaN]) {
    assert.throws(() => drawThreshold(p, () => 0.5), /p must be a probability in \(0, 1\]/);
    assert.throws(() => thresholdTail(p, 1), /p must be a probability/);
    assert.throws(() => distanceToExponential([0.1, p]), /probabilities must be a probability/);
  }
});
