import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { Kernel } from "../../../dist/tools/kernel/client";
import { FIGURE_MIME } from "../../../lib/figures/figure";
import { jupyterDataFolder } from "../../../lib/tools/kernel/kernelspec";
import { cli, scratch } from "../../helpers";

test("the user's Jupyter folder is where Jupyter looks, on each system", () => {
  const cases = [
    ["linux", {}, "/home/a/.local/share/jupyter"],
    ["linux", { XDG_DATA_HOME: "/x" }, "/x/jupyter"],
    ["linux", { XDG_DATA_HOME: "/x", JUPYTER_DATA_DIR: "/j" }, "/j"],
    ["darwin", { JUPYTER_PLATFORM_DIRS: "off" }, "/home/a/Library/Jupyter"],
    ["darwin", { JUPYTER_PLATFORM_DIRS: "1" }, "/home/a/Library/Application Support/Jupyter"],
    ["win32", { APPDATA: "C:\\Roaming" }, "C:\\Roaming\\jupyter"],
    ["win32", { JUPYTER_PLATFORM_DIRS: "1", LOCALAPPDATA: "C:\\Local" }, "C:\\Local\\Jupyter"],
    ["win32", {}, "\\home\\a\\.jupyter\\data"],
  ] as const;
  for (const [platform, env, folder] of cases) assert.equal(jupyterDataFolder(platform, env, "/home/a"), folder);
});

test("kernel install needs nothing on the PATH, can be repeated, and leaves other kernels alone", () => {
  const prefix = scratch();
  const kernels = path.join(prefix, "share", "jupyter", "kernels");
  fs.mkdirSync(path.join(kernels, "tslab"), { recursive: true });
  fs.writeFileSync(path.join(kernels, "tslab", "kernel.json"), "theirs");
  assert.equal(cli(["kernel", "install", "--prefix", prefix], { env: {} }).status, 0);
  assert.equal(cli(["kernel", "install"], { env: { JUPYTER_DATA_DIR: path.dirname(kernels) } }).status, 0);
  const files = [
    "stochastic-rewards",
    "stochastic-rewards/kernel.json",
    "stochastic-rewards/plotly.js",
    "tslab",
    "tslab/kernel.json",
  ];
  assert.deepEqual(fs.readdirSync(kernels, { recursive: true }).sort(), files.map(path.normalize));
  assert.equal(fs.readFileSync(path.join(kernels, files[4]), "utf8"), "theirs");
  const { argv, ...spec } = JSON.parse(fs.readFileSync(path.join(kernels, files[1]), "utf8"));
  assert.deepEqual(spec, { display_name: "TypeScript (stochastic-rewards)", language: "typescript" });
  assert.deepEqual(argv.map(fs.existsSync), [true, true, false]);

  const refused = cli(["kernel", "install", "--prefix", path.join(kernels, files[4])]);
  assert.equal(refused.status, 2);
  assert.match(refused.stderr, /^error: .*kernel\.json.*\n$/);
});

test("in a folder with no node_modules, a cell imports the package with its types and shows a figure", async () => {
  await Kernel.use(scratch(), new AbortController().signal, async (kernel) => {
    const run = (code) => kernel.execute(code, 120);
    await run(`import { linspace } from "stochastic-rewards";
      import { line, plot, show } from "stochastic-rewards/figures";
      const layer = line(linspace(0, 1, 2), (x) => 2 * x);`);
    const { published } = await run('show(plot({ name: "a", title: "</script>", alt: "<b>" }, layer))');
    const outputs = published.filter(({ type }) => type === "display_data").map(({ content }) => content.data);
    assert.deepEqual(outputs.map(Object.keys), [[FIGURE_MIME, "text/plain", "text/html"]]);
    assert.deepEqual(outputs[0][FIGURE_MIME].data[0].y, [0, 2]);
    assert.equal(outputs[0]["text/html"].match(/<\/script/g).length, 2);

    const flood = await run("for (let i = 0; i < 3000; i++) console.log(i)");
    assert.equal(flood.published.filter(({ type }) => type === "stream").length, 3000);

    const mistyped = await run('linspace("0", 1, 2)');
    assert.match(JSON.stringify(mistyped.published), /'string' is not assignable to parameter of type 'number'/);
  });
});
