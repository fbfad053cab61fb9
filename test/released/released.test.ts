// The promise to users. first-release.json lists what that release offered, and holds files that it wrote.
// Nothing may ever leave that list.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import ts from "typescript";
import { cli, ROOT, scratch } from "../helpers";
import released from "./first-release.json";

const gone = (promised, present) => promised.filter((name) => !present.includes(name));

/** A new folder with the stored files of the first release. */
function stored() {
  const cwd = scratch();
  for (const [name, content] of Object.entries(released.stored)) {
    fs.mkdirSync(path.dirname(path.join(cwd, name)), { recursive: true });
    fs.writeFileSync(path.join(cwd, name), typeof content === "string" ? content : JSON.stringify(content));
  }
  return cwd;
}

function succeed(line, cwd) {
  const { status, stdout, stderr } = cli(line.split(" "), { cwd });
  assert.equal(status, 0, `${line}: ${stderr}`);
  return stdout;
}

for (const [entry, { values, types }] of Object.entries(released.exports)) {
  test(`${entry} keeps its exports, and their types`, () => {
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    assert.deepEqual(gone(values, Object.keys(require(entry))), []);
    const options = { module: ts.ModuleKind.Node16, noLib: true, types: [] };
    const file = ts.resolveModuleName(entry, path.join(ROOT, "a.ts"), options, ts.sys).resolvedModule.resolvedFileName;
    const program = ts.createProgram([file], options);
    const checker = program.getTypeChecker();
    const declared = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
    assert.deepEqual(
      gone(
        [...values, ...types],
        declared.map(({ name }) => name),
      ),
      [],
    );
  });
}

for (const [command, flags] of Object.entries(released.flags)) {
  test(`${command} keeps its flags`, () => {
    const help = succeed(`${command} --help`, ROOT);
    assert.ok(help.startsWith(`Usage: stochastic-rewards ${command} `));
    assert.deepEqual(gone(flags, help.match(/(?<=^ {2})--[a-z-]+/gm)), []);
  });
}

/** Every key of a JSON value, by its path. */
function keysOf(value, prefix = "") {
  if (Array.isArray(value)) return value.flatMap((item) => keysOf(item, prefix));
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => [prefix + key, ...keysOf(inner, `${prefix}${key}.`)]);
}

for (const [line, keys] of Object.entries(released.keys)) {
  test(`${line} keeps its JSON keys`, () => {
    assert.deepEqual(gone(keys, keysOf(JSON.parse(succeed(line, stored())))), []);
  });
}

test("a stored instance and a stored certificate mean what they meant", () => {
  const cwd = stored();
  assert.equal(JSON.parse(succeed("simulate instance.json --exact --json", cwd)).mean, released.exactReward);
  const { valid, builtIn } = JSON.parse(succeed("verify certificate.json --json", cwd));
  assert.deepEqual([valid, builtIn], [true, "ranking"]);
});

test("a stored stamp still tells which file of a pair was edited", () => {
  const cwd = stored();
  succeed("sync --check mine.md", cwd);
  fs.appendFileSync(path.join(cwd, "mine.md"), "\nAn afterthought.\n");
  succeed("sync mine.md", cwd);
  assert.match(fs.readFileSync(path.join(cwd, "mine.ipynb"), "utf8"), /An afterthought/);
});

test("a stored .book.json still tells which files belong to the book", () => {
  const cwd = stored();
  succeed("book mine.md --out site", cwd);
  assert.notEqual(fs.readFileSync(path.join(cwd, "site", "index.html"), "utf8"), released.stored["site/index.html"]);
  assert.equal(fs.existsSync(path.join(cwd, "site", "old.html")), false);
  assert.equal(fs.readFileSync(path.join(cwd, "site", "notes.txt"), "utf8"), released.stored["site/notes.txt"]);
});
