import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { assertClose } from "../../lib/numerics/checks";
import { FINDING_MIME } from "../../lib/figures/finding";
import { cli, ROOT, scratch } from "../helpers";
import { NOTEBOOKS, runWith } from "../notebooks/support";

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
  "balance-ratio": ["reproduced", 0.5802548],
};

test("claims --json gives every claim its verdict, evidence and value", () => {
  const { status, stdout, stderr } = cli(["claims", "--json"]);
  assert.deepEqual([status, stderr], [0, ""]);
  const rows = JSON.parse(stdout);
  assert.deepEqual(
    rows.map((row) => row.id),
    Object.keys(EXPECTED),
  );
  const ofCells = NOTEBOOKS.flatMap(({ name }) => {
    const { cells } = JSON.parse(fs.readFileSync(path.join(ROOT, "notebooks", name.replace(/md$/, "ipynb")), "utf8"));
    return cells.flatMap(({ outputs = [] }) => outputs).flatMap(({ data }) => data?.[FINDING_MIME] ?? []);
  });
  for (const { id, verdict, evidence, value, quantity } of rows) {
    const ofCell = ofCells.find(({ claim }) => claim === id);
    assertClose(value, ofCell.value, 1e-9, `${id} has the value of its cell`);
    assert.equal(quantity, ofCell.quantity);
    const [expected, reference] = EXPECTED[id];
    assert.equal(verdict, expected, id);
    if (reference === undefined) assert.ok(value > 10_000, `${id} is tried on many runs`);
    else assertClose(value, reference, 5e-7, id);
    assert.match(evidence, /\d/, id);
  }
  assert.match(rows.at(-1).evidence, /\[0\.580254, 0\.580346\].*not been peer-reviewed/);
});

test("an unknown claim is bad input", () => {
  const { status, stderr } = cli(["claims", "z-graph"]);
  assert.equal(status, 2);
  assert.match(stderr, /^error: no claim is named "z-graph"; there are threshold-moments, .*\n$/);
});

/** For each claim, a function of lib and a broken version of it, which is given the true one. */
const BREAKS = [
  ["threshold-moments", "01-threshold-distribution/threshold", "thresholdTail", (_, p, x) => (1 - p) ** (x / p + 1)],
  ["threshold-moments", "../numerics/random", "drawGeometric", (f, ...xs) => f(...xs) - 1],
  ["threshold-limit", "01-threshold-distribution/threshold", "distanceToExponential", (f, ps) => 0.999 * f(ps)],
  ["lp-equivalence", "02-lp-benchmarks", "roundIndependently", (f, ...xs) => 0.9 * f(...xs)],
  ["alpha-expectation", "03-dual-analysis/duals", "expectedAlpha", (f, ...xs) => 1.1 * f(...xs)],
  ["huang-zhang-ratio", "03-dual-analysis/huang-zhang", "huangZhangRatio", (f) => f() + 1e-9],
  ["zgraph-minimum", "04-z-graph", "zGraphLimit", (f, x) => 1.0001 * f(x)],
  ["zgraph-curve", "04-z-graph", "zGraphPostCurve", (f, x) => 1.01 * f(x)],
  ["prefix-invariance", "05-proposition/lemmas", "prefixInvariance", (_, c) => c.arrivals.every((a) => a.real)],
  ["structural-lemma", "05-proposition/lemmas", "structuralLemma", (_, c) => c.theta >= c.finalClock],
  ["descending-density", "05-proposition/coupling", "lostBetween", (f, ...xs) => Math.min(f(...xs), 1)],
  ["proposition", "05-proposition/proposition", "huangZhangBetaBound", (f, ...xs) => 1.0001 * f(...xs)],
  ["block-atom-ratio", "06-lp-for-f/block-atom", "blockAtomBySweep", (f, n) => ({ ...f(n), gamma: 0.58045 })],
  ["script-ratio", "../prover/solve/solve", "extrapolateRatio", (f, ...xs) => 1.001 * f(...xs)],
  ["balance-ratio", "09-the-ratio-of-balance/upper-end", "provedUpperEnd", (f, classes) => 0.999 * f(classes)],
  ["balance-ratio", "09-the-ratio-of-balance/rounds", "threeRuns", (f, c) => ({ ...f(c), pruned: f(c).real })],
] as const;

/** JavaScript that puts a broken function in the place of the true one, under the same name. */
const breaking = ([, file, name, broken]) => `{
  const module = require(${JSON.stringify(path.join(ROOT, "dist", "post", file))});
  const original = module.${name};
  module.${name} = function ${name}(...xs) { return (${broken})(original, ...xs); };
}`;

for (const fault of BREAKS) {
  const [id, , name] = fault;
  test(`${id} fails when ${name} is broken`, async () => {
    const isClaim = ({ tags }) => tags.includes(`claim:${id}`);
    const { code } = NOTEBOOKS.find(({ code }) => code.some(isClaim));
    const first = { source: breaking(fault), tags: [], folded: true };
    const { failure } = await runWith({ code: [first, ...code.slice(0, code.findIndex(isClaim) + 1)] }, {});
    assert.match(String(failure), /CheckError: check failed/);
  });
}

test("every claim has a break", () => {
  assert.deepEqual([...new Set(BREAKS.map(([id]) => id))], Object.keys(EXPECTED));
});

test("a broken formula fails the command, which names the cell", () => {
  const preload = path.join(scratch(), "break.js");
  fs.writeFileSync(preload, breaking(BREAKS[2]));
  const env = { ...process.env, NODE_OPTIONS: `--require ${JSON.stringify(preload)}` };
  const { status, stdout, stderr } = cli(["claims", "threshold-limit"], { env });
  assert.deepEqual([status, stdout], [1, ""]);
  assert.match(stderr, /^error: .*01-threshold-distribution\.\w+.*cell \d+.*check failed: .* is not within /);
});
