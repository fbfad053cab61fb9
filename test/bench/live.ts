import assert from "node:assert/strict";
import path from "node:path";
import { launchChromium } from "../../lib/tools/site/export/chromium";
import { cellAt, settled, write } from "../clients/live";
import { open } from "../clients/page-faults";
import { cli, ROOT, scratch } from "../helpers";
import type { Row } from "./row";

/** Runs in the page. The seconds from a click on Run to the frame that shows `text` under the cell. */
async function secondsUntil(cell: Element, text: string) {
  const began = performance.now();
  cell.querySelector<HTMLElement>(".primary").click();
  while (!cell.querySelector(".outputs").textContent.includes(text)) await new Promise(requestAnimationFrame);
  return (performance.now() - began) / 1000;
}

/** The wait for a sentence with a formula, from the second cell of a chapter: on the first Run, and at worst in nine more. */
export async function liveRows(): Promise<Row[]> {
  const out = scratch();
  const built = cli(["book", path.join(ROOT, "notebooks", "05-proposition.md"), "--out", out]);
  assert.equal(built.status, 0, built.stderr);
  const browser = await launchChromium();
  const seconds = [];
  try {
    const { page } = await open(browser, path.join(out, "05-proposition.html"));
    const cell = cellAt(page, 1);
    for (let run = 0; run < 10; run++) {
      await write(cell, `say\`Run ${run} gives $e = \${Math.E}$.\`;`);
      seconds.push(await cell.evaluate(secondsUntil, `Run ${run}`));
      await settled(page);
    }
  } finally {
    await browser.close();
  }
  const row = (work, ours, theirs) => ({ work, baseline: "the limit", ours, theirs, target: { within: 1 } });
  return [
    row("a light cell in the page, first Run", seconds[0], 3),
    row("a light cell in the page, later Runs", Math.max(...seconds.slice(1)), 0.3),
  ];
}
