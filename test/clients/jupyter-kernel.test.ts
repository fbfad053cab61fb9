// How the kernel fails and is stopped, and where links lead, as Jupyter's own clients see it.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { after, before, test } from "node:test";
import { launchChromium } from "../../lib/tools/site/export/chromium";
import { code, ipynbOf, prose } from "../tools/site/fixtures";
import { browse, command, open, PATIENCE, pythonTool, reader, ready, startServer } from "./jupyter";

const machine = reader("ours");
const kernelspec = { name: "stochastic-rewards", display_name: "TypeScript", language: "typescript" };

function write(name, ...cells) {
  const complete = (cell, i) => ({ ...cell, id: `c${i}`, ...(cell.outputs && { execution_count: null }) });
  fs.writeFileSync(path.join(machine.root, name), ipynbOf(cells.map(complete), { kernelspec }));
  return name;
}

const run = (tool, ...args) =>
  spawnSync(pythonTool(tool), args, { env: machine.env, cwd: machine.root, encoding: "utf8", timeout: PATIENCE });

test("jupyter execute goes on after a cell that may fail, and stops at one that may not", () => {
  const excused = code("throw new RangeError('meant')", { metadata: { tags: ["raises-exception"] } });
  const passed = run("jupyter-execute", "--inplace", write("a.ipynb", excused, code("6 * 7")));
  assert.equal(passed.status, 0, passed.stderr);
  const [[error], [answer]] = JSON.parse(fs.readFileSync(path.join(machine.root, "a.ipynb"), "utf8")).cells.map(
    (cell) => cell.outputs,
  );
  assert.deepEqual(
    [error.output_type, error.ename, error.evalue, answer.text],
    ["error", "RangeError", "meant", ["42\n"]],
  );

  const failed = run("jupyter-execute", write("b.ipynb", excused, code("\nthrow new Error('unmeant')")));
  assert.match(failed.stderr, /Error: unmeant\n +at line 2 of this cell/);
  assert.equal(failed.status, 1);
});

test("jupyter_client gets the reply that each request calls for, and the kernel ends by itself", () => {
  const script = `from jupyter_client.manager import start_new_kernel
manager, client = start_new_kernel(kernel_name="stochastic-rewards", startup_timeout=${PATIENCE / 1000})
process = manager.provisioner.process
for ask in client.kernel_info, client.comm_info, client.shutdown:
    reply = ask(reply=True)
    print(reply["msg_type"], reply["content"]["status"])
print(process.wait(60))`;
  const { stdout, stderr } = run("python", "-c", script);
  assert.equal(stdout, "kernel_info_reply ok\ncomm_info_reply ok\nshutdown_reply ok\n0\n", stderr);
});

let browser, server;
before(async () => ([browser, server] = await Promise.all([launchChromium(), startServer("lab", machine)])));
after(() => Promise.all([browser?.close(), server?.stop()]));

test("JupyterLab interrupts a loop after an LP, drops the rest of Run All, and runs on", () =>
  browse(browser, server, async (context) => {
    const cells = [
      'import { matchingLp, triangularGraph } from "stochastic-rewards";\nconst graph = triangularGraph(3, 0.5);',
      'await matchingLp(graph);\nconsole.log("looping");\nwhile (true) {}',
      "console.log(`OPT ${(await matchingLp(graph)).toFixed(2)}`);",
    ];
    const page = await open(context, server, write("c.ipynb", ...cells.map((source) => code(source))));
    const running = command(page, "notebook:run-all-cells");
    const output = (text) => page.locator(".jp-OutputArea-output", { hasText: text });
    await output("looping").waitFor();
    await command(page, "notebook:interrupt-kernel");
    await output(/Interrupted: .*is lost[^]*line 3 of this cell: while/).waitFor();
    await running;
    assert.equal(await output("OPT").count(), 0);
    await page.locator(".jp-CodeCell .cm-content").last().click();
    await command(page, "notebook:run-cell");
    await output(/OPT \d/).waitFor();
  }));

test("in JupyterLab a link opens the notebook, at the heading that it spells with its case and punctuation", () =>
  browse(browser, server, async (context) => {
    const headings = ["The limit", "Huang and Zhang's bound, again"];
    const filler = Array(40).fill(prose("text"));
    write("far.ipynb", ...headings.flatMap((heading) => [...filler, prose(`## ${heading}`)]), ...filler);
    const links = headings.map((heading, i) => prose(`[link ${i}](far.ipynb#${heading.replaceAll(" ", "-")})`));
    const page = await open(context, server, write("near.ipynb", ...links));
    for (const [i, heading] of headings.entries()) {
      await command(page, "docmanager:open", { path: "near.ipynb" });
      await page.getByRole("link", { name: `link ${i}` }).click();
      await ready(page, "far.ipynb");
      await page.waitForFunction(
        (source) => window.jupyterapp.shell.currentWidget.content.activeCell.model.sharedModel.source === source,
        `## ${heading}`,
        { timeout: 30000 },
      );
    }
  }));
