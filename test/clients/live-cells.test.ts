// What a cell of a user's own notebook can do in the page, and what it is told when it goes wrong.
import assert from "node:assert/strict";
import path from "node:path";
import { after, before, test } from "node:test";
import { linkPackage } from "../../lib/tools/package/link";
import { launchChromium } from "../../lib/tools/site/export/chromium";
import { cli } from "../helpers";
import { fence, folderWith, markdownOf, PNG } from "../tools/site/fixtures";
import { builtAndLive, cellAt, press, run, runAll, settled, write } from "./live";
import { open } from "./page-faults";

const IMPORTS = `import * as tslab from "tslab";
import seedrandom from "seedrandom";
import { type Instance, Lp, solveLp, sum as total, zGraph } from "stochastic-rewards";
import { line, md, plot, say, show, showSource, table } from "stochastic-rewards/figures";`;
const CELLS = [
  IMPORTS,
  "const p = 1;\nlet count = 0;\nconst step = () => ++count;\nconst { name, length = 2 } = { name: 'n' } as any;",
  "const latest = () => p;\nfunction shadowed(p: number) { return { p, count: count }; }\nstep();\n[p, count, name, length]",
  "const p = 2;\nconst window = 3, self = 4;\n[latest(), shadowed(5), window + self, total([1, 2])]",
  "enum Side { Left, Right }\nclass Box<T> { constructor(readonly item: T) {} }\ninterface I { a: 1 }\nconst e = 1;",
  "console.log('%d and', e, new Box(Side.Right), new Map([[1n, 'a']]));\nconsole.error('odd');\nnull",
  "const lp: Lp = { sense: 'max', variables: [{ objective: 2, upper: 3 }], rows: [] };\n(await solveLp(lp)).value",
  `const model = { optimize: "v", opType: "max", constraints: { c: { max: 4 } }, variables: { x: { v: 3, c: 2 } } };
[require("javascript-lp-solver").Solve(model).result, seedrandom("a")()]`,
  "/** @module twice */\nexport const twice = (x: number) => 2 * x;\nexport default 7;",
  'import seven, { twice } from "./twice";\ntwice(seven)',
  `const progress = tslab.newDisplay();
progress.text("begun");
tslab.display.html("<b onclick='x'>bold</b><script>document.title = 'lost'</script>");
tslab.display.svg('<svg xmlns="http://www.w3.org/2000/svg"><text>é</text></svg>');
tslab.display.png(Uint8Array.from(${JSON.stringify([...Buffer.from(PNG, "base64")])}));
progress.text("ended");`,
  "say`$\\E ${p}$, [Figure](#figure-f), [Figure](other.md#figure-g), [on](other.md) ${'<img src=x>'}`;\ntable([{ a: md`$x$` }]);\nshowSource(zGraph);",
  "say`$$b \\label{second}$$ and \\eqref{first}, \\eqref{second}`;",
  'show(plot({ name: "f", title: "T", alt: "A", x: "x", y: "y" }, line([0, 1], [0, p])));',
];
const cwd = folderWith({
  "like tslab é.md": markdownOf(
    "# Alike\n\n$\\newcommand{\\E}{\\mathbb{E}}$ $$a \\label{first}$$",
    ...CELLS.map((cell) => fence(cell)),
    fence("throw new Error('never');", ' tags=["skip-execution"]'),
  ),
  "other.md": markdownOf(
    "# Other",
    fence(`${IMPORTS}\nimport fs from "fs";\nconst half = (x: any) =>\n  x.size / 2;`),
    fence('show(plot({ name: "g", title: "T", alt: "A" }, line([0], [0])));'),
    fence("fs.existsSync('.')"),
    fence("JSON.parse('');", ' tags=["raises-exception"]'),
    fence("'last'"),
  ),
  "one.md": markdownOf("# One", fence("const half = (x: any) =>\n  x.size / 2;"), fence("1")),
});

let browser;
before(async () => {
  linkPackage(cwd);
  assert.equal(cli(["book"], { cwd }).stderr, "");
  browser = await launchChromium();
});
after(() => browser?.close());

function onPage(name, title, work) {
  test(title, async () => {
    const { page, faults } = await open(browser, path.join(cwd, "_build", `${name}.html`));
    await work(page, cellAt(page, 1));
    assert.deepEqual(faults, []);
    await page.close();
  });
}

onPage("like tslab é", "names, modules, displays and printing are as under tslab, each time", async (page) => {
  for (const round of [1, 2]) {
    const { built, status, live } = await builtAndLive(page);
    assert.deepEqual([round, status, live], [round, "Done.", built]);
    assert.equal(built.flat().length, 16);
  }
});

onPage("other", "a cell that needs Node says so, and neither it nor an expected error ends the run", async (page) => {
  assert.equal(await runAll(page), "Done.");
  const [, , node, expected, last] = await page.locator(".outputs").allInnerTexts();
  assert.match(node, /^Error in line 1: This cell needs Node.*"fs"/);
  assert.match(expected, /^Error in line 1: .*JSON/);
  assert.equal(last, "last");
});

onPage("one", "an error gives the reader's line and the cause", async (_, cell) => {
  const cases = [
    ["type T = 1;\nconst a = ;", /^Error in line 2: This is not valid TypeScript. Unexpected token\n +const a = ;$/],
    ["const a = 1;\nconst a = 2;", /^Error in line 2: .*'a' has already been declared/],
    ["await 0;\n\nnothing;", /^Error in line 3: nothing is not defined: declare it or import it/],
    ["zGraph(2, 1, 1)", /zGraph is not defined: add the line import \{ zGraph \} from "stochastic-rewards";/],
    ["half = 1", /^Error in line 1: Assignment to constant variable.\n +half = 1$/],
    ["half.of(1)", /^Error in line 1: half.of is not a function/],
    [
      "// why\n\nhalf(null)",
      /^Error in line 3: .*'size'.*\n +half\(null\)\nIt arose in another cell:\n +x.size \/ 2;$/,
    ],
    ['import { zGraph } from "stochastic-rewards";\nzGraph(4, 2, 7);', /^Error in line 2: p must be .*, got 7\n/],
    ['import { nope } from "stochastic-rewards";\nnope();', /^Error in line 2: "stochastic-rewards" exports no nope/],
    ['import { readInstance } from "stochastic-rewards";\nreadInstance("a.csv");', /line 2: This cell needs Node/],
    ['import * as os from "node:os";\nos.cpus();', /line 2: This cell needs Node.*"node:os"/],
    ["process.argv", /^Error in line 1: This cell needs Node.*process/],
    ["const f = (): number => f() + 1;\nf();", /^Error in line 1: Maximum call stack/],
    ["1;\nvoid Promise.reject(new Error('unawaited'));", /^Error in line 2: unawaited/],
    ["throw 'text';", /^Error: text$/],
  ] as const;
  for (const [source, message] of cases) assert.match(await run(cell, source), message);
});

onPage("one", "a cell does not see the names of its earlier text, nor those of the cells below", async (page, cell) => {
  await run(cell, "const gone = 1, half = 2;");
  assert.equal(await run(cell, "[typeof gone, typeof half].join()"), "undefined,function");
  assert.equal(await run(cell, "const below = 1;\n({ half, below })"), "{ half: [Function: half], below: 1 }");
  assert.equal(await run(cellAt(page, 0), "typeof below"), "undefined");
});

onPage(
  "one",
  "Stop ends a loop that prints, displays or waits for ever, and the next run works",
  async (page, cell) => {
    const loops = [
      ["for (let i = 0; ; i++) console.log(i);", "too much for the page"],
      ["for (;;) require('tslab').display.markdown('$x$');", "too much for the page"],
      ["console.log('begun');\nawait 0;\nfor (;;);", "begun"],
      ["console.log('waiting');\nawait new Promise(() => {});", "waiting"],
    ];
    for (const [loop, sign] of loops) {
      await write(cell, loop);
      await press(cell, "Run");
      await cell.locator(".outputs").getByText(sign).waitFor();
      await press(cell, "Stop");
      await settled(page);
      await cell.locator(".outputs").getByText("Stopped.").waitFor();
      assert.equal(await run(cell, "half({ size: 6 })"), "3");
    }
  },
);

onPage("one", "a cell has no document, no storage and no other way to the page", async (page, cell) => {
  const probe = `postMessage({ output: JSON.stringify({ output_type: "stream", name: "stdout", text: "posted" }) });
[typeof document, typeof localStorage, typeof port, origin].join()`;
  assert.equal(await run(cell, probe), "undefined,undefined,undefined,null");
  await run(cell, 'require("tslab").display.html("<img src=x onerror=alert(1)><style>* {}</style><i>text</i>");');
  assert.equal(await cell.locator(".outputs :is(img, style)").count(), 0);
  assert.equal(await cell.locator(".outputs i").innerText(), "text");
});
