import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, before, test } from "node:test";
import { bars, line, note, slider, verticalMark } from "../../lib/figures";
import { DRAW_FIGURE } from "../../lib/figures/browser";
import { PLOTLY_FILE } from "../../lib/tools/package/location";
import { launchChromium } from "../../lib/tools/site/export/chromium";
import { FIGURE_MIME } from "../../lib/figures/figure";
import { withRenderer } from "../../lib/tools/site/export/render";
import { cli, ROOT, scratch } from "../helpers";
import { committedNotebooks, figureOutputs } from "./jupyter";

const LONG = "A sentence that is far too long for one line of a phone, and for one line of a desktop too, by some way";
const crowded = slider(
  { name: "crowded", title: LONG, alt: "Bars", x: LONG, y: LONG.slice(0, 50), parameter: "k", values: [1, 2] },
  (k) =>
    [0, 1, 2, 3, 4, 5, 6]
      .map((role) => bars([`category-${role}`], [k + role], { role, name: LONG.slice(0, 10 * role + k) }))
      .concat(note(LONG.repeat(k))),
);

let browser, page;
before(async () => {
  browser = await launchChromium();
  page = await browser.newPage();
  await page.setContent("<!doctype html>");
  await page.addScriptTag({ path: PLOTLY_FILE });
  await page.addScriptTag({ content: `window.drawFigure = ${DRAW_FIGURE}` });
});
after(() => browser?.close());

function draw(figure, width) {
  return page.evaluate(
    ([json, width]) => {
      document.body.innerHTML = `<div id="figure" style="width: ${width}px"></div>`;
      return window.drawFigure(window.Plotly, document.body.firstChild, JSON.parse(json));
    },
    [JSON.stringify(figure), width],
  );
}

/** The parts of the figure on the page that overlap one another or its edge, at the slider's first and last position. */
function collisions() {
  return page.evaluate(async () => {
    const plot = document.querySelector(".js-plotly-plot");
    const parts =
      ".gtitle, .gtitle-subtitle, .legend .traces, .nsewdrag, .xtick, .xtitle, .ytick, .ytitle, .slider-group > .slider-label, .slider-grip-rect, .cbtitle";
    const found = [];
    for (const step of plot.layout.sliders
      ? [plot.layout.sliders[0].steps[0], plot.layout.sliders[0].steps.at(-1)]
      : [null]) {
      if (step) await window.Plotly.animate(plot, ...step.args);
      const edge = plot.getBoundingClientRect();
      const boxes = [...plot.querySelectorAll(parts)].map((part) => {
        const box = (part.querySelector(".legendtext") ?? part).getBoundingClientRect();
        return { kind: part.classList[0], text: part.textContent, box };
      });
      for (const [i, { kind, text, box: a }] of boxes.filter(({ box }) => box.width > 0).entries()) {
        if (a.left < edge.left - 1 || a.right > edge.right + 1 || a.top < edge.top - 1 || a.bottom > edge.bottom + 1)
          found.push(`${kind} "${text}" is cut off`);
        for (const { kind: other, box: b } of boxes.filter(({ box }) => box.width > 0).slice(i + 1)) {
          const depth = Math.min(a.right - b.left, b.right - a.left, a.bottom - b.top, b.bottom - a.top);
          // Slanted ticks have boxes that overlap, though their letters do not.
          if (depth > 3 && !(kind.endsWith("tick") && other.endsWith("tick")))
            found.push(`${kind} "${text}" meets ${other}`);
        }
      }
    }
    return found;
  });
}

test("on a phone and on a desktop, no part of a figure overlaps another or is cut off", async () => {
  const outputs = committedNotebooks().flatMap((name) => figureOutputs(path.join(ROOT, "notebooks", name)));
  const problems = [];
  for (const figure of [crowded, ...outputs.map((data) => data[FIGURE_MIME])]) {
    for (const width of [328, 700]) {
      await draw(figure, width);
      problems.push(...(await collisions()).map((problem) => `${figure.layout.meta.name} at ${width} px: ${problem}`));
    }
  }
  assert.deepEqual(problems, []);
});

test("arrow keys move a slider, layers come and go with it, and it keeps its place when the page narrows", async () => {
  const spec = { name: "keys", title: "Keys", alt: "Lines", x: "x", y: "y", parameter: "k", values: [1, 2] };
  const extra = [line([0, 1], [1, 0], { name: "extra" }), verticalMark(0.5, "mark"), note("second")];
  await draw(
    slider(spec, (k) => [line([0, 1], [0, k]), k === 2 ? extra : []]),
    700,
  );
  const shows = (expected) =>
    page.waitForFunction((expected) => {
      const texts = [
        ...document.querySelectorAll(".gtitle-subtitle, .legendtext, .shape-label-text, .slider-group > .slider-label"),
      ];
      const width = document.querySelector("#figure svg")?.clientWidth;
      return (
        [
          width,
          document.querySelectorAll(".scatterlayer .trace").length,
          ...texts.map((text) => text.textContent).sort(),
        ].join() === expected
      );
    }, expected);
  await page.getByRole("group", { name: "Lines" }).press("ArrowRight");
  await shows("700,2,extra,k = 2,mark,second");
  await page.evaluate(() => (document.body.firstChild.style.width = "400px"));
  await shows("400,2,extra,k = 2,mark,second");
  await page.keyboard.press("ArrowLeft");
  await shows("400,1,k = 1");
});

test("a notebook's picture is close to the drawing, at a fraction of the size", async () => {
  const [svg, png] = await withRenderer(async (render) => [
    await render(crowded, "svg"),
    await render(crowded, "small png"),
  ]);
  const urls = [
    `data:image/svg+xml;base64,${svg.toString("base64")}`,
    `data:image/png;base64,${png.toString("base64")}`,
  ];
  const { error, size } = await page.evaluate(async (urls) => {
    const contexts = [];
    for (const src of urls) {
      const image = Object.assign(new Image(), { src });
      await image.decode();
      contexts.push(new OffscreenCanvas(image.width, image.height).getContext("2d"));
      contexts.at(-1).drawImage(image, 0, 0);
    }
    const [exact, small] = contexts.map((context) => context.getImageData(0, 0, 700, context.canvas.height).data);
    const error = exact.reduce((total, value, i) => total + Math.abs(value - small[i]), 0) / exact.length;
    return { error, size: (await contexts[0].canvas.convertToBlob()).size };
  }, urls);
  assert.ok(error < 1, `the mean error is ${error} of 255`);
  assert.ok(png.length < size / 2);
});

/** A folder with a notebook that shows one slider figure for each name. */
function folderWith(...names) {
  const cwd = scratch();
  const cell = `import { line, show, slider } from "stochastic-rewards/figures";
    const spec = { title: "<b>θ</b> & %{meta}", alt: "A line", x: "x", y: "y", parameter: "k", values: [1, 2], start: 2 };
    ${JSON.stringify(names)}.forEach((name, i) => show(slider({ ...spec, name }, (k) => line([0], [k + i], { name: "=f" }))));`;
  fs.writeFileSync(path.join(cwd, "my notes.md"), `\`\`\`typescript\n${cell}\n\`\`\`\n`);
  return cwd;
}

test("figures writes each figure under its name, in each format, with its data", () => {
  const cwd = folderWith("one", "two");
  for (const flags of [[], ["--format", "png"], ["--format", "pdf"], ["--out", "again"]]) {
    const { status, stderr } = cli(["figures", "my notes.md", ...flags], { cwd });
    assert.equal(status, 0, stderr);
  }
  const read = (file, folder = "_figures") => fs.readFileSync(path.join(cwd, folder, file));
  const files = ["one", "two"].flatMap((name) => ["csv", "pdf", "png", "svg"].map((ending) => `${name}.${ending}`));
  assert.deepEqual(fs.readdirSync(path.join(cwd, "_figures")).sort(), files);
  assert.equal(String(read("two.csv")), "\ufeffk,series,x,y\n1,'=f,0,2\n2,'=f,0,3\n");
  assert.match(String(read("one.svg")), /^<svg[^]*>&#60;b&#62;θ&#60;\/b&#62; &amp; %\{meta\}<[^]*>k = 2</);
  assert.doesNotMatch(String(read("one.svg")), /slider/);
  assert.deepEqual(read("one.svg", "again"), read("one.svg"));
  assert.equal(read("one.png").readUInt32BE(16), 2100);
  assert.match(read("one.pdf").toString("latin1"), /^%PDF[^]*\/Count 1\b[^]*\/FontName/);
});

test("figures refuses two figures of one name, and writes nothing", () => {
  const cwd = folderWith("twin", "twin");
  const { status, stderr } = cli(["figures", "my notes.md"], { cwd });
  assert.equal(status, 2);
  assert.match(stderr, /my notes\.md.*another figure is named "twin"/);
  assert.deepEqual(fs.readdirSync(cwd), ["my notes.md"]);
});
