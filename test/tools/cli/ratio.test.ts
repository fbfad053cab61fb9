import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { parseCertificate } from "../../../lib/prover/verify/format";
import { verifyCertificate } from "../../../lib/prover/verify/verify";
import { assertClose } from "../../../lib/numerics/checks";
import { BINARY, cli, ROOT, scratch } from "../../helpers";

const cwd = scratch();
const ratio = (...args: string[]) => cli(["ratio", ...args], { cwd });
const write = (name: string, text: string) => fs.writeFileSync(path.join(cwd, name), text);
const statement = (holds: string) =>
  `{ name: "mine", parameters: { y: [0, 1] }, f: { end: 1, range: [0, 1], pinned: [[1, 1]] }, cases: [{ holds: "${holds}" }] }`;
const RANKING = statement("integral(f(t), t, 0, y) + 1 - f(y) >= gamma");

test("script reports what the post's script does, and says that it is a grid value", () => {
  const { stdout, status } = ratio("script");
  assert.equal(status, 0);
  for (const fact of ["0.58281769", "1112 pairs", "0.427561", "-1.002002e-2, at l = 0.025, p = 1", "0.325  0.542109"]) {
    assert.ok(stdout.includes(fact), fact);
  }
  assert.match(stdout, /not the value on the continuum[^]*about 0\.5815[^]*not certified/);
  const json = JSON.parse(ratio("script", "--grid", "50", "--max-load", "2", "--p-grid", "5", "--json").stdout);
  assertClose(json.gamma, 0.5836135246, 1e-9);
  assert.deepEqual([json.certified, json.pairs], [null, 274]);
});

test("a certificate is written and verifies, and the output claims no competitive ratio for it", () => {
  const { stdout } = ratio("block-atom", "--grid", "25", "--certificate", "block.json");
  assert.match(stdout, /certified for all real parameters with Γ = 0\.580317[^]*proves no competitive ratio/);
  assert.ok(verifyCertificate(parseCertificate(fs.readFileSync(path.join(cwd, "block.json"), "utf8"))).valid);
});

test("the TypeScript example of the manual runs in a folder of ES modules with a foreign tsconfig", () => {
  write("package.json", '{ "type": "module" }');
  write("tsconfig.json", '{ "extends": "./missing.json", "compilerOptions": { "module": "nodenext" } }');
  write(
    "unequal.ts",
    /```typescript\n(import type[^]*?)```/.exec(fs.readFileSync(path.join(ROOT, "docs/inequalities.md"), "utf8"))![1],
  );
  const { gamma, certified } = JSON.parse(ratio("unequal.ts", "--certificate", "unequal.json", "--json").stdout);
  assert.ok(0.5725971 < certified && certified <= gamma && gamma - certified < 2e-7);
});

test("a CommonJS module runs, and is never overwritten by its certificate", () => {
  write("mine.cjs", `module.exports = ${RANKING};`);
  const { gamma, tight, convergence, f } = JSON.parse(ratio("mine.cjs", "--grid", "40", "--json").stdout);
  assertClose(gamma, 1 - 1 / Math.E, 1e-4);
  assert.deepEqual([tight.length, convergence.length, f.values.length], [41, 3, 41]);
  assert.match(ratio("mine.cjs", "--certificate", "./mine.cjs").stderr, /would overwrite/);
});

test("bad input exits with 2 and one line", () => {
  write("throws.cjs", "\nthrow new Error('no luck');");
  write("square.cjs", `module.exports = ${statement("f(y) * f(y) >= gamma")};`);
  write("open.cjs", `module.exports = ${statement("f(y) <= gamma")};`);
  write("number.cjs", "module.exports = 7;");
  for (const [args, message] of [
    [["constructor"], /neither .* nor one of huang-zhang/],
    [["missing.ts"], /missing.ts: no such file/],
    [["throws.cjs"], /throws.cjs:2: no luck/],
    [["square.cjs"], /square.cjs: .*linear/],
    [["open.cjs"], /unbounded/],
    [["number.cjs"], /number.cjs: .* must be an object/],
    [["ranking", "--grid", "0"], /grid must be/],
    [["ranking", "--grid", "9000", "--certificate", "big.json"], /with --certificate, --grid must be/],
    [["ranking", "--certificate", "-"], /needs the name of a file/],
    [["ranking", "--seconds", "0"], /--seconds must be/],
    [["ranking", "--p-grid", "3"], /only for script/],
  ] as const) {
    const { status, stdout, stderr } = ratio(...args);
    assert.deepEqual([status, stdout, stderr.trim().split("\n").length], [2, "", 1], stderr);
    assert.match(stderr, message);
  }
});

test("an altered copy of a built-in does not inherit its claim to a competitive ratio", () => {
  const change = `name: "mine", cases: [{ holds: "alpha + 1 - f(l) >= gamma * p" }]`;
  write("copy.cjs", `module.exports = { ...require("stochastic-rewards").huangZhangInequality, ${change} };`);
  const { stdout } = ratio("copy.cjs", "--grid", "8");
  assert.match(stdout, /differs from the built-in huang-zhang/);
  assert.doesNotMatch(stdout, /gamma-competitive/);
});

test("a violation beyond the reach of the search does not pass in silence", () => {
  const cases = `[{ holds: "f(x) + (x / 5000 - 1) ** 2 >= gamma" }]`;
  const f = `{ end: 1, range: [0, 1], tail: "free" }`;
  write("far.cjs", `module.exports = { name: "far", parameters: { x: [0, Infinity] }, f: ${f}, cases: ${cases} };`);
  const { stdout } = ratio("far.cjs", "--grid", "2", "--certificate", "far.json");
  assert.match(
    stdout,
    /only about 500 along x[^]*Do not rely on the LP's Γ: its f is proved only for (0\.9999999|1\.0+)\./,
  );
  assert.doesNotMatch(ratio("ranking", "--grid", "4", "--certificate", "near.json").stdout, /only about|Do not rely/);
});

/** Runs `ratio` with some code that goes first. */
function ratioAfter(code: string, ...args: string[]) {
  write("first.cjs", code);
  return spawnSync(process.execPath, ["-r", "./first.cjs", BINARY, "ratio", ...args], { cwd, encoding: "utf8" });
}

test("what the LP found is printed even if it cannot be certified, with the case of each tight constraint", () => {
  const equation = `{ holds: "integral(exp(t) * f(t), t, 0, 1) == 1" }, { holds`;
  write("exact.cjs", `module.exports = ${RANKING.replace("{ holds", equation)};`);
  const flags = ["exact.cjs", "--grid", "4", "--certificate", "exact.json"];
  const { status, stdout, stderr } = ratio(...flags);
  assert.match(stdout, /by a floating-point LP[^]*cases\[0\][^]*cases\[1\]/);
  assert.match(stderr, /no certificate for mine/);
  const { gamma, certified } = JSON.parse(ratio(...flags, "--json").stdout);
  assert.deepEqual([status, gamma > 0, certified, fs.existsSync(path.join(cwd, "exact.json"))], [1, true, null, false]);
});

test("a long run shows its progress, and stops at the time limit with a coarser f, certified", () => {
  // Time passes only as the clock is read: a millisecond each time.
  const clock = "let now = 0; performance.now = () => ++now; process.uptime = () => now / 1000;";
  const flags = ["--grid", "5000", "--seconds", "30", "--certificate", "late.json", "--json"];
  const { status, stdout, stderr } = ratioAfter(clock, "ranking", ...flags);
  const { certified, f, warnings } = JSON.parse(stdout);
  assert.match(stderr, /solving for 5000 pieces: \d+ s of at most 30 s[^]*warning: the time ran out/);
  assert.deepEqual([status, certified > 0.632, f.knots.length < 5000, warnings.length], [1, true, true, 1]);
});

test("a grid that misses a point at which a step function is read gets a warning", () => {
  write("steps.cjs", `module.exports = ${statement("1 - f(1/3) >= gamma").replace("end: 1", '$&, pieces: "step"')};`);
  assert.match(ratio("steps.cjs", "--grid", "10").stderr, /no knot at 0.333333.*--grid 102/);
  assert.deepEqual(JSON.parse(ratio("steps.cjs", "--json").stdout).warnings, []);
});

test("nothing that ratio prints depends on the engine's approximate functions", () => {
  const broken = `for (const name of ["exp", "expm1", "log", "pow"]) Math[name] = () => NaN;`;
  for (const args of [["script"], ["block-atom", "--grid", "10", "--certificate", "same.json"]]) {
    const { status, stdout } = ratioAfter(broken, ...args, "--json");
    assert.deepEqual([status, stdout], [0, ratio(...args, "--json").stdout]);
  }
});
