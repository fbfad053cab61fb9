import assert from "node:assert/strict";
import { test } from "node:test";
import { instanceToJson } from "../../../lib/files/write";
import { randomGraph, zGraph } from "../../../lib/model/families";
import { cli } from "../../helpers";

const bound = (instance, ...flags) => cli(["bound", "-", ...flags], { input: instanceToJson(instance) });

test("a known OPT is both ends of its bracket", () => {
  const { matchingLp, matchingLpBracket } = JSON.parse(bound(zGraph(4, 2, 0.25), "--json").stdout);
  assert.deepEqual([matchingLp, matchingLpBracket], [4, { lower: 4, upper: 4 }]);
});

test("past the limit of HiGHS the command prints a bracket, and why it has no value", () => {
  const graph = randomGraph({ offline: 2000, online: 12_000, degree: 9, minP: 0.01, p: 0.3, maxWeight: 9, seed: 1 });
  const { status, stdout } = bound(graph);
  const [, lower, upper] = /^matching LP \(OPT\) +from (\S+) to (\S+): .*108,000 edges/.exec(stdout).map(Number);
  assert.equal(status, 0);
  assert.ok(lower < upper && upper < 1.001 * lower, stdout);
});
