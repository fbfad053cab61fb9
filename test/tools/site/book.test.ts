import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { test } from "node:test";
import { loadNotebooks } from "../../../lib/tools/site/build";
import { publish } from "../../../lib/tools/site/publish";
import { BINARY, cli, ROOT, scratch } from "../../helpers";
import { fence, folderWith, ipynbOf, markdownOf, snapshot } from "./fixtures";

test("a user's notebook builds in any folder, and a later failure leaves that book whole", () => {
  const cell =
    'import { range } from "stochastic-rewards";\nrange(3).join("+") + require("fs").readFileSync("data.txt")';
  const cwd = folderWith({
    "in here/my é.md": markdownOf("# Mine", fence(cell)),
    "in here/data.txt": " read beside it",
  });
  const built = cli(["book", "in here/my é.md"], { cwd });
  assert.deepEqual([built.status, built.stderr], [0, ""]);
  const book = snapshot(path.join(cwd, "_build"));
  assert.match(book["my é.html"], /0\+1\+2 read beside it/);
  assert.match(book["downloads/my é.ipynb"], /0\+1\+2/);
  assert.deepEqual(fs.readdirSync(path.join(cwd, "in here")), ["data.txt", "my é.md"]);

  fs.writeFileSync(path.join(cwd, "bad.md"), markdownOf("# Bad", fence('// why\nthrow new Error("boom");')));
  const failed = cli(["book", "bad.md"], { cwd });
  assert.deepEqual([failed.status, failed.stderr], [1, "error: bad.md:13, cell 2: Error: boom\n"]);
  assert.deepEqual(snapshot(path.join(cwd, "_build")), book);
});

for (const signal of ["SIGINT", "SIGKILL"] as const) {
  test(`${signal} leaves no process behind, not even a busy kernel's child`, { timeout: 120_000 }, async () => {
    // The kernel and its child each hold a connection to this test, which closes when they die.
    const server = net.createServer().listen(0, "127.0.0.1").unref();
    await once(server, "listening");
    const connect = `require("net").connect(${(server.address() as any).port}, "127.0.0.1")`;
    const cell = `require("child_process").spawn(process.execPath, ["-e", '${connect}']);
      await new Promise((resolve) => ${connect}.on("connect", resolve));
      for (;;);`;
    const closings = [];
    const connected = new Promise((resolve) =>
      server.on("connection", (socket) => closings.push(once(socket.resume(), "close")) === 2 && resolve(0)),
    );
    const [cwd, TMPDIR] = [folderWith({ "a.md": markdownOf(fence(cell)) }), scratch()];
    const book = spawn(process.execPath, [BINARY, "book"], { cwd, env: { ...process.env, TMPDIR }, stdio: "inherit" });
    await connected;
    book.kill(signal);
    assert.deepEqual(await once(book, "exit"), [null, signal]);
    await Promise.all(closings);
    assert.deepEqual([fs.readdirSync(cwd), fs.readdirSync(TMPDIR)], [["a.md"], []]);
  });
}

test("publishing replaces and removes only an earlier book's files", () => {
  const earlier = '{ "format": "stochastic-rewards-book", "version": 1, "files": ["index.html", "old/gone.csv"] }';
  const out = folderWith({ ".book.json": earlier, "index.html": "old", "old/gone.csv": "old", CNAME: "mine" });
  publish(out, new Map([["index.html", "new"]]));
  assert.deepEqual(fs.readdirSync(out), [".book.json", "CNAME", "index.html"]);
  const before = snapshot(out);
  assert.deepEqual([before["index.html"], before.CNAME], ["new", "mine"]);
  assert.throws(
    () =>
      publish(
        out,
        new Map([
          ["index.html", "newer"],
          ["CNAME", ""],
        ]),
      ),
    /CNAME is not part of an earlier book/,
  );
  assert.throws(() => publish(out, new Map([["CNAME/a", ""]])), /CNAME is not a folder/);
  assert.deepEqual(snapshot(out), before);
  const withManifest = (text) => () => publish(folderWith({ ".book.json": text }), new Map());
  assert.throws(withManifest(earlier.replace("old/", "../")), /is damaged/);
  assert.throws(withManifest(earlier.replace("1", "2")), /newer version/);
});

test("with no arguments the notebooks are those here, those in notebooks/, or the bundled ones", (t) => {
  t.after(() => process.chdir(ROOT));
  const found = (files) => {
    process.chdir(folderWith(files));
    return loadNotebooks([]).map(({ file }) => file);
  };
  const [md, ipynb] = [markdownOf("a"), ipynbOf([])];
  assert.deepEqual(found({ "10.md": md, "2.ipynb": ipynb, "README.md": "a", "index.md": "a" }), [
    "2.ipynb",
    "10.md",
    "index.md",
  ]);
  assert.deepEqual(found({ "README.md": "a", "notebooks/a.md": md }), [path.join("notebooks", "a.md")]);
  assert.ok(found({ "index.md": "a" }).includes(path.join(ROOT, "notebooks", "01-threshold-distribution.md")));
});

test("bad input is refused before anything runs", () => {
  const python = ipynbOf([], { kernelspec: { language: "python" } });
  const cwd = folderWith({ "a.md": "a", "b/A.md": "a", "c.txt": "", "p.ipynb": python, "site/index.html": "mine" });
  const refusals = [
    [["none.md"], /none\.md: no such file/],
    [["c.txt"], /must be a \.md or \.ipynb/],
    [["p.ipynb"], /its kernel is for python/],
    [["a.md", "b/A.md"], /would both become a\.html/],
    [["a.md", "--out", "site"], /index\.html is not part of an earlier book/],
  ] as const;
  const before = snapshot(cwd);
  for (const [args, message] of refusals) {
    const { status, stderr } = cli(["book", ...args], { cwd });
    assert.match(stderr, message);
    assert.equal(status, 2);
  }
  assert.deepEqual(snapshot(cwd), before);
});

test("in any folder, a cell imports the LP solver and seedrandom", () => {
  const cell = `import solver from "javascript-lp-solver";
    const seedrandom = require("seedrandom");
    const model = { optimize: "gain", opType: "max" as const, constraints: { room: { max: 3 } }, variables: { x: { gain: 2, room: 1 } } };
    console.log("best", (solver.Solve(model) as any).result, typeof seedrandom("seed")());`;
  const cwd = folderWith({ "mine.md": markdownOf("# Mine", fence(cell)) });
  const { status, stderr } = cli(["book", "mine.md"], { cwd });
  assert.deepEqual([status, stderr], [0, ""]);
  assert.match(snapshot(path.join(cwd, "_build"))["mine.html"], /best 6 number/);
});
