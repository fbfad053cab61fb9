// Reads the book in _build, which `npm start` writes, and a small book of its own, in Chromium and from disk.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { inflateSync } from "node:zlib";
import { launchChromium } from "../../dist/tools/site/export/chromium";
import { fence, folderWith, markdownOf, PNG } from "../tools/site/fixtures";
import { cli, ROOT } from "../helpers";
import { download } from "./live";
import { blankFigures, DESKTOP, inspect, open, PHONE } from "./page-faults";

const BUILT = path.join(ROOT, "_build");
const ODD_TEXT = "<img src=x onerror=alert(1)></script>";
const FIGURES = `import { line, plot, show, slider } from "stochastic-rewards/figures";
const about = { title: "${ODD_TEXT}", alt: "A line.", x: "x", y: "y" };
show(slider({ ...about, name: "slope", parameter: "k", values: [1, 2, 3] }, (k) => line([0, 1], [0, k], { name: "=1+1" })));`;
const WIDE_TABLE = `| name | ${"a measurement | ".repeat(5)} $x^2$ |
|${"--:|".repeat(7)}
| first | ${"0.123456 | ".repeat(5)} decisive |`;
const cwd = folderWith({
  "1 first é.md": markdownOf(
    `# First\n\n![A dot](dot.png) See [the other](2.md#zeugma). $\\left(${"a + ".repeat(30)}a\\right)$`,
    fence(FIGURES),
    fence(
      `show(plot({ ...about, name: "folded" }, line([0, 1], [1, 0], { role: "post" })));\nconsole.log(about.title)`,
      ' tags=["solution"]',
    ),
    fence('require("tslab").display.raw("application/vnd.plotly.v1+json", { data: [{ y: [1, 3, 2] }] });'),
  ),
  "2.md": markdownOf(`# Second\n\n## Zeugma\n\nA quokka, and \`${ODD_TEXT}\`.`, WIDE_TABLE),
  "dot.png": Buffer.from(PNG, "base64"),
});
const FIRST = path.join(cwd, "_build", "1 first é.html");

let browser;
before(async () => {
  assert.equal(cli(["book"], { cwd }).stderr, "");
  browser = await launchChromium();
});
after(() => browser?.close());

/** Runs `work` on an open page, which must have had no error and made no request by the end. */
async function withPage(file, work, viewport = DESKTOP) {
  const { page, faults } = await open(browser, file, viewport);
  await work(page);
  assert.deepEqual(faults, []);
  await page.close();
}

/** Clicks the far end of each slider, and requires that the drawing changes. Returns their number. */
async function moveSliders(page) {
  const figures = await page.locator(".figure:has(.slider-container)").all();
  for (const figure of figures) {
    const plot = await figure.locator(".js-plotly-plot").elementHandle();
    const drawing = await plot.evaluate((plot) => plot.querySelector(".main-svg").innerHTML);
    const atStart = await plot.evaluate(
      ({
        layout: {
          sliders: [{ active, steps }],
        },
      }) => active < steps.length / 2,
    );
    const rail = figure.locator(".slider-rail-touch-rect");
    const { width, height } = await rail.boundingBox();
    await rail.evaluate((rail) => rail.scrollIntoView({ block: "center" }));
    await rail.click({ position: { x: atStart ? width - 4 : 4, y: height / 4 }, force: true });
    await page.waitForFunction(([plot, old]) => plot.querySelector(".main-svg").innerHTML !== old, [plot, drawing]);
  }
  return figures.length;
}

for (const name of fs.readdirSync(path.join(ROOT, "notebooks")).filter((name) => name.endsWith(".md"))) {
  test(`${name} is faultless in the built book, on a desktop and on a phone`, async () => {
    const file = path.join(BUILT, name.replace(/md$/, "html"));
    assert.ok(fs.existsSync(file), `${file} is missing: run npm start first`);
    await withPage(file, async (page) => {
      assert.deepEqual(await blankFigures(page), []);
      if (name === "index.md") assert.ok((await page.locator(".claims .witness").count()) > 0);
      else assert.ok((await moveSliders(page)) > 0, "every chapter has a slider");
    });
    await withPage(file, async (page) => assert.deepEqual(await inspect(page), []), PHONE);
  });
}

test("a user's book is faultless too, and its text stays text", async () => {
  const work = async (page) => {
    assert.equal(await page.locator("samp").isVisible(), false, "a solution starts folded");
    assert.deepEqual(await inspect(page), []);
    assert.equal(await page.locator("samp").innerText(), ODD_TEXT);
    assert.deepEqual(await page.$$eval("main img", (images) => images.map((image) => image.naturalWidth)), [1]);
    assert.equal(await moveSliders(page), 1);
    await page.getByRole("button", { name: "Contents" }).click();
    await page.locator(".sidebar").getByText("Second").click();
    await page.waitForURL(/2\.html$/);
  };
  await withPage(FIRST, work, PHONE);
});

test("a table that is too wide for a phone shows each value under its heading, and is a table again when there is room", () =>
  withPage(
    path.join(cwd, "_build", "2.html"),
    async (page) => {
      assert.deepEqual(await inspect(page), []);
      const last = page.locator("td", { hasText: "decisive" });
      assert.equal(await last.locator(".heading .katex").isVisible(), true);
      await page.setViewportSize(DESKTOP);
      await last.locator(".heading").waitFor({ state: "hidden" });
    },
    PHONE,
  ));

test("a figure's title holds its place until Plotly has come", async () => {
  const page = await browser.newPage();
  await page.route("**/plotly.js", () => undefined);
  await page.goto(pathToFileURL(FIRST).href, { waitUntil: "domcontentloaded" });
  assert.equal(await page.locator("#figure-slope .plot").innerText(), `${ODD_TEXT}\nA line.`);
  await page.close();
});

test("each detector can fail", async () => {
  const { page, faults } = await open(browser, FIRST, PHONE);
  await page.evaluate(() => {
    document.querySelectorAll("#figure-slope .trace").forEach((trace) => trace.remove());
    const damage = `<p>$\\alpha$ <a href="2.html#gone">a</a> <a href="gone.html">b</a> <code class="katex-error">x</code></p>
      <div class="scroll table"><table><tr><td><div style="width: 200vw">far</div></td></tr></table></div>
      <p style="width: 200vw; color: #eee">wide and faint</p>`;
    document.querySelector("main").insertAdjacentHTML("beforeend", damage);
    setTimeout(() => JSON.parse("thrown"));
    return fetch("http://localhost/never-sent").catch(() => undefined);
  });
  const found = [...(await inspect(page)), ...faults].join("\n");
  const expected = [
    "blank figure: figure-slope",
    "hidden column: far",
    "broken formula: x",
    "broken formula: .*alpha",
    "dead link: .*#gone",
    "dead link: .*gone.html",
  ];
  for (const fault of [...expected, "overflow", "axe: color-contrast", "console error: .*thrown", "network request"]) {
    assert.match(found, new RegExp(`^${fault}`, "m"));
  }
  await page.close();
});

test("search finds a section in another chapter, by a slightly misspelt word", () =>
  withPage(FIRST, async (page) => {
    await page.keyboard.press("/");
    await page.getByRole("searchbox").fill("nonesuch");
    await page.getByText("No sections found").waitFor();
    await page.getByRole("searchbox").fill("quoka");
    await page.locator(".search mark", { hasText: "quokka" }).waitFor();
    assert.ok((await page.locator(".search li").innerText()).includes(ODD_TEXT));
    assert.deepEqual(await inspect(page), []);
    await page.keyboard.press("Enter");
    await page.waitForURL(/2\.html#zeugma$/);
  }));

test("code can be copied, and the notebook and a figure's data downloaded", () =>
  withPage(FIRST, async (page) => {
    await page.getByRole("button", { name: "Copy" }).first().click();
    await page.getByRole("button", { name: "Copied" }).waitFor();
    assert.equal(await page.evaluate(() => navigator.clipboard.readText()), FIGURES);
    const save = (text) => download(page, () => page.getByText(text).first().click());
    const [csvName, csv] = await save("Download data");
    assert.equal(csvName, "slope.csv");
    assert.match(csv, /^3,'=1\+1,1,3$/m);
    const [name, ipynb] = await save("Download this notebook");
    assert.equal(name, "1 first é.ipynb");
    assert.equal(JSON.parse(ipynb).cells[1].outputs.length, 1);
  }));

test("a page prints with all its figures, folded ones too, inside the paper", () =>
  withPage(FIRST, async (page) => {
    const pdf = (await page.pdf({ format: "A4" })).toString("latin1");
    const streams = [...pdf.matchAll(/FlateDecode[^]*?stream\n([^]*?)\nendstream/g)];
    const drawing = streams.map(([, bytes]) => inflateSync(Buffer.from(bytes, "latin1")).toString("latin1")).join("");
    // Each figure's line has a colour of its own, which the PDF must stroke with.
    const colours = await page.$$eval(".scatterlayer .js-line", (lines) => lines.map((line) => line.style.stroke));
    const stroked = [...drawing.matchAll(/([\d.]+) ([\d.]+) ([\d.]+) RG/g)].map(
      ([, ...parts]) => `rgb(${parts.map((part) => Math.round(255 * Number(part))).join(", ")})`,
    );
    assert.equal(new Set(colours).size, 3);
    for (const colour of colours) assert.ok(stroked.includes(colour), colour);
    assert.equal(await page.locator("samp").isVisible(), false, "the solution is folded again");
    await page.emulateMedia({ media: "print" });
    await page.setViewportSize({ width: 670, height: 1000 });
    assert.equal(await page.locator(".sidebar").isVisible(), false);
    const { x, width } = await page.locator("#figure-slope .main-svg").first().boundingBox();
    assert.ok(width > 500 && x + width <= 670);
  }));
