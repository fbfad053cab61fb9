// What the tests of Jupyter's own tools share: throwaway Jupyter folders, a server on loopback, and a notebook's page.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { FIGURE_MIME } from "../../lib/figures/figure";
import { cli, ROOT, scratch } from "../helpers";

/** How long to wait for anything. It is generous, since only a failing test waits it out. */
export const PATIENCE = 180_000;

/** By default Jupyter offers news in a box that covers the notebook, and drops completions that take over a second. */
const SETTINGS = {
  "apputils-extension/notification": { fetchNews: "false" },
  "completer-extension/manager": { providerTimeout: PATIENCE },
};

function writeJson(file, value) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, JSON.stringify(value));
}

export function pythonTool(name) {
  assert.ok(process.env.CLIENTS_VENV, "CLIENTS_VENV must name a virtual environment that has Jupyter's clients");
  return path.join(process.env.CLIENTS_VENV, "bin", name);
}

/** The names of the committed notebooks. */
export function committedNotebooks() {
  const names = fs.readdirSync(path.join(ROOT, "notebooks")).filter((name) => name.endsWith(".ipynb"));
  assert.notEqual(names.length, 0, "there are no .ipynb files in notebooks/");
  return names;
}

/** The MIME bundles of the figures that a saved notebook holds, in order. */
export function figureOutputs(file) {
  const outputs = JSON.parse(fs.readFileSync(file, "utf8")).cells.flatMap((cell) => cell.outputs ?? []);
  return outputs.map((output) => output.data).filter((data) => data?.[FIGURE_MIME]);
}

export function figureNames(file) {
  return figureOutputs(file).map((data) => data[FIGURE_MIME].layout.meta.name);
}

/** A reader's machine: the notebooks copied by `init` to `book`, and Jupyter with either our kernel or a stock tslab. */
export function reader(kernel: "ours" | "stock") {
  const home = scratch();
  const folders = ["DATA", "CONFIG", "RUNTIME"].map((kind) => [`JUPYTER_${kind}_DIR`, path.join(home, kind)]);
  const env = { ...process.env, ...Object.fromEntries(folders), HOME: home };
  for (const [plugin, settings] of Object.entries(SETTINGS)) {
    writeJson(
      path.join(env.JUPYTER_CONFIG_DIR, "lab/user-settings/@jupyterlab", `${plugin}.jupyterlab-settings`),
      settings,
    );
  }
  const root = path.join(home, "work");
  assert.equal(cli(["init", path.join(root, "book")]).status, 0);
  if (kernel === "ours") assert.equal(cli(["kernel", "install"], { env }).status, 0);
  else {
    // This is the kernelspec that `tslab install` writes, with tslab's path in full.
    const argv = [process.execPath, require.resolve("tslab/bin/tslab"), "kernel", "--config-path", "{connection_file}"];
    writeJson(path.join(env.JUPYTER_DATA_DIR, "kernels/tslab/kernel.json"), {
      argv,
      display_name: "TypeScript",
      language: "typescript",
    });
  }
  return { env, root };
}

/** Starts `jupyter lab` or `jupyter notebook` under a base URL, with nothing that would look to the internet. */
export async function startServer(client: "lab" | "notebook", { env, root }) {
  const token = randomBytes(16).toString("hex");
  const flags = [
    ...["--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0", "--expose-app-in-browser"],
    ...["--ServerApp.base_url=/user/reader/", `--IdentityProvider.token=${token}`],
    ...["--LabApp.extension_manager=readonly", "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"],
  ];
  const server = spawn(pythonTool(`jupyter-${client}`), flags, { env, cwd: root, stdio: ["ignore", "ignore", "pipe"] });
  const exited = once(server, "exit");
  let log = "";
  server.stderr.on("data", (chunk) => (log += chunk));
  const stop = () => (server.kill(), exited);
  for (const start = Date.now(); Date.now() - start < PATIENCE && server.exitCode === null; await sleep(100)) {
    const origin = /is running at:[^]*?(http:\/\/127\.0\.0\.1:[1-9]\d*)\//.exec(log)?.[1];
    if (origin) return { client, origin, base: `${origin}/user/reader/`, token, stop };
  }
  await stop();
  throw new Error(`jupyter ${client} did not start:\n${log}`);
}

/** Runs `work` with a fresh browser profile, and fails if a page threw or asked for anything but the server. */
export async function browse(browser, server, work) {
  const context = await browser.newContext({ viewport: { width: 1200, height: 1100 } });
  context.setDefaultTimeout(PATIENCE);
  const problems = [];
  context.on("request", (request) => {
    if (/^http/.test(request.url()) && !request.url().startsWith(server.origin)) problems.push(request.url());
  });
  context.on("weberror", (event) => /plotly|drawFigure/i.test(event.error().stack) && problems.push(event.error()));
  context.on("page", (page) => page.on("dialog", (dialog) => dialog.accept()));
  const headers = { Authorization: `token ${server.token}` };
  try {
    await work(context);
  } finally {
    await context.close();
    const sessions = await (await fetch(`${server.base}api/sessions`, { headers })).json();
    for (const { id } of sessions) await fetch(`${server.base}api/sessions/${id}`, { method: "DELETE", headers });
  }
  assert.deepEqual(problems, []);
}

/** Waits until the page's current notebook is `file`, and its kernel is idle. */
export async function ready(page, file) {
  await page.waitForFunction((file) => {
    const panel = window.jupyterapp?.shell.currentWidget;
    return (
      panel?.context?.path === file && panel.context.isReady && panel.sessionContext.kernelDisplayStatus === "idle"
    );
  }, file);
}

/** Opens a notebook in a new page, and in JupyterLab in a new workspace. */
export async function open(context, server, file) {
  const page = await context.newPage();
  const view = server.client === "lab" ? `lab/workspaces/${randomBytes(4).toString("hex")}/tree` : "notebooks";
  await page.goto(`${server.base}${view}/${encodeURI(file)}?token=${server.token}`);
  await ready(page, file);
  return page;
}

/** Runs a command of the application, as its menus do, and waits for it. */
export function command(page, id, args = {}) {
  return page.evaluate(async ([id, args]) => void (await window.jupyterapp.commands.execute(id, args)), [id, args]);
}

/** Clears the current notebook, runs all its cells, and fails unless each ran without complaint. */
export async function runAll(page) {
  await command(page, "notebook:clear-all-cell-outputs");
  await command(page, "notebook:run-all-cells");
  const { cells } = await page.evaluate(() => window.jupyterapp.shell.currentWidget.model.toJSON());
  for (const cell of cells.filter((cell) => cell.cell_type === "code" && cell.source)) {
    assert.deepEqual(
      cell.outputs.filter((output) => output.name === "stderr" || output.output_type === "error"),
      [],
    );
    assert.ok(cell.execution_count, `this cell did not run: ${cell.source}`);
  }
}

/**
 * Scrolls through the current notebook, since Jupyter draws only what is near the window, and waits until each figure
 * shows as a "live" plot or as a "picture" and each formula is typeset. Returns the figures' names.
 */
export function lookThrough(page, form: "live" | "picture") {
  return page.evaluate(
    async ([mime, form, patience]) => {
      const notebook = window.jupyterapp.shell.currentWidget.content;
      const sized = (element) => element?.getBoundingClientRect().width > 0;
      const shows = {
        live: (node) => [...node.querySelectorAll(".js-plotly-plot .cartesianlayer :is(.trace, .hm)")].some(sized),
        picture: (node) => node.querySelector("img")?.naturalWidth > 0 && sized(node.querySelector("img")),
      }[form];
      const typeset = (node) => {
        const prose = node.cloneNode(true);
        prose.querySelectorAll("mjx-container, code, span").forEach((part) => part.remove());
        const broken = node.querySelector('mjx-merror, mjx-mtext[style*="red"]');
        return node.childElementCount > 0 && !broken && !prose.textContent.includes("$");
      };
      const names = [];
      for (const [index, cell] of notebook.widgets.entries()) {
        const outputs = cell.model.toJSON().outputs ?? [];
        const figures = outputs.flatMap((output) => output.data?.[mime]?.layout.meta.name ?? []);
        const prose = cell.model.type === "markdown" ? 1 : outputs.filter((o) => o.data?.["text/markdown"]).length;
        cell.outputHidden = false;
        const count = (selector, test) => [...cell.node.querySelectorAll(selector)].filter(test).length;
        const done = () =>
          count(".jp-RenderedHTML", shows) >= figures.length && count(".jp-RenderedMarkdown", typeset) >= prose;
        for (const start = Date.now(); !done(); await new Promise((resolve) => setTimeout(resolve, 50))) {
          if (Date.now() - start > patience) throw new Error(`cell ${index + 1} does not show: ${cell.node.innerText}`);
          notebook.scrollToItem(index).catch(() => undefined);
        }
        names.push(...figures);
      }
      return names;
    },
    [FIGURE_MIME, form, PATIENCE / 3],
  );
}
