import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { loadNotebooks } from "../../../lib/tools/site/build";
import { parseOptions } from "../../../lib/tools/notebook/cell-options";
import { canonicalJson, formatIpynb, parseIpynb } from "../../../lib/tools/notebook/ipynb";
import { parseJupytext } from "../../../lib/tools/notebook/jupytext-read";
import { formatJupytext, textualCell } from "../../../lib/tools/notebook/jupytext-write";
import {
  awkwardCells,
  code,
  display,
  fence,
  folderWith,
  HEADER,
  ipynbOf,
  markdownOf,
  PNG,
  prose,
} from "../site/fixtures";

const SAMPLE = markdownOf(
  "# Café\n\n```text\n```typescript\n\n\nnot a cell\n```",
  fence("const a = 1;", ' tags=["solution"] jupyter={"source_hidden": true}'),
  "One.\n\n\nTwo.",
  "<!-- #raw -->\nraw\n<!-- #endraw -->",
  "```bash\nls\n```",
);

test("Markdown splits into prose, code and raw cells, each with its line", () => {
  const { cells, firstLines, metadata } = parseJupytext(SAMPLE, "a.md");
  assert.deepEqual(
    cells.map(({ cell_type, source }) => [cell_type, source]),
    [
      ["markdown", "# Café\n\n```text\n```typescript\n\n\nnot a cell\n```"],
      ["code", "const a = 1;"],
      ["markdown", "One."],
      ["markdown", "Two."],
      ["raw", "raw"],
      ["code", "%%bash\nls"],
    ],
  );
  assert.deepEqual(cells[1].metadata, { tags: ["solution"], jupyter: { source_hidden: true } });
  assert.equal(SAMPLE.split("\n")[firstLines[1] - 1], "const a = 1;");
  assert.equal((metadata.kernelspec as any).name, "stochastic-rewards");
  assert.equal(formatJupytext(parseJupytext(SAMPLE, "a.md"), SAMPLE), SAMPLE);
});

test("options may be pairs, an object or Python literals, and unreadable ones are kept", () => {
  assert.deepEqual(parseOptions(' a="x b=1" c=[1, 2] .class', false), { a: "x b=1", c: [1, 2], ".class": null });
  assert.deepEqual(parseOptions(' {"a": 1}', false), { a: 1 });
  assert.deepEqual(parseOptions(` tags=['it\\'s "so"',] on=True`, false), { tags: [`it's "so"`], on: true });
  assert.deepEqual(parseOptions(" My title a=1", true), { title: "My title", a: 1 });
  assert.deepEqual(parseOptions(" a=[1", false), { incorrectly_encoded_metadata: "a=[1" });
});

test("any cells survive being written as Markdown and as JSON", () => {
  const roundTrip = (cells) => {
    const notebook = { file: "a", metadata: { kernelspec: { language: "typescript" } }, cells };
    for (const back of [parseJupytext(formatJupytext(notebook), "a"), parseIpynb(formatIpynb(notebook), "a")]) {
      assert.equal(canonicalJson(back.cells.map(textualCell)), canonicalJson(cells));
      assert.deepEqual(back.metadata, notebook.metadata);
    }
  };
  fc.assert(fc.property(awkwardCells, roundTrip), { seed: 1, numRuns: 200 });
});

test("a cell that Markdown cannot hold is refused, not mangled", () => {
  const cells: any = [prose("a"), { cell_type: "raw", source: "<!-- #endraw -->", metadata: {} }];
  assert.throws(() => formatJupytext({ file: "a.ipynb", metadata: {}, cells }), /a\.ipynb, cell 2: .* cannot hold/);
});

test("a file reads the same with a BOM, CRLF or UTF-16, and with its sources as lists", () => {
  const json = ipynbOf(parseJupytext(SAMPLE, "a.md").cells);
  const read = (name, bytes) =>
    loadNotebooks([path.join(folderWith({ [name]: bytes }), name)])[0].cells.map(textualCell);
  const expected = read("a.md", SAMPLE);
  for (const [name, text] of [
    ["a.md", SAMPLE],
    ["a.ipynb", json],
    ["A.IPYNB", formatIpynb(parseIpynb(json, ""))],
  ]) {
    const windows = `\uFEFF${text.replaceAll("\n", "\r\n").replaceAll("\\n", "\\r\\n")}`;
    for (const bytes of [text, windows, Buffer.from(windows, "utf16le")]) assert.deepEqual(read(name, bytes), expected);
  }
});

test("a file in a legacy code page is refused with its line, not guessed at", () => {
  // In GBK these two bytes are Γ, and in Windows-1252 they are ¦£.
  const folder = folderWith({ "a.md": Buffer.from("# Title\n\n\xa6\xa3\n", "latin1") });
  assert.throws(() => loadNotebooks([path.join(folder, "a.md")]), /a\.md:3: this is not UTF-8/);
});

test("JSON keeps unknown keys, attachments and outputs, and gives stable, distinct ids", () => {
  const outputs = [display({ "text/plain": "a\nb", "application/json": ["x", "y"] })];
  const cells = [
    prose("a", {
      id: "mine",
      attachments: { "p.png": { "image/png": PNG } },
      metadata: JSON.parse('{"__proto__": 1}'),
    }),
    code("same", { outputs, execution_count: 3, extra: true }),
    code("same", { id: "mine", execution_count: null }),
  ];
  const text = formatIpynb(parseIpynb(ipynbOf(cells, { unknown: { a: [] } }), "a"));
  const back = parseIpynb(text, "a");
  assert.deepEqual(
    back.cells.map((cell) => ({ ...cell, id: 0 })),
    cells.map((cell) => ({ ...cell, id: 0 })),
  );
  assert.deepEqual(back.metadata, { unknown: { a: [] } });
  assert.equal(back.cells[0].id, "mine");
  assert.equal(new Set(back.cells.map(({ id }) => id)).size, 3);
  assert.equal(formatIpynb(back), text);
});

test("a broken file is refused with its place", () => {
  const refused = (parse, text, message) => assert.throws(() => parse(text, "f"), { name: "InputError", message });
  refused(parseJupytext, `${HEADER}\`\`\`typescript\nconst a`, /^f:9: this cell is never closed/);
  refused(parseJupytext, "<!-- #region -->\n", /^f:1: .*#endregion/);
  refused(parseJupytext, "---\njupyter:\n  a: [\n---\n", /^f: the header is not valid YAML/);
  refused(parseJupytext, HEADER.slice(0, 40), /^f:1: the header is never closed/);
  refused(parseIpynb, ipynbOf([prose("a")]).slice(0, -20), /^f:\d+: .*cut off/);
  refused(parseIpynb, "[]", /no "nbformat"/);
  refused(parseIpynb, '{"nbformat": 5}', /nbformat 5/);
  refused(parseIpynb, ipynbOf([prose("a"), prose(7)]), /^f, cell 2, source: expected text/);
});
