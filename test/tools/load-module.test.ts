import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { loadModule } from "../../dist/tools/load-module";
import { scratch } from "../helpers";

const folder = scratch();
function write(name, text) {
  fs.writeFileSync(path.join(folder, name), text);
  return path.join(folder, name);
}
write("package.json", '{ "type": "module" }');
write("tsconfig.json", '{ "compilerOptions": { "module": "nodenext", "noSuchOption": true } }');
write("two.ts", "export const two: number = 2;");

const IMPORT = 'import { range } from "stochastic-rewards";\n';
const SPELLINGS = {
  "default.ts": `${IMPORT}import { two } from "./two";\nexport default (): number[] => range(two);`,
  "node-next.mts": `${IMPORT}import { two } from "./two.js";\nexport function only() { return range(two); }`,
  "windows.ts": `\uFEFF${IMPORT}export default () => range(2);\n`.replaceAll("\n", "\r\n"),
  "module.js": `${IMPORT}export default () => range(2);`,
  "module.mjs": `${IMPORT}export const only = () => range(2);`,
  "common.js": 'module.exports = () => require("stochastic-rewards").range(2);',
  "common.cjs": 'const { range } = require("stochastic-rewards");\nmodule.exports = () => range(2);',
  "named.cjs": "exports.only = () => [0, 1];",
  "waits.ts": `${IMPORT}const n = await Promise.resolve(2);\nexport default () => range(n);`,
  "meta.mjs": "export default () => (import.meta.url ? [0, 1] : null);",
};

for (const [name, text] of Object.entries(SPELLINGS)) {
  test(`${name} loads, whatever the folder's settings`, async () => {
    assert.deepEqual(((await loadModule(write(name, text))) as any)(), [0, 1]);
  });
}

test("a failure names the file and the line, in one line", async () => {
  const fails = (file, message) => assert.rejects(loadModule(file), { name: "InputError", message });
  await fails(write("syntax.ts", "interface A {\n}\nconst x = ;"), /syntax\.ts:3: Expression expected\.$/);
  await fails(write("throws.ts", 'interface A {\n}\n\nthrow new Error("no");'), /throws\.ts:4: no$/);
  for (const name of ["late.js", "late.mjs", "late.mts"]) {
    await fails(write(name, `${IMPORT}\n\n\n\n\n\nexport default range(-1);`), new RegExp(`${name}:8: `));
  }
  await fails(write("syntax.js", "\nconst x = ;"), /syntax\.js:2: Unexpected token/);
  await fails(write("lost.js", 'require("./nowhere");'), /lost\.js:1: Cannot find module '\.\/nowhere'$/);
  await fails(write("many.ts", "export const a = 1, b = 2;"), /a default export, or exactly one export/);
  await fails(path.join(folder, "absent.ts"), /absent\.ts: no such file/);
  await fails(write("notes.txt", ""), /must be a \.ts, \.js/);
});
