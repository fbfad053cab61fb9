import assert from "node:assert/strict";
import { test } from "node:test";
import { assertClose, balanceInequality, bestRatio, certify, rankingInequality, verifyCertificate } from "../../../lib";

/** The LP's Γ and the certified one, for cases in one parameter. */
async function solved(f, holds: string[], grid = 20) {
  const inequality = { name: "t", parameters: { x: [0, 1] as const }, f, cases: holds.map((holds) => ({ holds })) };
  const best = await bestRatio(inequality, { grid });
  const certificate = certify(inequality, best.f, best.gamma);
  assert.ok(verifyCertificate(certificate).valid);
  assertClose(Number(certificate.gamma), best.gamma, 2e-6);
  return { gamma: best.gamma, certificate };
}

test("a curvature binds the LP, at the join with the tail too, and survives rounding", async () => {
  const ends = { end: 1, range: [0, 1], pinned: [[0, 0], [1, "1/e"]] }; // prettier-ignore
  const area = "integral(f(t), t, 0, 1)";
  // The least concave and the greatest convex function through the ends are both the chord.
  assertClose((await solved({ ...ends, curvature: "concave" }, [`-${area} >= gamma`], 21)).gamma, -0.5 / Math.E);
  assertClose((await solved({ ...ends, curvature: "convex" }, [`${area} >= gamma`], 21)).gamma, 0.5 / Math.E);
  // A concave f that ends in a constant never falls.
  const fall = async (tail) => solved({ end: 1, range: [0, 1], curvature: "concave", tail }, ["f(0) - f(1) >= gamma"]);
  assertClose((await fall(undefined)).gamma, 1);
  assertClose((await fall("free")).gamma, 0);
  assert.equal((await fall("free")).certificate.version, 2);
  await assert.rejects(
    solved({ end: 1, pieces: "step", curvature: "convex" }, ["1 >= gamma"]),
    /only if it is constant/,
  );
});

test("equations are met exactly, however they are written", async () => {
  const density = { end: 1, range: [0, Infinity] };
  const cost = "integral((1 + t) * f(t), t, 0, x) + x * integral(f(t), t, x, 1) <= -gamma * x";
  const mass = "integral(f(t), t, 0, 1)";
  for (const [total, version] of [
    [[`${mass} == 1`], 2],
    [[`${mass} >= 1`, `3 * ${mass} <= 3`], 1],
  ] as const) {
    // prettier-ignore
    const { gamma, certificate } = await solved(density, [cost, ...total]);
    assertClose(gamma, -Math.E / (Math.E - 1), 1e-6);
    assert.equal(certificate.version, version);
  }
  await solved({ ...density, pieces: "step" }, [
    "-f(x) >= gamma",
    `${mass} == 1/3`,
    "integral(t * f(t), t, 0, 1) == 1/5",
  ]);
  await solved({ ...density, monotone: "increasing" }, ["-f(x) >= gamma", `${mass} == 1/e`]);
  await solved(rankingInequality.f, ["integral(f(t), t, 0, x) + 1 - f(x) >= gamma", "f(0) == 1 - gamma"]);
  await assert.rejects(solved(density, [cost, "integral(exp(t) * f(t), t, 0, 1) == 1"]), /CheckError.*relax it/);
});

test("the inequality for Balance is certified, also where its bound on the slope is tight", async () => {
  const steeper = JSON.parse(
    JSON.stringify(balanceInequality).replaceAll("0.55", "0.62").replace("null", '"Infinity"'),
  );
  for (const inequality of [balanceInequality, steeper]) {
    const { f, gamma, tight } = await bestRatio(inequality, { grid: 6 });
    const certificate = certify(inequality, f, gamma);
    assert.ok(gamma > 0.579 && gamma - Number(certificate.gamma) < 1e-5, `${certificate.gamma} for ${gamma}`);
    assert.equal(tight.some((constraint) => constraint.case === 4), inequality === steeper); // prettier-ignore
  }
});

test("when time runs out, the LP gives the last grid that it finished, and certify says so", async (t) => {
  let now = 0;
  t.mock.method(performance, "now", () => now);
  const { f, gamma, convergence } = await bestRatio(rankingInequality, { seconds: 90, progress: () => (now += 1e5) });
  assert.deepEqual([f.knots.length, convergence], [14, [{ grid: 13, gamma }]]);
  t.mock.method(performance, "now", () => (now += 1e5));
  assert.throws(() => certify(rankingInequality, f, gamma), /CheckError.*the time ran out/);
  await assert.rejects(bestRatio(rankingInequality, { seconds: 90 }), /CheckError.*ran out on the first grid/);
});
