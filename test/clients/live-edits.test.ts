// A reader edits a small notebook in the page: stale outputs, completion, reloads, resets and downloads.
import assert from "node:assert/strict";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { after, before, test } from "node:test";
import { launchChromium } from "../../lib/tools/site/export/chromium";
import { cli } from "../helpers";
import { fence, folderWith, markdownOf } from "../tools/site/fixtures";
import { cellAt, download, outputsOf, press, run, runAll, settled, write } from "./live";
import { DESKTOP, inspect, open, PHONE } from "./page-faults";

const FIGURE = `import { line, plot, show } from "stochastic-rewards/figures";
show(plot({ name: "slope", title: "Slope " + k, alt: "A line.", x: "x", y: "y" }, line([0, 1], [0, k])));`;
const CELLS = [fence("const k = 2;", ' tags=["parameters"]'), fence("10 * k"), fence(FIGURE), fence("k + 1")];
const cwd = folderWith({});
const FILE = path.join(cwd, "_build", "a.html");

function build(cells, out = "_build") {
  fs.writeFileSync(path.join(cwd, "a.md"), markdownOf("# A", ...cells));
  assert.equal(cli(["book", "a.md", "--out", out], { cwd }).stderr, "");
}

let browser;
before(async () => {
  build(CELLS);
  browser = await launchChromium();
});
after(() => browser?.close());

function onPage(title, work, viewport = DESKTOP) {
  test(title, async () => {
    const { page, faults, requests } = await open(browser, FILE, viewport);
    await work(page, requests);
    assert.deepEqual(faults, []);
    await page.close();
  });
}

const stale = (page) =>
  page.$$eval(".runnable", (cells) => cells.map((cell) => +/Stale/.test(cell.innerText)).join(""));
const saysEdited = async (page) => /Edited/.test(await page.locator("body").innerText());
const texts = (page) => page.locator("samp").allInnerTexts();
const editors = (page) => page.locator(".cm-content").allInnerTexts();
async function reload(page) {
  await page.reload();
  await page.waitForSelector(".run-bar");
  await settled(page);
}

onPage("a run takes in the cells above, and leaves those below stale until Run all", async (page, requests) => {
  const loaded = () => ["editor", "worker", "highs"].filter((name) => [...requests].join().includes(`${name}.js`));
  assert.deepEqual(loaded(), []);
  await write(cellAt(page, 0), "const k = 3;");
  assert.deepEqual([loaded(), await stale(page), await saysEdited(page)], [["editor"], "0111", true]);
  assert.equal(await run(cellAt(page, 1)), "30");
  assert.deepEqual([loaded(), await stale(page), await texts(page)], [["editor", "worker"], "0011", ["30", "3"]]);
  await runAll(page);
  assert.deepEqual([await stale(page), await texts(page)], ["0000", ["30", "4"]]);
  await write(cellAt(page, 0), "const k = 4;\nthrow new Error('no');");
  await run(cellAt(page, 3));
  assert.match(await page.locator(".status").innerText(), /Cell 1 failed/);
  assert.equal(await stale(page), "0111");
});

onPage("the page says that it is edited for as long as it shows a result of edited code", async (page) => {
  const book = await outputsOf(page);
  await run(cellAt(page, 1));
  assert.equal(await saysEdited(page), false);
  await write(cellAt(page, 0), "const k = 3;");
  await runAll(page);
  await write(cellAt(page, 0), "const k = 2;");
  assert.deepEqual([await saysEdited(page), await page.title()], [true, "Edited · A · Notebooks"]);
  await press(cellAt(page, 0), "Reset");
  assert.deepEqual([await saysEdited(page), await stale(page), await outputsOf(page)], [false, "0000", book]);
});

onPage(
  "edits and new cells survive a reload, which runs nothing, and a reset can be undone",
  async (page, requests) => {
    await write(cellAt(page, 1), "100 * k");
    for (const source of ["'second'", "'first'"]) {
      await press(cellAt(page, 1), "Add a cell");
      await write(cellAt(page, 2), source);
    }
    const edited = ["100 * k", "'first'", "'second'"];
    await reload(page);
    assert.deepEqual([await editors(page), await texts(page), await stale(page)], [edited, ["20", "3"], "010011"]);
    assert.doesNotMatch([...requests].join(), /worker\.js/);
    await press(page, "Reset page");
    assert.deepEqual([await editors(page), await stale(page), await saysEdited(page)], [[], "0000", false]);
    assert.equal(await page.evaluate(() => localStorage.length), 0);
    await press(page, "Undo");
    await press(cellAt(page, 2), "Remove");
    await press(page, "Undo");
    await press(cellAt(page, 3), "Remove");
    await runAll(page);
    assert.deepEqual(await texts(page), ["200", "first", "3"]);
  },
);

onPage("the edited notebook runs in tslab, and a redrawn figure is saved as it is drawn", async (page) => {
  await write(cellAt(page, 0), "const k = 7;");
  await press(cellAt(page, 0), "Add a cell");
  await write(cellAt(page, 1), "'added ' + k");
  await runAll(page);
  assert.match(await page.locator("figcaption").innerText(), /^Figure 1\b/);
  const csv = await download(page, () => page.getByText("Download data").click());
  assert.deepEqual(csv, ["slope.csv", "\ufeffseries,x,y\ntrace 1,0,0\ntrace 1,1,7\n"]);
  assert.match((await download(page, () => press(page, "Download SVG"))).join(), /^slope\.svg,<svg[^]*>Slope 7</);
  const [name, ipynb] = await download(page, () => press(page, "Download .ipynb"));
  assert.equal(name, "a-edited.ipynb");
  const folder = folderWith({ [name]: ipynb });
  assert.equal(cli(["book", name], { cwd: folder }).stderr, "");
  assert.match(fs.readFileSync(path.join(folder, "_build", "a-edited.html"), "utf8"), /<samp>added 7<[^]*<samp>70</);
});

for (const viewport of [DESKTOP, PHONE]) {
  const work = async (page) => {
    const { keyboard } = page;
    /** Tabs, at most once round the page, to a button and presses it. */
    const reach = async (name, key = "Tab") => {
      const focused = () => page.evaluate(() => document.activeElement.textContent);
      for (let left = 60; (await focused()) !== name; await keyboard.press(key)) assert.ok(left-- > 0, name);
      await keyboard.press("Enter");
    };
    await reach("Edit");
    await page.waitForSelector(".cm-focused");
    await reach("Add a cell");
    await keyboard.type("linspa");
    assert.match(await page.locator(".documentation").innerText(), /\w+ \w+[^]*function linspace\(/);
    assert.deepEqual(await inspect(page), []);
    await keyboard.press("Tab");
    await keyboard.type("(0, k / 2, 3);");
    await keyboard.press("Shift+Enter");
    await page.getByText("[ 0, 0.5, 1 ]").waitFor();
    await keyboard.insertText("for (;;);");
    await reach("Run");
    await reach("Stop");
    await page.getByText("The next run starts from the top").waitFor();
    assert.deepEqual(await inspect(page), []);
    assert.equal((await download(page, () => reach("Download .ipynb", "Shift+Tab")))[0], "a-edited.ipynb");
    await reach("Reset page", "Shift+Tab");
    assert.deepEqual(await editors(page), []);
  };
  onPage(`at ${viewport.width} px the keyboard does it all, and the page stays faultless`, work, viewport);
}

test("on a static host, an edit follows its cell through a rebuild, and is set aside if that has changed", async (t) => {
  build(CELLS, "site");
  const server = http.createServer(({ url }, response) => response.end(fs.readFileSync(path.join(cwd, "site", url))));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const context = await browser.newContext();
  t.after(() => context.close().then(() => server.close()));
  const [page, otherTab] = [await context.newPage(), await context.newPage()];
  for (const tab of [page, otherTab]) await tab.goto(`http://127.0.0.1:${(server.address() as any).port}/a.html`);
  await write(cellAt(otherTab, 3), "k + 100");
  await write(cellAt(page, 0), "const k = 5;");
  await otherTab.getByText("const k = 5;").waitFor();
  await otherTab.close();
  const { page: outdated } = await open(browser, path.join(cwd, "site", "a.html"));

  build([fence("const k = 2, m = 1;"), fence("m"), ...CELLS.slice(1)], "site");
  await press(cellAt(outdated, 1), "Edit");
  await outdated.getByText("the book has been rebuilt").waitFor();
  await reload(page);
  assert.match(await cellAt(page, 1).innerText(), /The book has changed[^]*const k = 5;/);
  await runAll(page);
  assert.deepEqual(await texts(page), ["1", "20", "102"]);
  const stored = await page.evaluate(() =>
    Object.entries(localStorage).map(([key, edits]) => [key, JSON.parse(edits)]),
  );
  const version1 = [
    { cell: "1/1 const k = 2;", at: 0, added: false, source: "const k = 5;" },
    { cell: "1/1 k + 1", at: 4, added: false, source: "k + 100" },
  ];
  assert.deepEqual(stored, [["stochastic-rewards/edits/1/downloads/a.ipynb", version1]]);
});
