// What keeps the cells of the bundled notebooks fit to be read and changed. NOTEBOOK=04 picks one notebook.
import assert from "node:assert/strict";
import { test } from "node:test";
import { NOTEBOOKS, parametersOf } from "./support";

for (const notebook of NOTEBOOKS) {
  const { name, code, prose } = notebook;

  test(`${name} has its parameters near the top, each within its range`, () => {
    for (const { key, value, low, high } of parametersOf(notebook)) {
      assert.ok(low < high && low <= value && value <= high, key);
    }
    assert.ok(code.findIndex(({ tags }) => tags.includes("parameters")) <= 2);
  });

  test(`${name} fits 88 columns`, () => {
    const long = code.flatMap(({ source }) => source.split("\n")).filter((line) => [...line].length > 88);
    assert.deepEqual(long, []);
  });

  test(`${name} draws before it checks, so a failed check costs no figure`, () => {
    const early = code.filter(({ source }) => /\bassert[A-Z]\w*\([^]*\bshow\(/.test(source));
    assert.deepEqual(early, []);
  });

  test(`${name} says of each check what it compares`, () => {
    const bare = code.flatMap(({ source }) => source.match(/\bassert(Close|Consistent)\([^;"`]*\);/g) ?? []);
    assert.deepEqual(bare, []);
  });

  test(`${name} links to notebooks, which Jupyter opens, and not to their Markdown`, () => {
    assert.deepEqual(prose.join("\n").match(/\]\(\d[^)]*\.md[^)]*\)/g), null);
  });
}
