import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { exactReward, poolEstimates, simulate, simulateDifference } from "../../../lib/algorithms/simulate";
import { randomGraph, zGraph } from "../../../lib/model/families";
import { instanceToJson } from "../../../lib/files/write";
import { assertClose } from "../../../lib/numerics/checks";
import { mixed } from "../../algorithms/instances";
import { reportText, type Report } from "../../../lib/tools/cli/simulation/report";
import { BINARY, cli, scratch } from "../../helpers";

const folder = scratch();
function write(name, text) {
  fs.writeFileSync(path.join(folder, name), text);
  return path.join(folder, name);
}
const z = zGraph(4, 2, 0.25);
const [Z, MIXED] = [write("z.json", instanceToJson(z)), write("mixed.json", instanceToJson(mixed))];

function json(...args) {
  const { status, stdout, stderr } = cli(["simulate", ...args, "--json"]);
  assert.equal(status, 0, stderr);
  return JSON.parse(stdout);
}

test("the command gives the library's estimate, with OPT and the ratio", () => {
  const report = json(Z, "--runs", "500", "--seed", "7");
  const { mean, standardError } = simulate(z, { runs: 500, seed: 7 });
  assert.deepEqual([report.mean, report.standardError, report.benchmark], [mean, standardError, "matchingLp"]);
  assertClose(report.opt, 4);
  assertClose(report.ratio, mean / 4);
  assert.deepEqual(report.optBracket, { lower: report.opt, upper: report.opt });
  assert.deepEqual(report.ratioBracket, { lower: report.ratio, upper: report.ratio });
});

test("where OPT is out of reach, it and the ratio are intervals", () => {
  const graph = randomGraph({ offline: 1000, online: 3000, degree: 7, minP: 0.01, p: 0.3, maxWeight: 9, seed: 1 });
  const args = [write("large.json", instanceToJson(graph)), "--runs", "20", "--algorithm", "balance,greedy"];
  const { opt, optReason, optBracket, ratio, ratioStandardError, ratioBracket, results } = json(...args);
  const { lower, upper } = optBracket;
  assert.deepEqual([opt, ratio, ratioStandardError, ratioBracket], [null, null, null, results[0].ratioBracket]);
  assert.match(optReason, /21,000 edges are over the limit/);
  assert.ok(lower < upper && upper < 1.005 * lower);
  for (const { mean, ratioBracket } of results)
    assert.deepEqual(ratioBracket, { lower: mean / upper, upper: mean / lower });
  const { stdout } = cli(["simulate", ...args]);
  assert.ok(stdout.includes(`is proved to lie from ${lower} to ${upper}.`), stdout);
  const [, from, to] = /^balance .* (0\.\d+) to (0\.\d+) ± /m.exec(stdout).map(Number);
  assertClose(from, ratioBracket.lower, 1e-4);
  assertClose(to, ratioBracket.upper, 1e-4);
  const noisy = { ...results[0], standardError: lower };
  assert.match(
    reportText({ opt, optBracket, results: [noisy], runs: null } as Report),
    /^balance .* {3}0\.\d ± 1\.0$/m,
  );
});

test("every algorithm gives the same bits on any number of threads, with paired differences", () => {
  const [one, three] = ["1", "3"].map((threads) =>
    json(MIXED, "--algorithm", "all", "--runs", "1000", "--threads", threads),
  );
  assert.deepEqual(three, one);
  assert.equal(one.results.length, 7);
  const { mean, standardError, variance } = simulateDifference(mixed, "greedy", "balance", { runs: 1000 });
  assert.deepEqual(one.results[1].difference, { mean, standardError, variance });
});

test("ranges of runs pool to the whole, a single run among them", () => {
  const parts = [
    ["0", "99"],
    ["99", "1"],
  ].map(([first, runs]) => json(MIXED, "--first-run", first, "--runs", runs, "--no-opt"));
  assert.deepEqual([parts[1].standardError, parts[1].opt, parts[1].ratio], [null, null, null]);
  assert.deepEqual([parts[1].optBracket, parts[1].ratioBracket], [null, null]);
  const [pooled, whole] = [poolEstimates(parts), simulate(mixed, { runs: 100 })];
  assertClose(pooled.mean, whole.mean, 1e-12);
  assertClose(pooled.standardError, whole.standardError, 1e-12);
});

test("--exact prints a table of true values, for a file on standard input", () => {
  const { stdout } = cli(["simulate", "-", "--exact", "--algorithm", "balance,ranking"], { input: instanceToJson(z) });
  assert.match(stdout, new RegExp(`^ranking +${Number(exactReward(z, "ranking").toPrecision(10))} `, "m"));
  assert.match(stdout, /OPT = 4, the matching LP/);
});

test("a user's TypeScript module runs beside a built-in, and what it prints stays out of the JSON", () => {
  const mine = write(
    "mine.ts",
    `import { bestBy, type Arrival } from "stochastic-rewards";
     console.log("loaded");
     export default ({ available }: Arrival) => bestBy(available, (u) => -u.load);`,
  );
  assert.deepEqual(json(Z, "--algorithm", "balance", "--algorithm", mine).results[1].difference.variance, 0);
});

test("bad input is refused in one line, with exit 2", () => {
  const huge = write("huge.csv", "online,offline,probability,count\nv,u,1e-12,1e12\n");
  const refusals: [string[], RegExp][] = [
    [[Z, "--algorithm", "best"], /must be balance, greedy/],
    [[Z, "--runs", "0"], /runs must be an integer from 1/],
    [[Z, "--threads", "0"], /threads must be an integer from 1/],
    [[write("wide.json", instanceToJson(zGraph(100, 34, 0.5))), "--exact"], /limited to 16 offline vertices/],
    [[huge, "--algorithm", write("first.js", "module.exports = (a) => a.available[0];")], /limited to 1,000,000,000/],
    [[Z, "--algorithm", write("throws.js", "\nmodule.exports = (a) => a.future.length;")], /throws\.js:2: Cannot read/],
    [
      [
        Z,
        "--exact",
        "--algorithm",
        write("coin.js", "module.exports = (a) => a.available[Math.round(Math.random())];"),
      ],
      /coin\.js:1: Math.random follows no seed/,
    ],
    [[Z, "--algorithm", write("number.js", "module.exports = 3;")], /must export a function/],
    [[Z, "--algorithm", write("exits.js", "module.exports = () => process.exit();")], /ended its thread/],
  ];
  for (const [args, message] of refusals) {
    const { status, stdout, stderr } = cli(["simulate", ...args]);
    assert.deepEqual([status, stdout, stderr.trim().split("\n").length], [2, "", 1], stderr);
    assert.match(stderr, message);
  }
});

test("Ctrl-C stops even a run that never ends, and reports the runs before it", async () => {
  const stalls = write(
    "stalls.js",
    `let runs = 0;
     module.exports = ({ available, memory }) => {
       if (memory.size === 0 && ++runs > 20) for (require("node:fs").writeSync(2, "stalled\\n"); ; );
       memory.set("begun", 1);
       return available[0];
     };`,
  );
  const child = spawn(process.execPath, [BINARY, "simulate", Z, "--algorithm", stalls, "--json"]);
  let stdout = "";
  child.stdout.on("data", (text) => (stdout += text));
  await once(child.stderr, "data");
  child.kill("SIGINT");
  assert.deepEqual(await once(child, "close"), [130, null]);
  const { runs, interrupted, mean } = JSON.parse(stdout);
  assert.deepEqual([runs, interrupted, mean], [20, true, simulate(z, { algorithm: "greedy", runs: 20 }).mean]);
});
