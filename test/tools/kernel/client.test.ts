import assert from "node:assert/strict";
import { once } from "node:events";
import net from "node:net";
import path from "node:path";
import { test } from "node:test";
// The kernel's process loads compiled files, so these tests do too.
import { Kernel } from "../../../dist/tools/kernel/client";
import { executeAll } from "../../../dist/tools/kernel/execute";
import { decode, encode } from "../../../dist/tools/kernel/wire";
import { cli, scratch } from "../../helpers";
import { code, fence, folderWith, prose } from "../site/fixtures";

const signal = new AbortController().signal;

test("a message is read only under the key that signed it", () => {
  const frames = encode("key", "session", "a_request", { n: 1 }).frames.map((frame) => Buffer.from(frame));
  assert.deepEqual(decode("key", frames)?.content, { n: 1 });
  assert.equal(decode("other", frames), undefined);
  assert.equal(decode("key", [...frames.slice(0, -1), Buffer.from('{"n":2}')]), undefined);
  assert.equal(decode("key", []), undefined);
});

test("a dead kernel is noticed", async () => {
  const session = Kernel.use(scratch(), signal, (kernel) => kernel.execute("process.exit(3)", 60));
  await assert.rejects(session, { name: "CheckError", message: "the kernel died (exit code 3)" });
});

test("a type error in a module cell stops the book, at its line", () => {
  const cwd = folderWith({ "a.md": fence("/** @module shared */\n\nexport const yes: boolean = 1;") });
  const { status, stderr } = cli(["book", "a.md"], { cwd });
  assert.equal(stderr, "error: a.md:4, cell 1: TypeScriptError: Type 'number' is not assignable to type 'boolean'.\n");
  assert.equal(status, 1);
});

test("outputs are gathered in order, however many, and tags can excuse a cell", async () => {
  const cells: any = [
    code("for (let i = 0; i < 3000; i++) console.log(i);\nconsole.error('done')"),
    code("throw new Error('meant')", { metadata: { tags: ["raises-exception"] } }),
    code("not code at all", { metadata: { tags: ["skip-execution"] } }),
    code("import { newDisplay } from 'tslab';\nconst shown = newDisplay();\nshown.text('first');"),
    code("shown.text('second');"),
  ];
  const steps = [];
  const progress = (done, total) => steps.push(`${done}/${total}`);
  const [executed]: any = await executeAll([{ file: `${scratch()}/a.ipynb`, metadata: {}, cells }], {
    timeout: 60,
    signal,
    progress,
  });
  const outputs = executed.cells.map((cell) =>
    cell.outputs.map(({ text, traceback, data }) => text ?? traceback ?? data["text/plain"]),
  );
  assert.deepEqual(outputs[0], [Array.from({ length: 3000 }, (_, i) => `${i}\n`).join(""), "done\n"]);
  assert.deepEqual(outputs[1], [["Error: meant", "    at line 1 of this cell: throw new Error('meant')"]]);
  assert.deepEqual(outputs.slice(2), [[], ["second"], []]);
  assert.deepEqual(steps, ["1/4", "2/4", "3/4", "4/4"]);
});

test("a cell that never ends is a timeout, on a kernel that had to move from a taken port", async (t) => {
  const squatter = net
    .createServer((socket) => socket.destroy())
    .listen(0, "127.0.0.1")
    .unref();
  await once(squatter, "listening");
  const taken = squatter.address();
  const { mock } = t.mock.method(net.Server.prototype, "address");
  mock.mockImplementationOnce(() => taken);
  const notebook: any = { file: `${scratch()}/a.ipynb`, metadata: {}, cells: [prose("a"), code("for (;;);")] };
  const options = { timeout: 0.5, signal, progress: () => undefined };
  await assert.rejects(executeAll([notebook], options), /a\.ipynb, cell 2: timeout: .* within 0\.5 s/);
  assert.equal(mock.callCount(), 10, "five ports, twice");
  await assert.rejects(executeAll([notebook], { ...options, timeout: 0 }), /timeout must be/);
});

test("a request that comes while the kernel is binding its sockets is answered", () => {
  // As on a busy machine, a bind in the background ends late: here, never.
  const slow = `if (require("worker_threads").isMainThread) {
    const { Publisher } = require(${JSON.stringify(require.resolve("zeromq"))});
    Object.defineProperty(Publisher.prototype, "bind", { value: () => new Promise(() => {}) });
  }`;
  const cwd = folderWith({ "a.md": fence("1"), "slow.js": slow });
  const NODE_OPTIONS = `--require ${JSON.stringify(path.join(cwd, "slow.js"))}`;
  const { status, stderr } = cli(["book", "a.md"], { cwd, env: { NODE_OPTIONS } });
  assert.deepEqual([status, stderr], [0, ""]);
});

test("a failure that nothing awaits stops the notebook, in its last cell or between two cells", async () => {
  const run = (...sources) => {
    const notebook: any = { file: `${scratch()}/a.ipynb`, metadata: {}, cells: sources.map((source) => code(source)) };
    return executeAll([notebook], { timeout: 60, signal, progress: () => undefined });
  };
  await assert.rejects(
    run("async function main() { throw new Error('lost'); }\nmain(); 1"),
    /cell 1, line 2: Error: lost/,
  );
  const between = "setImmediate(() => setImmediate(() => { throw new Error('late'); }));";
  await assert.rejects(run(between, "await new Promise(setImmediate);"), /Error: late/);
});
