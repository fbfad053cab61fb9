import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { writeWhole } from "../../lib/tools/write-whole";
import { scratch } from "../helpers";

test("a failure halfway leaves the old file, and nothing else", () => {
  const folder = scratch();
  const file = path.join(folder, "out.txt");
  writeWhole(file, ["o", "ld"]);
  function* broken() {
    yield "new";
    throw new Error("halfway");
  }
  assert.throws(() => writeWhole(file, broken()), /halfway/);
  assert.deepEqual([fs.readFileSync(file, "utf8"), fs.readdirSync(folder)], ["old", ["out.txt"]]);
});

test("a place that cannot be written is named", () => {
  assert.throws(() => writeWhole(path.join(scratch(), "no", "out.txt"), ""), /cannot write .*out\.txt: ENOENT/);
  assert.throws(() => writeWhole(scratch(), ""), /not a regular file/);
});
