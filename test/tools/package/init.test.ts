import assert from "node:assert/strict";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { test } from "node:test";
import { cli, ROOT, scratch } from "../../helpers";

const notebooksIn = (folder) => fs.readdirSync(folder).filter((file) => /\.(md|ipynb)$/.test(file));

test("init copies every notebook to where the package can be imported", () => {
  const folder = path.join(scratch(), "new", "mes cahiers");
  assert.equal(cli(["init", folder]).status, 0);
  assert.deepEqual(notebooksIn(folder), notebooksIn(path.join(ROOT, "notebooks")));
  for (const name of ["stochastic-rewards/figures", "javascript-lp-solver", "seedrandom"]) {
    assert.equal(createRequire(path.join(folder, "cell.js")).resolve(name), require.resolve(name));
  }
});

test("init overwrites nothing, and gives an edited notebook no twin", () => {
  const folder = scratch();
  fs.writeFileSync(path.join(folder, "04-z-graph.md"), "mine");
  const { status, stdout } = cli(["init", folder]);
  assert.equal(status, 0);
  assert.match(stdout, /Left as they were: 04-z-graph\.md\./);
  assert.equal(fs.readFileSync(path.join(folder, "04-z-graph.md"), "utf8"), "mine");
  assert.ok(!notebooksIn(folder).includes("04-z-graph.ipynb") && notebooksIn(folder).includes("index.md"));
  assert.match(cli(["init", folder]).stdout, /Copied 0 files/);
});

test("init refuses a file", () => {
  const file = path.join(scratch(), "file");
  fs.writeFileSync(file, "mine");
  const { status, stderr } = cli(["init", file]);
  assert.deepEqual([status, stderr], [2, `error: cannot copy the notebooks to ${file}: it is not a folder\n`]);
});
