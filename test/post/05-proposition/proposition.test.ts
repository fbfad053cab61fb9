import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { expectedAlpha } from "../../../lib/post/03-dual-analysis/duals";
import { couple } from "../../../lib/post/05-proposition/coupling";
import { blockAtomScenario, drainedPoolScenario } from "../../../lib/post/05-proposition/examples";
import { expectedDuals, huangZhangBetaBound, propositionSteps } from "../../../lib/post/05-proposition/proposition";
import { drawSketch, realise } from "../../../lib/search/sketch";
import { range, sum } from "../../../lib/numerics/arrays";
import { assertClose } from "../../../lib/numerics/checks";
import { randomStream } from "../../../lib/numerics/random";

const f = (load) => 0.42 + 0.21 * Math.min(load, 1);

test("the counterexample at K = T = 100 has its reference value, which is Huang and Zhang's bound", () => {
  const coupling = couple(drainedPoolScenario(100, 100));
  const { beta } = expectedDuals(coupling, f);
  assertClose(beta, 0.238245, 5e-7);
  assertClose(beta, huangZhangBetaBound(coupling, f), 1e-12);
  assertClose(propositionSteps(coupling, f).promised, 1 - f(0.99), 1e-12);
});

test("the three examples meet the Proposition with equality, and their formulas to within p", () => {
  const p = 0.02;
  const examples = [
    [0.5, 1, Math.exp(-1.5) * (Math.E - 1) + expectedAlpha(f, 0.5)],
    [0.7, 0, expectedAlpha(f, 0.7) + 1 - f(0.7)],
    [0.3, 0.4, expectedAlpha(f, 0.3) + Math.exp(-0.3) * (1 - Math.exp(-0.4)) + 0.6 * (1 - f(0.7))],
  ];
  for (const [a, b, formula] of examples) {
    const coupling = couple(blockAtomScenario(a, b, p));
    const { alpha, beta } = expectedDuals(coupling, f);
    const steps = propositionSteps(coupling, f);
    assertClose(steps.block, b);
    assertClose(beta, steps.promised, 1e-12);
    assertClose(alpha + beta, formula, p / 4);
  }
});

test("on any scenario Steps 3 and 4 only lower the bound, and Huang and Zhang's bound holds", () => {
  const property = fc.property(fc.nat(), fc.constantFrom(1, 0.25, 0.1), (seed, p) => {
    const coupling = couple(realise(drawSketch({ offline: 4, arrivals: 30, tries: 6 }, randomStream(seed)), p));
    const { truncated, blockMoved, promised } = propositionSteps(coupling, f);
    assert.ok(truncated >= blockMoved - 1e-12 && blockMoved >= promised - 1e-12);
    assert.ok(expectedDuals(coupling, f).beta >= huangZhangBetaBound(coupling, f) - 1e-12);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("the drained pool attains Huang and Zhang's bound at any phantom load", () => {
  for (const T of [1, 4, 11, 25]) {
    const coupling = couple(drainedPoolScenario(10, T));
    assertClose(expectedDuals(coupling, f).beta, huangZhangBetaBound(coupling, f), 1e-12);
  }
});

test("the block-and-atom bound holds with L = p|S₁| wherever S₂ stays at or below the phantom load", () => {
  let safe = 0;
  for (const seed of range(1000)) {
    const coupling = couple(realise(drawSketch({ offline: 4, arrivals: 30, tries: 6 }, randomStream(seed)), 0.1));
    const { S, u, tries, finalClock } = coupling;
    // A threshold of one step is the worst for every arrival.
    const { arrivals } = couple({ ...coupling, tries: tries.map((count, x) => (x === u ? 1 : count)) });
    const S2 = S.map((position) => arrivals[position]).filter(({ phantom }) => phantom.partner !== u);
    if (S2.length === 0 || !S2.every(({ real }) => real !== null && real.level <= finalClock)) continue;
    safe++;
    const block = range(finalClock).slice(finalClock - (S.length - S2.length));
    const bound = sum(block.map((c) => 0.9 ** c * (1 - f(c / 10)))) + S2.length * (1 - f(finalClock / 10));
    assert.ok(expectedDuals(coupling, f).beta >= bound / 10 - 1e-12);
  }
  assert.ok(safe > 100);
});

test("an f that leaves [0, 1] is refused", () => {
  const coupling = couple(drainedPoolScenario(2, 4));
  for (const use of [expectedDuals, propositionSteps, huangZhangBetaBound]) {
    assert.throws(() => use(coupling, () => NaN), /f\(load\)/);
  }
});
