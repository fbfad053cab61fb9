import assert from "node:assert/strict";
import { test } from "node:test";
import { runLedger } from "../../../lib/tools/claims/ledger";
import { assertClose } from "../../../lib/numerics/checks";
import { cli } from "../../helpers";

const EXPECTED = {
  "threshold-moments": ["reproduced", 1],
  "threshold-limit": ["reproduced", 0.0009995],
  "lp-equivalence": ["reproduced", 1 / 4002],
  "alpha-expectation": ["reproduced", (1 - Math.exp(-1.5)) ** 2 / 2],
  "huang-zhang-ratio": ["reproduced", 0.5761015881656921],
  "zgraph-minimum": ["reproduced", 0.583845393913001],
  "zgraph-curve": ["corrected", 0.3416531067139877],
  "prefix-invariance": ["reproduced"],
  "structural-lemma": ["reproduced"],
  "descending-density": ["refuted", 69],
  proposition: ["refuted", 0.238245],
  "block-atom-ratio": ["corrected", 0.5803393],
  "script-ratio": ["corrected", 0.582818],
  "balance-ratio": ["open", 0.5761005],
};

test("claims --json gives every claim its verdict, evidence and value", () => {
  const { status, stdout, stderr } = cli(["claims", "--json"]);
  assert.deepEqual([status, stderr], [0, ""]);
  const rows = JSON.parse(stdout);
  assert.deepEqual(
    rows.map((row) => row.id),
    Object.keys(EXPECTED),
  );
  for (const { id, verdict, evidence, value } of rows) {
    const [expected, reference] = EXPECTED[id];
    assert.equal(verdict, expected, id);
    if (reference === undefined) assert.ok(value > 10_000, `${id} is tried on many runs`);
    else assertClose(value, reference, 5e-7, id);
    assert.match(evidence, /\d/, id);
  }
  assert.match(rows.at(-1).evidence, /\[0\.5761, 0\.58034\]/);
});

test("an unknown claim is bad input", () => {
  const { status, stderr } = cli(["claims", "z-graph"]);
  assert.equal(status, 2);
  assert.match(stderr, /^error: no claim is named "z-graph"; there are threshold-moments, .*\n$/);
});

const changed =
  (change) =>
  (original) =>
  (...args) =>
    change(original(...args));
const scaled = (factor) => changed((value) => factor * value);

/** For each claim, a function of lib and a way to break it. */
const BREAKS = [
  [
    "threshold-moments",
    "post/01-threshold-distribution/threshold",
    "thresholdTail",
    () => (p, x) => (1 - p) ** (x / p + 1),
  ],
  ["threshold-moments", "numerics/random", "drawGeometric", changed((tries) => tries - 1)],
  ["threshold-limit", "post/01-threshold-distribution/threshold", "distanceToExponential", scaled(0.999)],
  ["lp-equivalence", "post/02-lp-benchmarks", "roundIndependently", scaled(0.9)],
  ["alpha-expectation", "post/03-dual-analysis/duals", "expectedAlpha", scaled(1.1)],
  ["huang-zhang-ratio", "post/03-dual-analysis/huang-zhang", "huangZhangRatio", scaled(1 + 1e-9)],
  ["zgraph-minimum", "post/04-z-graph", "zGraphLimit", scaled(1.0001)],
  ["zgraph-curve", "post/04-z-graph", "zGraphPostCurve", scaled(1.01)],
  ["prefix-invariance", "post/05-proposition/lemmas", "prefixInvariance", () => (c) => c.arrivals.every((a) => a.real)],
  ["structural-lemma", "post/05-proposition/lemmas", "structuralLemma", () => (c) => c.theta >= c.finalClock],
  ["descending-density", "post/05-proposition/coupling", "lostBetween", changed((lost) => Math.min(lost, 1))],
  ["proposition", "post/05-proposition/proposition", "huangZhangBetaBound", scaled(1.0001)],
  [
    "block-atom-ratio",
    "post/06-lp-for-f/block-atom",
    "blockAtomBySweep",
    changed((best) => ({ ...best, gamma: 0.58045 })),
  ],
  ["script-ratio", "prover/solve/solve", "extrapolateRatio", scaled(1.001)],
  ["balance-ratio", "post/06-lp-for-f/hard-instance", "fluidValue", scaled(1.0001)],
];

for (const [id, file, name, breaking] of BREAKS) {
  test(`${id} fails when ${name} is broken`, async (context) => {
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    const module = require(`../../../lib/${file}`);
    context.mock.method(module, name, breaking(module[name]));
    const failure = new RegExp(`^claim ${id}: (check failed|recorded as)`);
    await assert.rejects(runLedger([id]), { name: "CheckError", message: failure });
  });
}

test("every claim has a break", () => {
  assert.deepEqual([...new Set(BREAKS.map(([id]) => id))], Object.keys(EXPECTED));
});
