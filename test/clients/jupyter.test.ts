import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, before, describe, test } from "node:test";
import { launchChromium } from "../../lib/tools/site/export/chromium";
import {
  browse,
  command,
  committedNotebooks,
  figureNames,
  lookThrough,
  open,
  reader,
  ready,
  runAll,
  startServer,
} from "./jupyter";

const HOSTILE = "</script><img src=x onerror=alert(1)> *a* $5 and $6 | \\(x\\) %{meta}";

/** Writes a notebook with a formula, computed prose, and a slider figure of the given name. */
function writeSample(root, name, kernel = "stochastic-rewards", folder = "") {
  const code = (source) => ({ cell_type: "code", source, metadata: {}, outputs: [], execution_count: null });
  const cells = [
    { cell_type: "markdown", source: "The tail is $e^{-\\ell}$.", metadata: {} },
    code(`import { linspace } from "stochastic-rewards";
      import { line, say, show, slider } from "stochastic-rewards/figures";
      const text = ${JSON.stringify(HOSTILE)};
      say\`\${text} at $\\Gamma = \${1e-7}$\`;`),
    code(`const spec = { name: "${name}", title: text, alt: text, x: "x", y: "y", parameter: "k", values: [1, 2, 3] };
      show(slider(spec, (k) => line(linspace(0, 1, 3), (x) => k * x)));`),
    code(""),
  ];
  const metadata = { kernelspec: { name: kernel, display_name: kernel, language: "typescript" } };
  const file = path.posix.join(folder, `${name}.ipynb`);
  fs.writeFileSync(path.join(root, file), JSON.stringify({ cells, metadata, nbformat: 4, nbformat_minor: 4 }));
  return file;
}

async function assertSliderMoves(page) {
  const rail = page.locator(".slider-rail-touch-rect:visible");
  const { width } = await rail.boundingBox();
  await rail.click({ position: { x: width - 12, y: 10 }, force: true });
  await page.waitForFunction(() =>
    [...document.querySelectorAll(".js-plotly-plot")].some((plot) => plot.data[0].y[2] === 3),
  );
}

let browser;
before(async () => (browser = await launchChromium()));
after(() => browser?.close());

/** A suite with a server of its own. `it` runs a test in a fresh browser profile. */
function withServer(title, client, kernel, define) {
  describe(title, () => {
    const machine = reader(kernel);
    let server;
    before(async () => (server = await startServer(client, machine)));
    after(() => server?.stop());
    define(machine.root, (name, work) =>
      test(name, () => browse(browser, server, (context) => work((file) => open(context, server, file)))),
    );
  });
}

for (const client of ["lab", "notebook"]) {
  withServer(`jupyter ${client}, under a base URL, with our kernel`, client, "ours", (root, it) => {
    it("draws a live figure on Run All, after a reload and after a restart, in a folder with no node_modules", async (open) => {
      const file = writeSample(root, "sample");
      const page = await open(file);
      await runAll(page);
      assert.deepEqual(await lookThrough(page, "live"), ["sample"]);
      await assertSliderMoves(page);
      assert.equal(await page.locator(".gtitle").textContent(), HOSTILE);
      const prose = await page.locator(".jp-OutputArea .jp-RenderedMarkdown").textContent();
      assert.equal(prose.slice(0, HOSTILE.length), HOSTILE);
      assert.equal(await page.locator(".jp-RenderedMarkdown mjx-container").count(), 2);

      await command(page, "docmanager:save");
      await page.reload();
      await ready(page, file);
      assert.deepEqual(await lookThrough(page, "live"), ["sample"]);
      await assertSliderMoves(page);

      await page.evaluate(() => window.jupyterapp.shell.currentWidget.sessionContext.restartKernel());
      await ready(page, file);
      await runAll(page);
      assert.deepEqual(await lookThrough(page, "live"), ["sample"]);
      await assertSliderMoves(page);
    });

    it("draws the figures of two open notebooks", async (open) => {
      const [first, second] = ["first", "second"].map((name) => writeSample(root, name));
      const one = await open(first);
      await runAll(one);
      // JupyterLab opens a second tab within its page, and Notebook a second page.
      const other = client === "lab" ? one : await open(second);
      const turnTo = async (page, file) => {
        await (client === "lab" ? command(page, "docmanager:open", { path: file }) : page.bringToFront());
        await ready(page, file);
      };
      await turnTo(other, second);
      await runAll(other);
      assert.deepEqual(await lookThrough(other, "live"), ["second"]);
      await turnTo(one, first);
      assert.deepEqual(await lookThrough(one, "live"), ["first"]);
      await assertSliderMoves(one);
    });

    it("completes the library's names, and shows their doc comments on Shift-Tab", async (open) => {
      const page = await open(writeSample(root, "help"));
      await runAll(page);
      await page.locator(".jp-CodeCell .cm-content").last().click();
      await page.keyboard.type("linsp");
      await page.keyboard.press("Tab");
      const completed = page.locator(".cm-content", { hasText: /^linspace$/ });
      const offer = page.locator('.jp-Completer-item[data-value="linspace"]:visible');
      await completed.or(offer).first().waitFor();
      if (await offer.count()) await page.keyboard.press("Enter");
      await completed.waitFor();
      await page.keyboard.type("(0, ");
      await page.keyboard.press("Shift+Tab");
      assert.match(await page.locator(".jp-Tooltip pre").textContent(), /count: number[^]*evenly spaced points/);
    });

    for (const name of committedNotebooks()) {
      it(`shows the pictures of ${name} while it is untrusted${client === "lab" ? ", then runs it" : ""}`, async (open) => {
        const expected = figureNames(path.join(root, "book", name));
        const page = await open(`book/${name}`);
        assert.deepEqual(await lookThrough(page, "picture"), expected);
        if (client !== "lab") return;
        await runAll(page);
        assert.deepEqual(await lookThrough(page, "live"), expected);
      });
    }
  });
}

withServer("jupyter notebook, with only a stock tslab kernel", "notebook", "stock", (root, it) => {
  for (const name of committedNotebooks()) {
    it(`runs ${name} with live figures`, async (open) => {
      const file = path.join(root, "book", name);
      fs.writeFileSync(file, fs.readFileSync(file, "utf8").replace('"name": "stochastic-rewards"', '"name": "tslab"'));
      const page = await open(`book/${name}`);
      await runAll(page);
      assert.deepEqual(await lookThrough(page, "live"), figureNames(file));
    });
  }

  it("runs no other script in Plotly's place, and says what to install", async (open) => {
    const modules = path.join(root, "other", "node_modules");
    fs.mkdirSync(path.join(modules, "plotly.js-dist"), { recursive: true });
    fs.writeFileSync(path.join(modules, "plotly.js-dist", "plotly.js"), "window.Plotly = {}");
    fs.symlinkSync(
      path.join(root, "book", "node_modules", "stochastic-rewards"),
      path.join(modules, "stochastic-rewards"),
    );
    const page = await open(writeSample(root, "sample", "tslab", "other"));
    await runAll(page);
    assert.match(await page.getByText("This figure is not live").textContent(), /kernel install/);
    assert.equal(await page.evaluate(() => typeof window.Plotly), "undefined");
  });
});
