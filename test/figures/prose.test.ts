import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import fc from "fast-check";
import katex from "katex";
import MarkdownIt from "markdown-it";
import {
  fixed,
  formatNumber,
  line,
  md,
  percent,
  plot,
  roundDown,
  roundUp,
  say,
  show,
  showSource,
  table,
} from "../../lib/tools/package/figures";
import { sum } from "../../lib/numerics/arrays";
import { ROOT } from "../helpers";

/** What `work` prints, as it does outside a kernel. */
function printed(t, work) {
  const log = t.mock.method(console, "log", () => undefined);
  work();
  log.mock.restore();
  return log.mock.calls[0].arguments[0];
}

test("numbers are written for reading", () => {
  const values = [1 - 1 / Math.E, 0.1 + 0.2, -0, 2025, 1234567, -3.14159e-7, 1e21, Infinity];
  const written = values.map((value) => formatNumber(value));
  assert.deepEqual(written, ["0.632121", "0.3", "0", "2025", "1,234,567", "-3.14 × 10⁻⁷", "1 × 10²¹", "∞"]);
  assert.equal(formatNumber({ mean: 0.583912, standardError: 0.00123 }), "0.5839 ± 0.0012");
  assert.deepEqual([fixed(-1e-9, 2), percent(0.125)], ["0.00", "12.5%"]);
  assert.throws(() => formatNumber(NaN), /value must be a finite number/);
});

test("a bound is rounded to its safe side, and no further", () => {
  assert.deepEqual(
    [roundDown(0.57619, 4), roundUp(0.580331, 5), roundDown(0.29, 2), roundUp(-0.001, 2)],
    ["0.5761", "0.58034", "0.29", "0.00"],
  );
  const property = fc.property(fc.double({ min: -1e3, max: 1e3, noNaN: true }), fc.nat(10), (value, decimals) => {
    const [low, high] = [roundDown(value, decimals), roundUp(value, decimals)].map(Number);
    return low <= value && value <= high && high - low < 1.01 * 10 ** -decimals;
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test("say keeps backslashes, and writes numbers as TeX within a formula", (t) => {
  const text = printed(
    t,
    () =>
      say`$\theta = ${2e-7}$ for ${[1, 12000]}, or $${12000}$; \$ ${true} ${md`
$\beta$
      `}`,
  );
  assert.equal(text, "$\\theta = {2 \\times 10^{-7}}$ for 1, 12,000, or ${12{,}000}$; \\$ yes $\\beta$");
  assert.throws(() => say("text" as any), /must be used as a tag/);
  assert.throws(() => say`${{ a: 1 } as any}`, /a value must be a number/);
});

test("a string stays text, in prose and in a formula", () => {
  const markdown = new MarkdownIt({ html: true });
  const pieces = fc.constantFrom(
    ..."\\`*_[]()<>&|~#$%^{}!-+=1.".split(""),
    "<b>",
    "&amp;",
    "a b",
    "1. a",
    "- a",
    "---",
  );
  const property = fc.property(fc.string({ unit: pieces, minLength: 1 }), (text) => {
    const html = markdown.render(md`${text}`.markdown).replace(/<\/?span>/g, "");
    assert.equal(html, `<p>${markdown.utils.escapeHtml(text)}</p>\n`);
    const tex = md`$x^${text}$`.markdown.slice(1, -1);
    assert.doesNotMatch(tex, /(?<!\\)\$/);
    katex.renderToString(tex, { strict: false });
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("a table has one column per key, with numbers to the right and no stray bar", (t) => {
  const rows = [
    { "$|S|$": 1, name: "a|b" },
    { "$|S|$": { mean: 2, standardError: 0.5 }, name: null },
  ];
  const lines = printed(t, () => table(rows)).split("\n");
  assert.deepEqual(lines, ["| $\\vert S\\vert $ | name |", "| --: | :-- |", "| 1 | a&#124;b |", "| 2.00 ± 0.50 | – |"]);
  assert.throws(() => table([{ opt: Promise.resolve(1) as any }]), /got a promise: await it/);
  assert.throws(() => table([]), /rows must not be empty/);
});

test("showSource gives a function's TypeScript, from its doc comment to its last brace", (t) => {
  const text = printed(t, () => showSource(sum));
  assert.match(
    text,
    /^```typescript\n\/\/ lib\/numerics\/arrays.ts\n\/\*\* .*\*\/\nexport function sum\(values: [^]*\n}\n```$/,
  );
  assert.equal(text.match(/export/g).length, 1);
  assert.throws(() => show(line([1], [1]) as any), /figure must come from plot or slider/);
  assert.throws(() => showSource(Math.max), /fn must be a function that stochastic-rewards exports/);
});

test("outside a kernel, show prints the title and the alt text", (t) => {
  const figure = plot({ name: "a", title: "x < y", alt: "A line." }, line([0, 1], [0, 1]));
  assert.equal(
    printed(t, () => show(figure)),
    "Figure a: x < y\nA line.",
  );
});

test("the entry loads neither Plotly nor a kernel nor a browser", () => {
  const script = 'require("stochastic-rewards/figures"); console.log(Object.keys(require.cache).join("\\n"))';
  const { stdout } = spawnSync(process.execPath, ["-e", script], { cwd: ROOT, encoding: "utf8" });
  assert.match(stdout, /show\.js/);
  assert.doesNotMatch(stdout, /plotly|zeromq|tslab|playwright/);
});
