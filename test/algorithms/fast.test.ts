import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { runBalance } from "../../lib/post/01-threshold-distribution/balance-run";
import { ALGORITHM_NAMES, methodsOf } from "../../lib/algorithms/catalogue";
import {
  balanceRule,
  greedyRule,
  perturbedGreedyRule,
  rankingRule,
  randomRule,
} from "../../lib/algorithms/definitions";
import { exactReward, simulate, simulateDifference, simulateRewards } from "../../lib/algorithms/simulate";
import { triangularGraph, zGraph } from "../../lib/model/families";
import { makeInstance } from "../../lib/model/instance";
import { drawThreshold } from "../../lib/post/01-threshold-distribution/threshold";
import { range } from "../../lib/numerics/arrays";
import { assertConsistent } from "../../lib/numerics/checks";
import { drawInteger, randomStream, repeat } from "../../lib/numerics/random";
import { mixed, smallInstances } from "./instances";

const PLAIN = {
  balance: balanceRule,
  greedy: greedyRule,
  ranking: rankingRule,
  "perturbed-greedy": perturbedGreedyRule,
};

function assertSameRuns(instance, name, runs) {
  const [fast, plain] = [name, PLAIN[name]].map((algorithm) => simulateRewards(instance, { algorithm, runs }));
  assert.deepEqual(fast, plain);
}

for (const name of Object.keys(PLAIN)) {
  test(`the fast ${name} earns what the plain one earns, run by run`, () => {
    for (const shape of [{ count: 12 }, { count: 12, equal: true }, { count: 1, online: 12, equal: true }]) {
      const same = fc.property(smallInstances({ offline: 7, online: 6, ...shape }), (g) => assertSameRuns(g, name, 10));
      fc.assert(same, { seed: 1, numRuns: 100 });
    }
  });
}

test("large batches with weights and unequal probabilities are played as one arrival at a time plays them", () => {
  const shape = { offline: 6, online: 5, count: 70, probabilities: [0.02, 0.02, 0.03125, 0.04, 0.1, 1] };
  const same = fc.property(smallInstances(shape), (g) => assertSameRuns(g, "balance", 15));
  fc.assert(same, { seed: 1, numRuns: 200 });
});

test("wide batches, whose heaps hold only the best edges, are played as one arrival at a time plays them", () => {
  for (const variation of [{ maxWeight: 2 }, { minP: 0.01 }, { maxWeight: 9, minP: 0.001 }]) {
    const instance = triangularGraph(32, 0.02, { ...variation, seed: 1 });
    for (const name of Object.keys(PLAIN)) assertSameRuns(instance, name, 15);
  }
});

test("probabilities and weights too small for a leap are served try by try", () => {
  const arrivals = (p) => [{ sees: [0, 1, 2], p: [0.01, 0.02, p], count: 150 }];
  assertSameRuns(makeInstance({ offline: 3, weights: [2, 1, 1], arrivals: arrivals(1e-17) }), "balance", 50);
  assertSameRuns(makeInstance({ offline: 3, weights: [4e-321, 2e-321, 0], arrivals: arrivals(0.5) }), "balance", 50);
});

/** A wide neighbourhood that drifts, among narrow arrivals that raise some vertices far above it. */
function drifting(seed) {
  const random = randomStream(seed);
  const n = 30 + drawInteger(20, random);
  const most = [1, 5, 40, 150][seed % 4];
  const wide = new Set(range(28));
  const arrivals = range(40).map(() => {
    const count = 1 + drawInteger(most, random);
    if (random() < 0.25)
      return { sees: [...new Set(range(2).map(() => drawInteger(n, random)))], count: Math.ceil(count / 8) };
    for (const u of range(drawInteger(3, random)).map(() => drawInteger(n, random)))
      if (!wide.delete(u) || wide.size < 26) wide.add(u);
    return { sees: [...wide], count };
  });
  return makeInstance({ offline: n, arrivals: arrivals.map((a) => ({ ...a, p: Math.min(1, 1.5 / most) })) });
}

test("the pool of nested batches plays each run as Balance does one arrival at a time", () => {
  for (const seed of range(60)) assertSameRuns(drifting(seed), "balance", 8);
  assertSameRuns(zGraph(60, 25, 0.05), "balance", 30);
});

test("Balance is the recorded least-loaded run of the threshold view, also at loads where f is flat", () => {
  const p = 0.25;
  const instance = makeInstance({
    offline: 5,
    arrivals: range(5).map((j) => ({ sees: range(5).slice(j), p, count: j ? 2 : 14 })),
  });
  const thresholds = repeat(2000, 1, (random) => range(5).map(() => drawThreshold(p, random)));
  const recorded = Float64Array.from(thresholds, (drawn) => runBalance(instance, drawn).reward);
  for (const algorithm of ["balance" as const, balanceRule])
    assert.deepEqual(simulateRewards(instance, { algorithm, runs: 2000 }), recorded);
});

test("lone arrivals may try a vertex more often than a byte can count", () => {
  const arrivals = range(900).map((v) => ({ sees: [0, 1 + (v % 2)], p: 0.003 }));
  assertSameRuns(makeInstance({ offline: 3, arrivals }), "balance", 60);
});

test("runs that go abreast on a large graph are the runs played one by one", () => {
  for (const [offline, online, p, runs] of [
    [2 ** 18 + 1, 100, 0.1, 3],
    [2 ** 16 + 1, 600, 0.01, 35],
  ]) {
    const arrivals = range(online).map((v) => ({ sees: [v % 2, 2 + (v % 5), offline - 1 - (v % 3)], p }));
    const instance = makeInstance({ offline, arrivals });
    assert.equal(methodsOf("balance").runner(instance).width, 32);
    assertSameRuns(instance, "balance", runs);
  }
});

test("a graph whose packed keys would overflow takes the general path", () => {
  const arrivals = range(2 ** 14).map((v) => ({ sees: [0, 1 + (v % 3)], p: 0.0002 }));
  assertSameRuns(makeInstance({ offline: 2 ** 17, arrivals }), "balance", 6);
});

test("the fast random agrees with the plain one in distribution", () => {
  const options = { runs: 20000, seed: 5 };
  assertConsistent(simulateDifference(mixed, "random", randomRule, options), 0);
  const [fast, plain] = ["random" as const, randomRule].map((algorithm) => simulate(mixed, { ...options, algorithm }));
  assert.ok(Math.abs(fast.variance / plain.variance - 1) < 0.04);
});

test("every simulated built-in agrees with its exact value", () => {
  const singles = makeInstance({
    offline: 3,
    arrivals: [[0, 1, 2], [0, 1], [1, 2], [0], [1]].map((sees) => ({ sees, p: 0.4 })),
  });
  for (const instance of [mixed, zGraph(4, 2, 0.1), singles]) {
    for (const algorithm of ALGORITHM_NAMES) {
      assertConsistent(simulate(instance, { algorithm, runs: 10000 }), exactReward(instance, algorithm), 0, algorithm);
    }
  }
});

test("batches of 10^12 cost no more than small ones, and give the Poisson model's exact value", () => {
  assertConsistent(simulate(zGraph(100, 34, 1e-12), { runs: 2000 }), 58.49168052064);
  assertConsistent(simulate(zGraph(1, 1, 1e-12), { algorithm: "ranking", runs: 5000 }), 1 - 1 / Math.E);
});
