import assert from "node:assert/strict";
import { test } from "node:test";
import { assertClose, assertConsistent, drawZGraphSeats, estimate, range, repeat, sum } from "../../lib";
import { zGraphExpectations, zGraphLimit, zGraphMinimum, zGraphPostCurve } from "../../lib/post/04-z-graph";

/** E[M] by recursion over the sets of available vertices, with no use of symmetry. */
function bruteForce(n, k) {
  const arrive = (v, available) => (v === n ? 0 : succeed(v, available, 0, 1, 1 / Math.E));
  // `reached` is Pr[N ≥ successes] and `exactly` is Pr[N = successes].
  function succeed(v, available, successes, reached, exactly) {
    const open = available.filter((u) => (v < k ? u >= v : u === v));
    if (open.length === 0) return reached * arrive(v + 1, available);
    const more = open.map(
      (u) =>
        reached -
        exactly +
        succeed(
          v,
          available.filter((w) => w !== u),
          successes + 1,
          reached - exactly,
          exactly / (successes + 1),
        ),
    );
    return exactly * arrive(v + 1, available) + sum(more) / open.length;
  }
  return arrive(0, range(n));
}

test("the dynamic program agrees with brute force over sets", () => {
  for (let n = 1; n <= 5; n++) {
    zGraphExpectations(n).forEach(({ total }, k) => assertClose(total, bruteForce(n, k), 1e-12, `G(${n}, ${k})`));
  }
});

test("exact reference values", () => {
  const references = [
    [1, 1, 0.6321205588286],
    [2, 1, 1.245177913388],
    [2, 2, 1.245177913388],
    [3, 1, 1.829324985985],
    [10, 3, 5.936677774832],
    [100, 34, 58.49168052064],
    [1000, 342, 583.9534989145],
  ];
  for (const [n, k, total] of references) assertClose(zGraphExpectations(n)[k].total / total, 1, 1e-11);
});

test("the exact curve, the limit and the post's curve at reference points", () => {
  const exact = zGraphExpectations(2000);
  const references = [
    [0.1, 0.608984, 0.608968, 0.609932],
    [0.342, 0.583899, 0.583845, 0.585111],
    [0.418, 0.586825, 0.586759, 0.583845],
    [0.6, 0.621257, 0.621166, 0.589954],
    [0.8, 0.632095, 0.632121, 0.607477],
  ];
  for (const [share, finite, limit, post] of references) {
    assertClose(exact[Math.round(2000 * share)].total / 2000, finite, 6e-7);
    assertClose(zGraphLimit(share), limit, 6e-7);
    assertClose(zGraphPostCurve(share), post, 6e-7);
  }
  const { value, alpha, share } = zGraphMinimum();
  assertClose(value, 0.583845393913001, 1e-14);
  assertClose(alpha, 0.418023293130674, 1e-14);
  assertClose(share, 0.341653106713988, 1e-14);
});

test("simulated successes agree with each phase, and keep to the graph's edges", () => {
  for (const k of [0, 4, 9, 12]) {
    const runs = repeat(4000, k, (random) => drawZGraphSeats(12, k, random));
    assert.ok(runs.every((run) => run.every((v, u) => v === null || (v < k ? u >= v : u === v))));
    const taken = (inPhase) => estimate(runs.map((run) => run.filter((v) => v !== null && inPhase(v)).length));
    assertConsistent(
      taken((v) => v < k),
      zGraphExpectations(12)[k].phaseA,
    );
    assertConsistent(
      taken((v) => v >= k),
      zGraphExpectations(12)[k].phaseB,
    );
  }
});

test("bad arguments are named", () => {
  assert.throws(() => drawZGraphSeats(3, 4, () => 0.5), /k must be an integer from 0 to 3, got 4/);
  assert.throws(() => zGraphExpectations(NaN), /n must be/);
  assert.throws(() => zGraphLimit(1.2), /share must be/);
  assert.throws(() => zGraphPostCurve(-1), /alpha must be/);
});
