import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { certificateText, huangZhangInequality, parseCertificate, verifyCertificate } from "../../../lib";
import { BINARY, cli, ROOT, scratch } from "../../helpers";

const FIXTURE = path.join(ROOT, "test", "prover", "verify", "version-1.json");
const text = fs.readFileSync(FIXTURE, "utf8");
const stored = JSON.parse(text);
const changed = (change) => JSON.stringify({ ...stored, ...change });
const stating = (holds) => changed({ inequality: { ...stored.inequality, cases: [{ holds }] } });
const verify = (input, ...flags) => cli(["verify", "-", ...flags], { input });

test("a version-1 certificate is proved, and the output keeps the inequality apart from the ratio", () => {
  const { status, stdout } = cli(["verify", FIXTURE]);
  assert.equal(status, 0);
  assert.match(stdout, /^VALID/);
  assert.ok(stdout.includes(`For gamma = ${stored.gamma} and all real l in [0, ∞), p in [0, 1]:`));
  for (const { when, holds } of stored.inequality.cases) assert.ok(stdout.includes(`if ${when}, then ${holds}`));
  assert.match(stdout, /competitive ratio only if the lemma/);
  assert.deepEqual(JSON.parse(certificateText(parseCertificate(text))), stored);
});

test("UTF-16 with a byte-order mark and CRLF reads the same", () => {
  const { status, stdout } = verify(Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"), "--json");
  const { valid, gamma } = JSON.parse(stdout);
  assert.deepEqual([status, valid, gamma], [0, true, Number(stored.gamma)]);
});

test("invalid and undecided both exit with 1, and are told apart", () => {
  const raised = verify(changed({ gamma: "0.5762" }), "--json");
  const { valid, status, at } = JSON.parse(raised.stdout);
  assert.deepEqual([raised.status, valid, status, Object.keys(at)], [1, false, "invalid", ["l", "p"]]);
  const touching = verify(stating("(p - 1/3) ** 2 >= 0"));
  assert.equal(touching.status, 1);
  assert.match(touching.stdout, /^UNDECIDED: .* p = 0\.333/);
});

test("a malformed, missing or huge file exits with 2 and one line", () => {
  for (const [{ status, stdout, stderr }, message] of [
    [verify(text.slice(0, 200)), /stdin: not JSON, or cut off/],
    [verify(stating("f(l) * f(p) >= gamma")), /stdin: .*not linear/],
    [verify(" ".repeat(9e6)), /at most 8 MB/],
    [cli(["verify", path.join(scratch(), "none.json")]), /cannot read .*none\.json: no such file/],
  ] as const) {
    assert.deepEqual([status, stdout, stderr.trim().split("\n").length], [2, "", 1]);
    assert.match(stderr, message);
  }
});

test("the reader refuses what it does not understand, and executes nothing", () => {
  const faults: [string, RegExp][] = [
    ["null", /not a certificate/],
    [changed({ format: "stochastic-rewards-instance" }), /not a certificate/],
    [changed({ version: 3, novelty: true }), /version 3.*upgrade/],
    [changed({ version: "1" }), /certificate.version must be 1/],
    [changed({ gamma: 0.5 }), /certificate.gamma must be an exact number in quotes/],
    [changed({ gamma: "0,5" }), /gamma: /],
    [changed({ trusted: true }), /no field "trusted"/],
    [text.replace("{", '{"gamma": "0.9",'), /line \d+: the field "gamma" is given twice/],
    [text.replace('"holds"', '"hold\\u0073": "\\"} 0 >= 1", "holds"'), /the field "holds" is given twice/],
    [changed({ inequality: { ...stored.inequality, definitions: { "g\u0430mma": "0" } } }), /not a name in plain/],
    [changed({ inequality: { ...stored.inequality, definitions: { "gamma\u3164": "0" } } }), /not a name in plain/],
    [text.replace("{", '{"__proto__": {},'), /no field "__proto__"/],
    [
      changed({ f: { knots: Array(6000).fill("0"), values: ["0"] } }),
      /certificate.f.knots must be a list of 2 to 5001/,
    ],
    [stating("require('fs') >= 0"), /unexpected character/],
    [stating("eval(1) >= 0"), /unknown function eval/],
    [stating("1 >= 0\u001b[2J"), /unexpected character "\\u001b"/],
    [stating(`${"(".repeat(5000)}1`), /at most 2000 characters/],
  ];
  for (const [input, message] of faults) {
    assert.throws(() => verifyCertificate(parseCertificate(input)), { name: "InputError", message });
  }
});

test("verify loads no solver and no search, and its verdict does not rest on Math.exp", () => {
  const probe = path.join(scratch(), "probe.js");
  fs.writeFileSync(
    probe,
    `for (const name of ["exp", "expm1", "log", "pow", "sqrt"]) Math[name] = () => NaN;
     process.on("exit", () => console.error(JSON.stringify(Object.keys(require.cache))));`,
  );
  const { status, stderr } = spawnSync(process.execPath, ["-r", probe, BINARY, "verify", FIXTURE], {
    encoding: "utf8",
  });
  const loaded = JSON.parse(stderr).map((file) => file.replaceAll("\\", "/"));
  const packages = new Set(loaded.flatMap((file) => /node_modules\/([^/]+)/.exec(file)?.[1] ?? []));
  assert.deepEqual([status, [...packages].sort()], [0, ["commander", "jsep"]]);
  assert.deepEqual(
    loaded.filter((file) => /dist\/(lp|prover\/solve)\//.test(file)),
    [],
  );
});

test("the file of notebook 7 goes from ratio to verify", () => {
  const notebook = fs.readFileSync(path.join(ROOT, "notebooks", "07-your-own-proof.md"), "utf8");
  const cwd = scratch();
  fs.writeFileSync(path.join(cwd, "mine.ts"), /```ts\r?\n([^]*?)```/.exec(notebook)![1]);
  const commands = [...notebook.matchAll(/^npx stochastic-rewards ((?:ratio|verify) .*)$/gm)].map(([, line]) =>
    line.split(" "),
  );
  const [solved, verified] = commands.map((args) => JSON.parse(cli([...args, "--json"], { cwd }).stdout));
  assert.deepEqual([verified.valid, verified.gamma], [true, solved.certified]);
  assert.ok(verified.gamma > 0.6 && solved.gamma - verified.gamma < 1e-6);
});

test("a certificate is tied to a built-in by its statement, never by its name", () => {
  const { name, ...rest } = huangZhangInequality;
  const as = (change) => certificateText({ ...stored, inequality: { ...rest, name, ...change } });
  assert.equal(JSON.parse(verify(as({ name: "mine" }), "--json").stdout).builtIn, "huang-zhang");
  const narrowed = as({ where: "l <= 0.5" });
  const { valid, builtIn } = JSON.parse(verify(narrowed, "--json").stdout);
  assert.deepEqual([valid, builtIn], [true, null]);
  assert.match(verify(narrowed).stdout, /with l <= 0.5:[^]*differs from the built-in huang-zhang/);
});
