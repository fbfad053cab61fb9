// The stored certificate of Balance's ratio, before a checker that shares nothing with the verifier.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { balanceCertificate, balanceSplit, linspace } from "../../lib";
import { ROOT, scratch } from "../helpers";

function referee(file) {
  assert.ok(process.env.CLIENTS_VENV, "CLIENTS_VENV must name a virtual environment that has python-flint");
  const python = path.join(process.env.CLIENTS_VENV, "bin", "python");
  return spawnSync(python, [path.join(__dirname, "referee.py"), file], { encoding: "utf8" });
}

test("Arb proves the five rows at 0.58025", () => {
  const { status, stdout, stderr } = referee(path.join(ROOT, "lib/post/09-the-ratio-of-balance/certificate.json"));
  assert.deepEqual([status, stderr], [0, ""]);
  assert.match(stdout, /^PROVED: all five rows hold at gamma = 0\.58025,/);
});

const { knots, values } = balanceCertificate.f;
const isTail = (value) => Number.isNaN(Number(value));
const nudged = (by) => ({
  knots,
  values: values.map((value, i) => (isTail(value) ? value : (Number(value) + by(i)).toFixed(12))),
});
const coarse = linspace(0, 0.8, 5);

const NUDGES = [
  ["raised by 2e-5", nudged(() => 2e-5), /row 1 at/],
  ["lowered by 2e-5", nudged(() => -2e-5), /row [45]/],
  ["dented at one knot", nudged((i) => (i === 20 ? -1e-4 : 0)), /concave/],
  ["made steep at 0", nudged((i) => (i === 0 ? -1e-3 : 0)), /row 5 at 0/],
  [
    "cut to four chords",
    {
      knots: coarse.map((x) => x.toFixed(1)),
      values: coarse.map((x) => (x < 0.8 ? balanceSplit(x).toFixed(12) : "1 - 1/e")),
    },
    /row [345]/,
  ],
] as const;

for (const [how, f, cause] of NUDGES) {
  test(`it rejects an f that is ${how}`, () => {
    const file = path.join(scratch(), "nudged.json");
    fs.writeFileSync(file, JSON.stringify({ ...balanceCertificate, f }));
    const { status, stdout, stderr } = referee(file);
    assert.deepEqual([status, stdout], [1, ""]);
    assert.match(stderr, /^NOT PROVED: /);
    assert.match(stderr, cause);
  });
}
