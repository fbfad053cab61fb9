import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { clockMeasure, couple, lostBetween, traceCoupling } from "../../../lib/post/05-proposition/coupling";
import { blockAtomScenario, drainedPoolScenario } from "../../../lib/post/05-proposition/examples";
import { descendingDensity, prefixInvariance, structuralLemma } from "../../../lib/post/05-proposition/lemmas";
import { drawSketch, realise } from "../../../lib/search/sketch";
import { makeInstance } from "../../../lib/model/instance";
import { range } from "../../../lib/numerics/arrays";
import { randomStream } from "../../../lib/numerics/random";

/** Balance on integers alone: the partner and level of each arrival. */
function integerRun(tries, arrivals) {
  const levels = tries.map(() => 0);
  return arrivals.map(({ sees }) => {
    const [partner] = sees.filter((x) => levels[x] < tries[x]).sort((x, y) => levels[x] - levels[y] || x - y);
    return partner === undefined ? null : { partner, level: levels[partner]++ };
  });
}

test("coupled runs agree with integer arithmetic at any p, and obey the two true lemmas", () => {
  const property = fc.property(fc.nat(), fc.constantFrom(1, 0.3, 0.1, 1 / 7, 1e-3), (seed, p) => {
    const sketch = drawSketch({ offline: 4, arrivals: 60, tries: 15 }, randomStream(seed));
    const coupling = couple(realise(sketch, p));
    const endless = sketch.tries.map((count, x) => (x === sketch.u ? Infinity : count));
    const [phantom, real] = [integerRun(endless, sketch.arrivals), integerRun(sketch.tries, sketch.arrivals)];
    const clock = (position) => phantom.slice(0, position).filter((match) => match?.partner === sketch.u).length;
    const expected = sketch.arrivals.map(({ sees }, i) => ({
      sees,
      clock: clock(i),
      phantom: phantom[i],
      real: real[i],
    }));
    assert.deepEqual(coupling.arrivals, expected);
    assert.equal(coupling.finalClock, clock(phantom.length));
    assert.ok(prefixInvariance(coupling) && structuralLemma(coupling));

    const clocks = range(coupling.finalClock + 1).filter((c) => c >= coupling.theta);
    const everyInterval = clocks.every((a) => clocks.every((b) => b < a || lostBetween(coupling, a, b) <= b - a));
    assert.equal(descendingDensity(coupling), everyInterval);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("the true lemmas reject runs that break them", () => {
  const coupling = couple(drainedPoolScenario(3, 4, 1));
  assert.equal(prefixInvariance({ ...coupling, theta: 2 }), false);
  assert.equal(structuralLemma({ ...coupling, theta: 2 }), false);
});

test("the drained pool loses its reference numbers of arrivals, all at one clock", () => {
  for (const [K, T, t, lost] of [
    [2, 4, 1, 2],
    [3, 4, 1, 2],
    [10, 10, 3, 6],
    [100, 100, 30, 69],
    [3, 10, 1, 3],
    [5, 4, 7, 0],
  ]) {
    const coupling = couple(drainedPoolScenario(K, T, t));
    assert.deepEqual(clockMeasure(coupling, "phantom"), [...new Array(T - 1).fill(0), K]);
    assert.equal(lostBetween(coupling, T - 2, T - 1), lost);
    assert.equal(descendingDensity(coupling), lost <= 1);
  }
});

test("the block is cut off at the threshold, and the atom survives", () => {
  assert.deepEqual(clockMeasure(couple(blockAtomScenario(0.4, 0.6, 0.2)), "phantom"), [0, 0, 1, 1, 1, 2]);
  assert.deepEqual(clockMeasure(couple(blockAtomScenario(0.4, 0.6, 0.2, 3)), "real"), [0, 0, 1, 0, 0, 2]);
  assert.deepEqual(clockMeasure(couple(blockAtomScenario(0.5, 1, 0.5, 2)), "real"), [0, 1, 0, 0]);
  assert.deepEqual(clockMeasure(couple(blockAtomScenario(0, 0, 0.25)), "real"), [4]);
});

const instance = makeInstance({
  offline: ["x", "u"],
  arrivals: [
    { sees: ["x"], p: 0.5 },
    { sees: ["u"], p: 0.5, count: 2 },
  ],
});
const scenario = { instance, tries: [1, 1], u: 1, S: [2] };

test("a trace has a row for each copy of an arrival", () => {
  assert.deepEqual(traceCoupling(couple(scenario)), [
    { arrival: 1, sees: "x", "in S": "no", clock: 0, phantom: "x at 0", real: "x at 0" },
    { arrival: 2, sees: "u", "in S": "no", clock: 0, phantom: "u at 0", real: "u at 0" },
    { arrival: 3, sees: "u", "in S": "yes", clock: 1, phantom: "u at 1", real: "unmatched" },
  ]);
});

test("bad scenarios are named", () => {
  const unequal = makeInstance({ offline: 2, arrivals: [{ sees: [0, 1], p: [0.5, 0.25] }] });
  const weighted = makeInstance({ offline: 2, weights: [1, 2], arrivals: [{ sees: [0, 1], p: 0.5 }] });
  assert.throws(() => couple({ ...scenario, instance: unequal }), /instance must have edges, all of one probability/);
  assert.throws(() => couple({ ...scenario, instance: weighted }), /instance must have weights of 1/);
  assert.throws(() => couple({ ...scenario, tries: [1] }), /tries\.length/);
  assert.throws(() => couple({ ...scenario, tries: [1, 0.5] }), /each of tries/);
  assert.throws(() => couple({ ...scenario, u: 2 }), /u must be/);
  for (const S of [[0], [3], [2, 1], [1, 1], [NaN]]) assert.throws(() => couple({ ...scenario, S }), /S must list/);
  assert.throws(() => lostBetween(couple(scenario), 2, 1), /b must be/);
  assert.throws(() => clockMeasure(couple(scenario), "other" as any), /run must be/);
  assert.throws(() => blockAtomScenario(0.33, 0.5, 0.1), /a must be a multiple of p/);
  assert.throws(() => blockAtomScenario(0.3, 0.3, 0.3), /p must be 1 over a whole number/);
  assert.throws(() => blockAtomScenario(0, 1.5, 0.1), /b must be/);
  assert.throws(() => drainedPoolScenario(1e6, 4), /K must be/);
  assert.throws(() => drainedPoolScenario(2, 4, 0), /t must be/);
});
