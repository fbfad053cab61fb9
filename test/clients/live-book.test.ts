// Every page of the book in _build, run whole in Chromium and compared with what tslab gave. NOTEBOOK=04 picks one.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, before, test } from "node:test";
import { fileURLToPath } from "node:url";
import { difference } from "../../lib/tools/notebook/compare";
import { launchChromium } from "../../lib/tools/site/export/chromium";
import { ROOT } from "../helpers";
import { builtAndLive } from "./live";
import { open } from "./page-faults";

const FOLDER = path.join(ROOT, "notebooks");
const names = fs
  .readdirSync(FOLDER)
  .filter((name) => name.endsWith(".md") && name.startsWith(process.env.NOTEBOOK ?? ""))
  .filter((name) => /^```typescript/m.test(fs.readFileSync(path.join(FOLDER, name), "utf8")));

let browser;
before(async () => (browser = await launchChromium()));
after(() => browser?.close());

for (const name of names) {
  test(`${name} weighs under 5.5 MB, and gives in the page what it gives in tslab`, async (t) => {
    const { page, faults, requests } = await open(browser, path.join(ROOT, "_build", name.replace(/md$/, "html")));
    const weight = [...requests].reduce((total, url) => total + fs.statSync(fileURLToPath(url)).size, 0);
    t.diagnostic(`${weight} bytes`);
    assert.ok(weight < 5.5e6, `${weight} bytes`);
    const { built, status, live } = await builtAndLive(page);
    assert.ok(built.flat().length > 0);
    const differences = built.flatMap(
      (outputs, i) => difference(outputs, live[i])?.replace(/^/, `cell ${i + 1}: `) ?? [],
    );
    assert.deepEqual([status, differences, faults], ["Done.", [], []]);
    await page.close();
  });
}
