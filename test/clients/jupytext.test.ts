import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { canonicalJson, formatIpynb } from "../../lib/tools/notebook/ipynb";
import { parseJupytext } from "../../lib/tools/notebook/jupytext-read";
import { formatJupytext, textualCell } from "../../lib/tools/notebook/jupytext-write";
import { awkwardCells, fence, folderWith, HEADER, markdownOf } from "../tools/site/fixtures";
import { cli, ROOT } from "../helpers";

function tool(name, args, options = {}) {
  assert.ok(process.env.CLIENTS_VENV, "set CLIENTS_VENV to a virtual environment that has jupytext");
  return execFileSync(path.join(process.env.CLIENTS_VENV, "bin", name), args, {
    encoding: "utf8",
    maxBuffer: 1 << 28,
    ...options,
  });
}

/** Evaluates a Python expression in `text` for each of the texts. */
function python(expression, texts) {
  const script = `import json, sys, jupytext, nbformat\nprint(json.dumps([${expression} for text in json.load(sys.stdin)]))`;
  return JSON.parse(tool("python", ["-c", script], { input: JSON.stringify(texts) }));
}

function assertSameCells(texts) {
  python('jupytext.reads(text, "md").cells', texts).forEach((theirs, i) => {
    const ours = parseJupytext(texts[i], "a.md").cells;
    assert.equal(canonicalJson(ours.map(textualCell)), canonicalJson(theirs.map(textualCell)), texts[i]);
  });
}

const { metadata } = parseJupytext(HEADER, "");
const samples: any[] = fc
  .sample(awkwardCells, { seed: 2, numRuns: 300 })
  .map((cells) => ({ file: "a", metadata, cells }));

test("Jupytext reads the bundled notebooks to the same cells as we do", () => {
  const names = fs.readdirSync(path.join(ROOT, "notebooks")).filter((name) => /^\d.*\.md$/.test(name));
  assert.ok(names.length > 0);
  assertSameCells(names.map((name) => fs.readFileSync(path.join(ROOT, "notebooks", name), "utf8")));
});

test("Jupytext reads what we write to the same cells", () => {
  assertSameCells(samples.map((notebook) => formatJupytext(notebook)));
});

test("Jupytext reads Markdown written by hand to the same cells", () => {
  const blocks = [
    ...[
      "text",
      "    indented",
      "",
      "",
      "",
      " ",
      "# Heading",
      "```\nplain\n\n\n```",
      "```ts\nquoted\n```",
      "```{note}\na\n```",
    ],
    ...[
      fence("a"),
      fence("", " .noeval"),
      fence("b", " tags=['x'] on=True"),
      fence("c", ' {"k": 1}'),
      fence("d", ' active="md"'),
    ],
    ...[
      "```python\ne\n```",
      "``` typescript\nf\n```",
      "<!-- #md Title k=1 -->\ng\n<!-- #endmd -->",
      "<!--#raw-->\n<!--#endraw-->",
    ],
  ];
  const headers = fc.constantFrom(
    HEADER,
    HEADER.slice(0, -1),
    HEADER.replace("jupyter", "title: T\njupyter"),
    `<!--\n\n${HEADER}-->\n\n`,
  );
  const texts = fc.tuple(headers, fc.array(fc.constantFrom(...blocks), { maxLength: 8 }));
  assertSameCells(
    fc
      .sample(texts, { seed: 3, numRuns: 600 })
      .map(([header, parts]) => header + parts.map((part) => `${part}\n`).join("")),
  );
});

test("nbformat accepts the JSON that we write", () => {
  assert.deepEqual(
    python("nbformat.validate(json.loads(text))", samples.map(formatIpynb)),
    samples.map(() => null),
  );
});

test("a pair stays in step through Jupytext's own saves, and its figure has a picture", () => {
  const cell = `import { line, plot, show } from "stochastic-rewards/figures";
show(plot({ name: "f", title: "T", alt: "A", x: "x", y: "y" }, line([0, 1], [0, 1])));`;
  const cwd = folderWith({ "a.md": markdownOf("one", fence(cell)) });
  const read = (name) => fs.readFileSync(path.join(cwd, name), "utf8");
  assert.equal(cli(["sync"], { cwd }).status, 0);
  assert.match(read("a.ipynb"), /"image\/png": "iVBOR/);
  assert.equal(cli(["sync"], { cwd }).stdout, "1 pair is in step, with current outputs\n");

  tool("jupytext", ["--set-formats", "ipynb,md", "a.ipynb"], { cwd });
  assert.equal(cli(["sync", "--check"], { cwd }).stderr, "");
  fs.writeFileSync(path.join(cwd, "a.md"), read("a.md").replace("\none\n", "\nedited\n"));
  assert.equal(cli(["sync"], { cwd }).stderr, "");
  assert.match(read("a.ipynb"), /"edited"/);
});
