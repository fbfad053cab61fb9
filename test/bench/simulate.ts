import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { instanceToJson, randomGraph, range, simulate, zGraph } from "../../dist";
import { writeWhole } from "../../dist/tools/write-whole";
import { BINARY, scratch } from "../helpers";
import { timed, type Row } from "./row";

const folder = scratch();
const sparse = (edges) => randomGraph({ offline: edges / 10, degree: 10, p: 0.5, seed: "bench" });

/** The two sides take turns, so that a busy spell of the machine falls on both, and each keeps its best time. */
function bestOfThree(ours, theirs) {
  const turns = range(3).map(() => [ours(), theirs()]);
  return [0, 1].map((side) => turns.map((turn) => turn[side]).sort((a, b) => a.seconds - b.seconds)[0]);
}

/** CPU seconds per run, the preparation of the fast path included. */
function inProcess(instance, runs) {
  const began = process.cpuUsage();
  const result = simulate(instance, { runs });
  const { user, system } = process.cpuUsage(began);
  return { ...result, seconds: (user + system) / 1e6 / runs };
}

/** CPU seconds per run of balance.cpp, which leaves out its reading of the graph. */
function native({ weights, counts, start, neighbour, probability }, runs, method) {
  const [program, file] = ["balance", "graph.bin"].map((name) => path.join(folder, name));
  if (!fs.existsSync(program)) timed("g++", ["-O2", "-o", program, path.join(__dirname, "balance.cpp")]);
  const header = [Uint32Array.of(weights.length, counts.length, neighbour.length), probability.slice(0, 1)];
  const arrays = [...header, Uint32Array.from(counts), start, neighbour];
  fs.writeFileSync(file, Buffer.concat(arrays.map((array) => Buffer.from(array.buffer))));
  const [mean, standardError, seconds] = timed(program, [file, String(runs), method])
    .stdout.split(" ")
    .map(Number);
  return { mean, standardError, seconds };
}

function againstNative(instance, runs, nativeRuns, method) {
  const [ours, theirs] = bestOfThree(
    () => inProcess(instance, runs),
    () => native(instance, nativeRuns, method),
  );
  const allowed = 4 * Math.hypot(ours.standardError, theirs.standardError);
  assert.ok(Math.abs(ours.mean - theirs.mean) <= allowed, `the means ${ours.mean} and ${theirs.mean} disagree`);
  const [mine, other] = [ours, theirs].map(
    ({ mean, standardError }) => `${mean.toFixed(1)} ± ${standardError.toFixed(1)}`,
  );
  return { ours: ours.seconds, theirs: theirs.seconds, note: `CPU time a run, with means ${mine} and ${other}` };
}

export function zGraphRows(): Row[] {
  const instance = zGraph(1000, 342, 0.001);
  const work = "Balance, Z-graph, n = 1000, p = 0.001";
  return [
    { work, baseline: "g++ -O2", ...againstNative(instance, 5000, 20, "scan"), target: { faster: 100 } },
    { work, baseline: "g++ -O2 with a heap per batch", ...againstNative(instance, 5000, 100, "heap") },
  ];
}

export function sparseRows(): Row[] {
  const work = "Balance, random graph, a million edges, no batches";
  return [{ work, baseline: "g++ -O2", ...againstNative(sparse(1e6), 400, 400, "scan"), target: { within: 1.5 } }];
}

/** The whole process of the real command, with its peak memory. */
function command(...args) {
  const hook = path.join(folder, "peak.js");
  const report = 'process.on("exit", () => console.error(process.resourceUsage().maxRSS * 1024))';
  fs.writeFileSync(hook, `if (require("node:worker_threads").isMainThread) ${report};`);
  const result = timed(process.execPath, ["--require", hook, BINARY, "simulate", ...args, "--json"]);
  return { ...result, peak: Number(result.stderr) };
}

export function threadRows(): Row[] {
  const file = path.join(folder, "z.json");
  writeWhole(file, instanceToJson(zGraph(1000, 342, 0.001)));
  const run = (threads) => () => command(file, "--runs", "50000", "--threads", threads);
  const [two, one] = bestOfThree(run("2"), run("1"));
  assert.equal(two.stdout, one.stdout);
  const times = { ours: two.seconds, theirs: one.seconds };
  return [{ work: "--threads 2", baseline: "one thread", ...times, target: { faster: 1.7 }, note: "identical output" }];
}

function* csvPieces({ counts, start, neighbour, probability }) {
  let piece = "online,offline,probability\n";
  for (let v = 0; v < counts.length; v++) {
    for (let e = start[v]; e < start[v + 1]; e++) piece += `v${v},u${neighbour[e]},${probability[e]}\n`;
    if (v % 1000 !== 0) continue;
    yield piece;
    piece = "";
  }
  yield piece;
}

export function scaleRows(): Row[] {
  const runOn = (edges) => {
    const file = path.join(folder, `${edges}.csv`);
    writeWhole(file, csvPieces(sparse(edges)));
    return () => command(file, "--runs", "100");
  };
  const [large, small] = bestOfThree(runOn(1e7), runOn(1e6));
  const [mean, tenth] = [large, small].map(({ stdout }) => JSON.parse(stdout).mean);
  assert.ok(Math.abs(mean / tenth / 10 - 1) < 0.01, `ten times the graph earns ${mean / tenth} times as much`);
  const measured = { ours: large.seconds, theirs: small.seconds, memory: { peak: large.peak, limit: 1.5e9 } };
  return [
    { work: "reading and simulating ten million edges", baseline: "one million", ...measured, target: { within: 12 } },
  ];
}
