import assert from "node:assert/strict";
import { test } from "node:test";
import { scriptRatio } from "../../../lib/prover/solve/script";
import { extrapolateRatio } from "../../../lib/prover/solve/solve";
import { assertClose } from "../../../lib/numerics/checks";

// What the post's script computes on SciPy 1.17: L, m, the p grid; Γ, pairs, f(0); the least slack, its ℓ and its p.
const REFERENCE = [
  [3, 120, 9, 0.5828176975, 1112, 0.4275614, -1.0020024e-2, 0.025, 1],
  [3, 60, 9, 0.5841555936, 556, 0.4364368, -1.9172471e-2, 0.05, 1],
  [3, 240, 9, 0.5821558287, 2232, 0.4230546, -5.1200713e-3, 0.0125, 1],
  [2, 50, 5, 0.5836135246, 274, 0.4329136, -1.5614204e-2, 0.04, 1],
  [1.5, 37, 0, 0.5843642155, 61, 0.4323528, -1.5778247e-2, 0.0405405, 1],
  [0.8, 16, 2, 0.6883387949, 48, 0.0, 0.0, 0.05, 0],
  [5, 64, 17, 0.585627706, 1097, 0.4462628, -2.8466727e-2, 0.078125, 1],
  [3, 7, 1, 0.6045532057, 16, 0.5520135, -5.3612578e-2, 0.428571, 1],
  [3, 1, 9, 0.9502129316, 9, 1.0, 0.0, 3, 1],
  [1.2, 30, 4, 0.5984962051, 144, 0.4174108, -1.4968254e-2, 0.04, 1],
  [1, 20, 11, 0.6321205588, 230, 0.3357467, -2.220446e-16, 1, 1],
  [10, 40, 3, 0.5948913645, 122, 0.5017438, -6.3608099e-2, 0.25, 1],
];

for (const [maxLoad, grid, pGrid, gamma, pairs, first, slack, l, p] of REFERENCE) {
  test(`the script's report for L = ${maxLoad}, m = ${grid} and ${pGrid} values of p`, async () => {
    const ours = await scriptRatio({ maxLoad, grid, pGrid });
    assertClose(ours.gamma, gamma, 1e-9);
    assert.equal(ours.pairs, pairs);
    assertClose(ours.maxViolation, 0, 2e-9);
    // With L ≤ 1 many functions are optimal, and solvers differ in which they return.
    if (maxLoad <= 1) return;
    assertClose(ours.f.values[0], first, 1e-6);
    assertClose(ours.minSlack.slack, slack, 1e-6);
    assertClose(ours.minSlack.at.l, l, 1e-6);
    assert.equal(ours.minSlack.at.p, p);
  });
}

test("the defaults are the script's, and finer steps tend to 0.5815", async () => {
  assertClose((await scriptRatio()).gamma, REFERENCE[0][3], 1e-9);
  const fine = await scriptRatio({ grid: 480 });
  assertClose(fine.gamma, 0.581825, 1e-6);
  assertClose(extrapolateRatio(fine.convergence, 1), 0.5815, 2e-5);
});

test("an option out of range is named", async () => {
  await assert.rejects(scriptRatio({ maxLoad: 0 }), /maxLoad must be/);
  await assert.rejects(scriptRatio({ grid: 2.5 }), /grid must be/);
  await assert.rejects(scriptRatio({ pGrid: 1e9 }), /pGrid must be/);
});
