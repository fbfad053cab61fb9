import assert from "node:assert/strict";
import { test } from "node:test";
import { ALGORITHM_NAMES } from "../../lib/algorithms/catalogue";
import { discount } from "../../lib/algorithms/discount";
import { bestBy } from "../../lib/algorithms/online";
import { poolEstimates, simulate, simulateDifference, simulateRewards } from "../../lib/algorithms/simulate";
import { huangZhangSplit } from "../../lib/post/03-dual-analysis/huang-zhang";
import { zGraph } from "../../lib/model/families";
import { makeInstance } from "../../lib/model/instance";
import { linspace } from "../../lib/numerics/arrays";
import { assertClose, assertConsistent } from "../../lib/numerics/checks";
import { mixed } from "./instances";

test("run i depends only on the seed and i", () => {
  for (const instance of [mixed, zGraph(40, 20, 0.1), zGraph(5, 2, 1)]) {
    for (const algorithm of ALGORITHM_NAMES) {
      const whole = simulateRewards(instance, { algorithm, runs: 40, seed: "s" });
      assert.deepEqual(simulateRewards(instance, { algorithm, runs: 15, firstRun: 25, seed: "s" }), whole.slice(25));
    }
  }
  assert.notDeepEqual(simulateRewards(mixed, { seed: 1 }), simulateRewards(mixed, { seed: 2 }));
});

test("common random numbers make a paired difference much sharper than two estimates", () => {
  const instance = zGraph(20, 7, 0.1);
  const apart = Math.hypot(
    ...(["balance", "random"] as const).map((algorithm) => simulate(instance, { algorithm }).standardError),
  );
  assert.ok(simulateDifference(instance, "balance", "random").standardError < apart / 2);
});

test("Balance's discount is 1 − f for Huang and Zhang's closed form, and never rises", () => {
  const loads = linspace(0, 1.5, 3001);
  for (const load of loads) assertClose(discount(load), 1 - huangZhangSplit(load), 1e-7);
  assert.ok(loads.slice(1).every((load, i) => discount(load) <= discount(loads[i])));
});

test("an algorithm is shown the same thing whatever is still to come", () => {
  const shown = (arrivals) => {
    const log: string[] = [];
    const algorithm = (arrival) => (log.push(JSON.stringify(arrival)), arrival.available[0]);
    simulateRewards(makeInstance({ offline: 3, arrivals }), { algorithm, runs: 1 });
    return log;
  };
  const short = shown([{ sees: [0, 1], p: 0.3, count: 4 }]);
  assert.deepEqual(
    shown([
      { sees: [0, 1], p: 0.3, count: 9 },
      { sees: [1, 2], p: 1 },
    ]).slice(0, 4),
    short,
  );
  const first = JSON.parse(short[0]);
  assert.deepEqual(Object.keys(first), ["available", "neighbours", "memory"]);
  assert.deepEqual(Object.keys(first.available[0]), ["offline", "probability", "weight", "available", "load", "rank"]);
});

test("neither coins, ranks nor altering what it is shown lets an algorithm beat the odds", () => {
  const single = makeInstance({ offline: 2, arrivals: [{ sees: [0, 1], p: 0.3 }] });
  const attempts = [
    ({ available }) => bestBy<any>(available, (u) => u.rank),
    ({ available, random }) => available[random() < 0.3 ? 0 : 1],
    ({ available }) => Object.assign(available[0], { probability: 1, weight: 9 }),
  ];
  for (const algorithm of attempts) assertConsistent(simulate(single, { algorithm, runs: 4000 }), 0.3);
  assert.equal(simulate(single, { algorithm: () => null }).mean, 0);
});

test("bad arguments and too much work are refused by name", () => {
  const refused = (options, message, instance = mixed) => assert.throws(() => simulate(instance, options), message);
  refused({ runs: 1 }, /runs must be an integer of at least 2/);
  refused({ runs: 1e12 }, /runs must be an integer from 1 to 10000000/);
  refused({ firstRun: -1 }, /firstRun must be/);
  refused({ seed: NaN }, /seed must be/);
  refused({ algorithm: "constructor" }, /algorithm must be one of/);
  refused({ algorithm: () => 0 }, /must return one of the arrival's neighbours.* got 0 at online vertex 1/);
  refused({ algorithm: () => ({ offline: 0 }) }, /at online vertex 2/);
  refused({ algorithm: () => ({ score: 1n }) }, /got \{ score: 1n \} at online vertex 1/);
  refused({ algorithm: () => ({ offline: "0", best: { offline: 0 } }) }, /got \{ offline: "0", best: \[Object\] \} at/);
  refused({ algorithm: ({ available }) => new Set(available) }, /got \[Set\] at/);
  refused({ algorithm: ({ random }) => random }, /got a function at/);
  refused({ algorithm: async () => null }, /got a promise/);
  refused({ algorithm: ({ available }) => bestBy(available, () => NaN) }, /score must be a number/);
  const huge = { ...zGraph(2, 1, 1e-12), weights: Float64Array.of(1, 2) };
  for (const algorithm of ["balance", "random", "non-adaptive", "semi-adaptive", () => null])
    refused({ algorithm }, /is limited to/, huge);
  const endless = makeInstance({ offline: 1, arrivals: [1, 2].map(() => ({ sees: [0], p: 1e-20, count: 9e15 })) });
  refused({}, /tries on one vertex/, endless);
  assert.throws(() => poolEstimates([{ runs: 2, mean: 1, variance: NaN }]), /parts\[0\]\.variance/);
});
