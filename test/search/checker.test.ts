import assert from "node:assert/strict";
import { test } from "node:test";
import { checkLemma } from "../../lib/search/checker";
import { couple } from "../../lib/post/05-proposition/coupling";
import { descendingDensity, prefixInvariance, structuralLemma } from "../../lib/post/05-proposition/lemmas";
import { countCouplings, cuts, everyCoupling, realise, sketchOf } from "../../lib/search/sketch";

test("with no hint it refutes the Descending Density Lemma in five arrivals, and the witness reruns", () => {
  const { counterexample, tried, summary } = checkLemma(descendingDensity);
  assert.equal(counterexample.arrivals.length, 5);
  assert.deepEqual(counterexample.tries, [1, 2]);
  assert.equal(tried.random, 0);
  assert.match(summary, /^A counterexample with 2 offline vertices and 5 arrivals/);
  const { instance, tries, u, S } = counterexample;
  assert.deepEqual(couple({ instance, tries, u, S }), counterexample);
});

test("four arrivals are too few with a third vertex too", () => {
  const search = { exhaustive: { offline: 3, arrivals: 4, tries: 2 }, random: { samples: 0 } };
  assert.equal(checkLemma(descendingDensity, search).counterexample, null);
});

test("it finds nothing against the true lemmas, and says how far it looked", () => {
  for (const lemma of [prefixInvariance, structuralLemma]) {
    const report = checkLemma(lemma);
    assert.equal(report.counterexample, null);
    assert.deepEqual(report.tried, { exhaustive: countCouplings({ offline: 2, arrivals: 5, tries: 3 }), random: 2000 });
    assert.match(report.summary, /^No counterexample among all 70,476 small scenarios .* 2,000 random ones/);
  }
});

test("the exhaustive stage lists each scenario once, fewest arrivals first", () => {
  const limits = { offline: 3, arrivals: 2, tries: 2 };
  const all = [...everyCoupling(limits, 0.5)];
  assert.equal(all.length, countCouplings(limits));
  assert.equal(new Set(all.map((coupling) => JSON.stringify(sketchOf(coupling)))).size, all.length);
  assert.ok(all.every((coupling, i) => i === 0 || coupling.arrivals.length >= all[i - 1].arrivals.length));
});

test("a random find is shrunk to a local minimum, the same for the same seed", () => {
  for (const seed of [1, 2, 3, "four"]) {
    const search = { exhaustive: { arrivals: 0 }, seed };
    const report = checkLemma(descendingDensity, search);
    assert.ok(report.tried.random > 0 && report.shrinks > 0);
    assert.equal(descendingDensity(report.counterexample), false);
    assert.ok(report.counterexample.arrivals.length <= 7);
    for (const sketch of cuts(sketchOf(report.counterexample))) {
      assert.ok(descendingDensity(couple(realise(sketch, 0.25))));
    }
    assert.deepEqual(checkLemma(descendingDensity, search), report);
  }
});

test("what lies beyond the exhaustive stage is found and stripped of all it does not need", () => {
  const { counterexample, tried } = checkLemma(({ finalClock }) => finalClock < 8, { p: 0.1 });
  assert.ok(tried.random > 0);
  assert.equal(counterexample.p, 0.1);
  const arrivals = new Array(8).fill({ sees: [0], inS: false });
  assert.deepEqual(sketchOf(counterexample), { tries: [1], u: 0, arrivals });
});

test("bad arguments are named", () => {
  const holds = () => true;
  assert.throws(() => checkLemma(undefined), /lemma must be a function/);
  assert.throws(() => checkLemma((() => undefined) as any), /lemma must return true or false/);
  assert.throws(() => checkLemma((async () => true) as any), /lemma must return true or false/);
  assert.throws(() => checkLemma(holds, { exhaustive: { offline: 9 } }), /exhaustive must hold at most/);
  assert.throws(() => checkLemma(holds, { exhaustive: { tries: 0 } }), /exhaustive\.tries/);
  assert.throws(() => checkLemma(holds, { random: { arrivals: NaN } }), /random\.arrivals/);
  assert.throws(() => checkLemma(holds, { random: { samples: -1 } }), /random\.samples/);
  assert.throws(() => checkLemma(holds, { samples: 1e5 } as any), /options has no field "samples"/);
  assert.throws(() => checkLemma(holds, { random: { sample: 1e5 } } as any), /options.random has no field "sample"/);
  assert.throws(() => checkLemma(holds, { p: 2 }), /p must be/);
});
