import assert from "node:assert/strict";
import { test } from "node:test";
import { simulate } from "../../../lib/algorithms/simulate";
import { blockAtomBySweep, blockAtomLp, sweepBlockAtom } from "../../../lib/post/06-lp-for-f/block-atom";
import { blockAtomInstance, blockAtomTypes, fluidValue } from "../../../lib/post/06-lp-for-f/hard-instance";
import { piecewiseAt } from "../../../lib/prover/language/piecewise";
import { blockAtomInequality } from "../../../lib/prover/language/built-ins";
import { bestRatio, gridRatio, worstPoint } from "../../../lib/prover/solve/solve";
import { zGraphMinimum } from "../../../lib/post/04-z-graph";
import { matchingLp } from "../../../lib/lp/matching";
import { linspace, sum } from "../../../lib/numerics/arrays";
import { assertClose, assertConsistent } from "../../../lib/numerics/checks";

test("the post's grid gives the post's value, with an f that fails between the grid points", async () => {
  const { gamma, f } = await blockAtomLp(500, 200);
  assertClose(gamma, 0.5804535653, 5e-8);
  assert.ok(worstPoint(blockAtomInequality, f, gamma).slack < -1e-4);
});

test("aligned grids give the reference values, with a fixed tail and with a free one", async () => {
  const reference = { 10: 0.580318936, 25: 0.5803399847, 50: 0.5803379285, 100: 0.5803392378, 200: 0.5803392104 };
  for (const [grid, gamma] of Object.entries(reference)) assertClose((await blockAtomLp(+grid)).gamma, gamma, 1e-9);
  const free = { ...blockAtomInequality, f: { ...blockAtomInequality.f, end: 2, tail: "free" } };
  const points = () => linspace(0, 1, 51).flatMap((a) => linspace(0, 1, 51).map((b) => ({ a, b })));
  assertClose((await gridRatio(free, { grid: 100, points })).gamma, 0.5803442273, 1e-9);
});

test("the sweep gives the reference values, and the searched LP stays just below it", async () => {
  const { gamma, f } = blockAtomBySweep();
  assertClose(gamma, 0.5803393, 5e-8);
  const at = piecewiseAt(f);
  for (const [x, y] of [[0.1, 0.459989], [0.25, 0.514752], [0.5, 0.592716]]) assertClose(at(x), y, 1e-6); // prettier-ignore
  assert.ok(at(0.647) < at(0.65) && at(0.65) === at(1));
  assert.ok(worstPoint(blockAtomInequality, f, gamma).slack > -1e-6);
  assert.ok(sweepBlockAtom(gamma + 1e-6).slack < 0);
  const searched = await bestRatio(blockAtomInequality, { grid: 50 });
  assert.ok(searched.added > 0 && gamma - 1e-5 < searched.gamma && searched.gamma < gamma);
});

test("the fluid value of the dual's instance falls to the LP's value", async () => {
  const { tight, gamma } = await blockAtomLp(200);
  const [coarse, middle, fine] = [100, 400, 1600].map((levels) => fluidValue(blockAtomTypes(tight, levels)));
  assert.ok(coarse > middle && middle > fine && fine > gamma);
  assertClose((4 * fine - middle) / 3, 0.58034, 2e-6);
  // Mass balance and the dual are two routes to the shares.
  const wholeBlocks = sum(tight.filter(({ at }) => at.b === 1).map(({ mass }) => mass));
  assertClose(blockAtomTypes(tight, 1600).at(-1)!.share, wholeBlocks, 3e-3);
});

test("OPT of the instance is n", async () => {
  for (const [n, p] of [[1, 1], [7, 0.3], [60, 0.01]]) assertClose(await matchingLp(await blockAtomInstance(n, p)), n, 1e-7); // prettier-ignore
});

test("Balance earns the fluid value on it, more than five standard errors below the Z-graph's minimum", async () => {
  const reward = simulate(await blockAtomInstance(400, 0.001), { runs: 4000, seed: "block-atom" });
  const ratio = { mean: reward.mean / 400, standardError: reward.standardError / 400 };
  assertConsistent(ratio, 0.58034, 5e-4);
  assert.ok(ratio.mean + 5 * ratio.standardError < zGraphMinimum().value);
});

test("arguments out of range are named", async () => {
  await assert.rejects(blockAtomInstance(0, 0.1), /n must be/);
  await assert.rejects(blockAtomInstance(1e9, 0.1), /n must be/);
  await assert.rejects(blockAtomInstance(5, 0), /p must be/);
  assert.throws(() => blockAtomTypes([], 10), /dual must/);
  assert.throws(() => blockAtomTypes([{ at: { a: 0.1, b: 0.1 }, mass: 1 }], 0), /levels must be/);
  assert.throws(() => sweepBlockAtom(NaN), /gamma must be/);
  assert.throws(() => blockAtomBySweep(1), /steps must be/);
});
