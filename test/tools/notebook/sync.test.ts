import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { loadNotebooks } from "../../../lib/tools/site/build";
import { difference } from "../../../lib/tools/notebook/compare";
import { checkPairs, syncPairs } from "../../../lib/tools/notebook/sync";
import { cli } from "../../helpers";
import { fence, folderWith, ipynbOf, markdownOf, PNG, prose, snapshot } from "../site/fixtures";

/** A pair in a new folder. Without code cells it needs no kernel. */
function pair(files) {
  const folder = folderWith(files);
  const options = { timeout: 60, signal: new AbortController().signal, progress() {}, report() {}, warn() {} };
  const read = (side) => fs.readFileSync(path.join(folder, `a.${side}`), "utf8");
  return {
    folder,
    read,
    json: () => JSON.parse(read("ipynb")),
    edit: (side, from, to) => fs.writeFileSync(path.join(folder, `a.${side}`), read(side).replace(from, to)),
    sync: (keep?) => syncPairs([folder], { ...options, keep }),
    check: () => checkPairs([folder], options),
  };
}

test("an edit on either side reaches the other, and the book reads the edited side", async () => {
  const { folder, read, edit, sync, check } = pair({ "a.md": markdownOf("one two") });
  await assert.rejects(check, /a\.ipynb is missing/);
  await sync();
  for (const [side, other, word] of [
    ["md", "ipynb", "one"],
    ["ipynb", "md", "two"],
  ]) {
    edit(side, word, word.toUpperCase());
    await assert.rejects(check, new RegExp(`a\\.${side} has edits`));
    assert.ok(loadNotebooks([folder])[0].cells[0].source.includes(word.toUpperCase()));
    await sync();
    assert.ok(read(other).includes(word.toUpperCase()));
    await check();
  }
  assert.equal(read("md"), markdownOf("ONE TWO"));
  edit("ipynb", '"name": "stochastic-rewards"', '"name": "tslab"');
  await sync();
  assert.match(read("md"), /name: tslab/);
});

test("if both sides changed nothing is written, until one is chosen", async () => {
  const { folder, read, edit, sync } = pair({ "a.md": markdownOf("one two") });
  await sync();
  edit("md", "one", "ONE");
  edit("ipynb", "two", "TWO");
  fs.writeFileSync(path.join(folder, "0.md"), markdownOf("another"));
  const before = snapshot(folder);
  const { status, stderr } = cli(["sync"], { cwd: folder });
  assert.match(stderr, /a\.md and a\.ipynb have both changed/);
  assert.equal(status, 1);
  assert.deepEqual(snapshot(folder), before);
  assert.throws(() => loadNotebooks([folder]), /both changed/);
  await sync("ipynb");
  assert.equal(read("md"), markdownOf("one TWO"));
  await assert.rejects(pair({ "a.md": "one\n", "a.ipynb": ipynbOf([prose("two")]) }).sync(), /both changed/);
});

test("an emptied file is refused, not carried across", async () => {
  const { edit, sync } = pair({ "a.md": markdownOf("one") });
  await sync();
  edit("md", /.*/s, "");
  await assert.rejects(sync(), /a\.md is empty/);
});

test("ids, attachments and metadata outlive edits of the Markdown", async () => {
  const pasted = (id, words) =>
    prose(`${words} ![](attachment:image.png)`, {
      id,
      attachments: { "image.png": { "image/png": id } },
      metadata: { collapsed: true, mine: 1 },
    });
  const cells = [
    { ...prose("---\ntitle: T\n---"), cell_type: "raw" },
    pasted("cat", "a cat sat"),
    pasted("dog", "the dog ran"),
  ];
  const { json, edit, sync } = pair({ "a.ipynb": ipynbOf(cells, { widgets: { state: 1 } }) });
  await sync();
  const before = json();
  edit("md", "<!-- #region", "New.\n\n<!-- #region");
  edit("md", /sat|ran/g, "slept");
  await sync();
  const after = json();
  assert.deepEqual(after.cells[1].source, ["New."]);
  assert.equal(JSON.stringify(after.cells.toSpliced(1, 1)), JSON.stringify(before.cells).replace(/sat|ran/g, "slept"));
  assert.deepEqual(after.metadata.widgets, { state: 1 });
});

test("a record of version 1 still tells which side changed, and a newer one is refused", async () => {
  const stamp = {
    format: "stochastic-rewards-sync",
    version: 1,
    header: [],
    hash: "82acabd8d50971fdb1c723c5d1fabb11d49c3fab84982e4bde937ad09254ce3b",
  };
  const files = (version) => ({
    "a.md": "new\n",
    "a.ipynb": ipynbOf([prose("old")], { stochastic_rewards: { ...stamp, version } }),
  });
  const { sync, json } = pair(files(1));
  await sync();
  assert.deepEqual(json().cells[0].source, ["new"]);
  await assert.rejects(pair(files(2)).sync(), /newer version/);
});

test("outputs are stored, kept while they agree, and checked", () => {
  const cell = `import { line, plot, show } from "stochastic-rewards/figures";
show(plot({ name: "f", title: "T", alt: "A", x: "x", y: "y" }, line([0, 1], [0, 1])));
console.log(Number(process.env.RESULT));`;
  const { folder, edit, read } = pair({ "a.md": markdownOf(fence(cell)) });
  const run = (RESULT, ...flags) =>
    cli(["sync", ...flags], { cwd: folder, env: { ...process.env, RESULT, CHROMIUM_PATH: "none" } });
  const first = run("0.25");
  assert.match(first.stderr, /warning: figures in a\.md have no static image: .*Install Chromium/);
  assert.deepEqual([first.status, first.stdout], [0, "wrote a.ipynb\n1 pair is in step, with current outputs\n"]);

  edit("ipynb", '"text/html"', `"image/png": "${PNG}", "text/html"`);
  assert.equal(run("0.2500000000001").stderr, "");
  assert.ok(read("ipynb").includes(`base64,${PNG}`), "the picture is kept, with no browser");

  const before = snapshot(folder);
  const stale = run("0.2501", "--check");
  assert.match(
    stale.stderr,
    /a\.ipynb, cell 1: stale output: "0\.25\d*\\n" is stored, but the code gives "0\.2501\\n"/,
  );
  assert.equal(stale.status, 1);
  assert.deepEqual(snapshot(folder), before);
});

test("after an edit the output is the code's, however little it moved", () => {
  const { folder, edit, json } = pair({ "a.md": markdownOf(fence("console.log(0.5761015882)")) });
  cli(["sync", folder]);
  edit("md", "882", "883");
  cli(["sync", folder]);
  assert.deepEqual(json().cells[0].outputs[0].text, ["0.5761015883\n"]);
});

test("numbers may differ by rounding, and nothing else may differ", () => {
  const same = [
    [0.1 + 0.2, 0.3],
    ["x = 0.30000000000000004.", "x = 0.3."],
    ["off by 2.2 × 10⁻¹⁶", "off by 0"],
    ["1 \\times 10^{-12}", "-3e-13"],
  ];
  for (const [a, b] of same) assert.equal(difference({ a: [a] }, { a: [b] }), undefined);
  const different = [
    [0.580339, 0.58034],
    ["0.58 holds", "0.58 fails"],
    ["1 2", "1"],
    [[1], [1, 2]],
    [{ a: 1 }, {}],
    [1, "1"],
    [null, 0],
    ["1e999", "1"],
  ];
  for (const [a, b] of different) assert.ok(difference(a, b) && difference(b, a), JSON.stringify([a, b]));
});

test("the cells of another Markdown are refused by name, and not passed over as prose", () => {
  const myst = "---\nkernelspec:\n  name: tslab\n---\n\ntext\n\n```{code-cell} typescript\n1\n```\n";
  const cwd = folderWith({ "a.md": myst, "other/b.md": markdownOf("```{typescript}\n1\n```") });
  for (const args of [["book", "a.md"], ["book"], ["sync", "--check"]]) {
    const { status, stderr } = cli(args, { cwd });
    assert.match(stderr, /^error: a\.md:8: this is a cell of MyST Markdown.*jupytext --to md:markdown/);
    assert.equal(status, 2);
  }
  assert.throws(() => loadNotebooks([path.join(cwd, "other")]), /b\.md:9: this is a cell of Quarto/);
  const quoted = folderWith({ "a.md": markdownOf("````text\n```{code-cell}\n```\n````") });
  assert.equal(loadNotebooks([quoted])[0].cells.length, 1);
});

test("an error that version 1.0.0 stored as text is current, until its message changes", async () => {
  const cell = fence("console.log(1);\nthrow new RangeError('meant');", ' tags=["raises-exception"]');
  const { folder, json, edit } = pair({ "a.md": markdownOf(cell) });
  const sync = (...flags) => cli(["sync", ...flags], { cwd: folder }).stderr;
  assert.equal(sync(), "");
  const stored = json();
  assert.equal(stored.cells[0].outputs[1].ename, "RangeError");
  stored.cells[0].outputs[1] = { output_type: "stream", name: "stderr", text: ["RangeError: meant\n"] };
  fs.writeFileSync(path.join(folder, "a.ipynb"), JSON.stringify(stored));
  assert.equal(sync("--check"), "");
  edit("ipynb", "RangeError: meant", "RangeError: other");
  assert.match(sync("--check"), /stale output/);
});
