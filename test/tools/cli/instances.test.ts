import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { randomGraph, triangularGraph, zGraph } from "../../../lib/model/families";
import { parseInstance } from "../../../lib/files/read";
import { cli, scratch } from "../../helpers";

const generate = (line) => cli(["generate", ...line.split(" ")]);

test("generate prints each family, and says when a batch is more than a unit", () => {
  assert.deepEqual(
    parseInstance(generate("zgraph --p 1/8 --max-weight 2").stdout),
    zGraph(100, 34, 0.125, { maxWeight: 2, seed: 1 }),
  );
  const triangular = generate("triangular --n 3 --p 0.3 --min-p 10% --seed 4");
  assert.deepEqual(parseInstance(triangular.stdout), triangularGraph(3, 0.3, { minP: 0.1, seed: 4 }));
  assert.match(triangular.stderr, /a batch has 4 arrivals/);
  assert.deepEqual(
    parseInstance(
      generate("random --n 5 --online 7 --degree 2 --count 3 --p 50% --min-p 0.1 --max-weight 2 --seed 9").stdout,
    ),
    randomGraph({ offline: 5, online: 7, degree: 2, count: 3, p: 0.5, minP: 0.1, maxWeight: 2, seed: 9 }),
  );
  const hard = cli(["bound", "-", "--json"], { input: generate("block-atom --n 12 --p 0.1").stdout });
  assert.equal(JSON.parse(hard.stdout).matchingLp, 12);
});

test("a refused generate leaves its output file as it was", () => {
  const file = path.join(scratch(), "z.json");
  assert.equal(cli(["generate", "zgraph", "--n", "4", "--k", "1", "--out", file]).stdout, "");
  const refused = cli(["generate", "triangular", "--n", "1e6", "--out", file]);
  assert.deepEqual(
    [refused.status, refused.stderr],
    [2, "error: 500,000,500,000 edges are over the limit of 40,000,000\n"],
  );
  assert.deepEqual(parseInstance(fs.readFileSync(file, "utf8")), zGraph(4, 1, 0.01));
});

test("the flags in a refusal read the file", () => {
  const input = "userId,movieId,rating,timestamp\n1,7,4.0,9649\n2,8,1.0,9650\n1,7,2.0,9651\n";
  const flags = /--columns.*?(?=, or)/.exec(cli(["bound", "-"], { input }).stderr)[0].split(" ");
  assert.equal(JSON.parse(cli(["bound", "-", "--json", ...flags], { input }).stdout).matchingLp, 1.25);
});

test("bound reads standard input, with notes on stderr and one JSON value on stdout", () => {
  const input = "My graph\nonline,offline\nv1,a\nv2,b\nv3,a\nv3,b\n";
  const { stdout, stderr } = cli(["bound", "-", "--p", "2/3", "--json"], { input });
  const [five, best] = [5 / 3, 46 / 27].map((value) => Number(value.toPrecision(12)));
  assert.deepEqual(JSON.parse(stdout), {
    matchingLp: 2,
    matchingLpBracket: { lower: 2, upper: 2 },
    configurationLp: five,
    configurationLpBracket: { lower: five, upper: five },
    stochasticOptimum: best,
    reasons: {},
  });
  assert.equal(stderr, "note: stdin:1: ignored a line above the header\n");
  const refused = cli(["bound", "-"], { input });
  assert.deepEqual([refused.status, refused.stdout], [2, ""]);
  assert.match(refused.stderr, /^error: stdin:3: this edge has no probability[^\n]*\n$/);
  assert.match(
    cli(["bound", "-"], { input: generate("zgraph").stdout }).stdout,
    /\(OPT\) +100\n[^]*optimum +out of reach: /,
  );
});
