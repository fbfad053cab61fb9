import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { Kernel } from "../../../dist/tools/kernel/client";
import { folderWith } from "../site/fixtures";

const folder = path.join(
  folderWith({
    "above.ts": "export const one = 1;",
    "here/slow.cjs": "if (!global.tried) { global.tried = true; global.begin(); for (;;); }\nexports.whole = true;",
    "here/beside.ts": "interface A {}\n\nexport function refuse() {\n  throw new Error('no');\n}",
  }),
  "here",
);
const withKernel = (work) => Kernel.use(folder, new AbortController().signal, work);
const printed = ({ published }) => published.map(({ content }) => content.text ?? "").join("");

test("errors and replies follow the protocol", (t) =>
  withKernel(async (kernel) => {
    const run = (...lines) => kernel.execute(lines.join("\n"), 120);
    const traceback = async (...lines) => {
      const answer = await run(...lines);
      const { status, ename, evalue, traceback } = answer.reply;
      const errors = answer.published.filter(({ type }) => type === "error").map(({ content }) => content);
      assert.deepEqual([status, errors, printed(answer)], ["error", [{ ename, evalue, traceback }], ""]);
      assert.equal(traceback[0], `${ename}: ${evalue}`);
      return traceback.map((line) => line.trim());
    };

    await t.test("an exception gives its lines, in this cell, in earlier ones and in files", async () => {
      await run("function fail(n: number) {", "  if (n > 1) throw new RangeError('too big');", "}");
      const typed = ["interface A {", "  n: number;", "}", "", "const a: A = { n: 1 };", "fail(a.n);", ""];
      assert.deepEqual(await traceback(...typed, "fail(2);", "fail(3);"), [
        "RangeError: too big",
        "at line 2 of cell [1]: if (n > 1) throw new RangeError('too big');",
        "at line 8 of this cell: fail(2);",
      ]);
      assert.deepEqual(await traceback("import { refuse } from './beside';", "await 0;", "", "refuse()"), [
        "Error: no",
        "at line 4 of beside.ts: throw new Error('no');",
        "at line 4 of this cell: refuse()",
      ]);
      assert.deepEqual(await traceback("", "throw 'text';"), ["Error: text", "at line 2 of this cell: throw 'text';"]);
      assert.match((await traceback("", "Promise.reject(new Error('unawaited')); 0;", "let b;"))[1], /^at line 2 of/);
    });

    await t.test("a name of an earlier cell, or of a module cell, can stand alone in an object", async () => {
      await run("/** @module shared */", "export { refuse as no } from './beside';");
      await run("import { no } from './shared';", "let p = 1, q = 2;");
      const answer = await run("({ q = 4 } = {} as any);", "[{ p, q, no }, ((p) => ({ p }))(3)]");
      assert.equal(printed(answer), "[ { p: 1, q: 4, no: [Function: refuse] }, { p: 3 } ]\n");
    });

    await t.test("what the compiler refuses is an error too", async () => {
      assert.deepEqual(await traceback("// a comment", "const n: number = 'text';", "nothing;"), [
        "TypeScriptError: Type 'string' is not assignable to type 'number'.\nline 3 of this cell: Cannot find name 'nothing'.",
        "at line 2 of this cell: const n: number = 'text';",
      ]);
      const [outside] = await traceback("import { one } from '../above';", "one");
      assert.match(outside, /^TypeScriptError: \.\..above\.ts is outside .*: move it .* "\.\/above"$/);
      assert.match((await traceback("/** @browser */", "throw 1;"))[0], /runs no @browser cell/);
    });

    await t.test("a failure turns away the requests that wait, only if it is asked to", async () => {
      const send = (code, stop_on_error) => kernel.request("execute_request", { code, stop_on_error }).answer;
      const statuses = async (stop) => {
        const waiting = await Promise.all([send("throw 1", stop), send("2", stop)]);
        return [...waiting, await send("3", stop)].map(({ reply }) => reply.status);
      };
      assert.deepEqual(await statuses(true), ["error", "aborted", "ok"]);
      assert.deepEqual(await statuses(false), ["error", "ok", "ok"]);
    });

    await t.test("the kernel describes itself, and has no comms", async () => {
      const { reply } = await kernel.request("kernel_info_request", {}).answer;
      const versions = JSON.parse(printed(await run("JSON.stringify(require('tslab').versions)")));
      assert.deepEqual(
        [reply.status, reply.implementation_version, reply.language_info.version],
        ["ok", versions.tslab, versions.typescript],
      );
      assert.deepEqual((await kernel.request("comm_info_request", {}).answer).reply, { status: "ok", comms: {} });
    });
  }));

/** A cell calls `begin()` when it is ready to be interrupted. */
const PRELUDE = `import { range, solveLp } from "stochastic-rewards";
  import { withLp } from ${JSON.stringify(require.resolve("../../../dist/lp/highs").slice(0, -3))};
  const begin = () => require("fs").writeFileSync("begun", "");
  const pause = () => new Promise((resolve) => setTimeout(resolve, 1));
  const dense = (n: number) => ({
    sense: "max" as const,
    variables: range(n).map(() => ({ objective: 1 })),
    rows: range(n).map((i) => ({ upper: 1, terms: range(n).map((j): [number, number] => [j, 2 + Math.sin(i * n * j + i + j)]) })),
  });
  const before = (await solveLp(dense(9))).value;
  let turns = 0;
  process.pid`;

const ENDLESS = {
  "before any await": "begin(); for (;;);",
  "in an import": "Object.assign(globalThis, { begin }); require('./slow.cjs');",
  "after an LP": "await solveLp(dense(2)); begin(); for (;;);",
  "in an LP": "const lp = dense(400); for (;;) await withLp(lp, (session) => (begin(), session.solve()));",
  "in a timer": "await new Promise(() => setTimeout(() => { begin(); for (;;); }));",
  "that prints": "await 0; for (let i = 0; ; i++) if (i % 1e6 === 0) console.log(i), begin();",
  "that only waits": "begin(); await new Promise(() => {});",
  "that never lets a timer in": "await 0; begin(); for (;;) await 0;",
  "that goes from timer to timer": "begin(); await (async () => { for (;; turns++) await pause(); })();",
};

test(
  "an interrupt stops a cell wherever it is, and keeps what earlier cells made",
  { skip: process.platform === "win32" },
  (t) =>
    withKernel(async (kernel) => {
      const pid = Number(printed(await kernel.execute(PRELUDE, 120)));
      const begun = path.join(folder, "begun");
      const check =
        "const seen = turns; await pause(); await pause(); seen === turns && (await solveLp(dense(9))).value === before";
      for (const [name, code] of Object.entries(ENDLESS)) {
        await t.test(`a cell ${name}`, async () => {
          fs.rmSync(begun, { force: true });
          let ended = false;
          const answer = kernel.execute(code, 120).finally(() => (ended = true));
          while (!fs.existsSync(begun) && !ended) await sleep(10);
          process.kill(pid, "SIGINT");
          const { reply } = await answer;
          assert.equal(reply.ename, "Interrupted", reply.evalue);
          assert.match(reply.evalue, /What it declares is lost/);
          assert.equal(printed(await kernel.execute(check, 120)), "true\n");
        });
      }
      assert.equal(printed(await kernel.execute("require('./slow.cjs').whole", 120)), "true\n");
      process.kill(pid, "SIGINT");
      await sleep(200);
      assert.equal(printed(await kernel.execute(check, 120)), "true\n", "an idle kernel takes no harm");
    }),
);
