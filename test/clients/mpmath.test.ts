import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import path from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { bestRatio, certificateText, certify, linspace, verifyCertificate } from "../../lib";
import { BUILT_INS } from "../../lib/prover/language/built-ins";
import * as I from "../../lib/numerics/interval";

function mpmath(job) {
  assert.ok(process.env.CLIENTS_VENV, "CLIENTS_VENV must name a virtual environment that has mpmath");
  const python = path.join(process.env.CLIENTS_VENV, "bin", "python");
  const input = JSON.stringify(job);
  const { status, stdout, stderr } = spawnSync(python, [path.join(__dirname, "high-precision.py")], {
    input,
    encoding: "utf8",
  });
  assert.equal(status, 0, stderr);
  return JSON.parse(stdout);
}

const row = (operation, values, { lo, hi }) => ({
  operation,
  arguments: values.map(String),
  lo: String(lo),
  hi: String(hi),
});
const sample = <T>(arbitrary: fc.Arbitrary<T>) => fc.sample(arbitrary, { seed: 1, numRuns: 5000 });
const anyDouble = fc.double({ noNaN: true, noDefaultInfinity: true });
const moderate = (size) => fc.integer({ min: -1e9, max: 1e9 }).map((n) => (n / 1e9) * size);

test("every enclosure contains mpmath's value at 400 digits", () => {
  const edges = [0, 5e-324, 1e-300, 2 ** -53, 0.25, 0.25 + 2 ** -54, 1, 709.78, 709.79, 745.2, 1000, 1e300];
  const exponents = [
    ...edges,
    ...edges.map((x) => -x),
    ...sample(anyDouble).slice(0, 300),
    ...[moderate(3), moderate(800)].flatMap(sample),
  ];
  const pairs = [anyDouble, moderate(3)].flatMap((x) => sample(fc.tuple(x, x)));
  const fractions = sample(fc.tuple(fc.bigInt(-(10n ** 30n), 10n ** 30n), fc.bigInt(1n, 10n ** 30n)));
  const enclosures = [
    ...exponents.map((x) => row("exp", [x], I.exp(I.point(x)))),
    ...pairs.map(([x, y]) => row("add", [x, y], I.add(I.point(x), I.point(y)))),
    ...pairs.map(([x, y]) => row("multiply", [x, y], I.multiply(I.point(x), I.point(y)))),
    ...fractions.map(([n, d]) => row("ratio", [n, d], I.fromRational({ n, d }))),
  ];
  // The nearest double to e is no enclosure of it: the check must be able to fail.
  const wrong = row("exp", [1], I.point(Math.E));
  assert.deepEqual(mpmath({ enclosures: [...enclosures, wrong] }), [wrong]);
});

for (const { inequality } of BUILT_INS) {
  test(`${inequality.name}: mpmath finds no violation of the certificate, and confirms that of a raised Γ`, async () => {
    const { f, gamma, tight } = await bestRatio(inequality, { grid: 8 });
    const certificate = JSON.parse(certificateText(certify(inequality, f, gamma)));
    const grid = Object.entries(inequality.parameters).reduce(
      (points, [name, [low, high]]) =>
        points.flatMap((point) =>
          linspace(Number(low), Math.min(Number(high), 2.5), 7).map((x) => ({ ...point, [name]: x })),
        ),
      [{}],
    );
    const least = Math.min(...mpmath({ certificate, points: [...grid, ...tight.map(({ at }) => at)] }));
    assert.ok(least >= -1e-25 && least < 2e-7, `the least slack is ${least}`);

    const raised = { ...certificate, gamma: `${certificate.gamma} + 2e-7` };
    const [there] = mpmath({ certificate: raised, points: [verifyCertificate(raised).at] });
    assert.ok(there < 0, `the slack is ${there}`);
  });
}
