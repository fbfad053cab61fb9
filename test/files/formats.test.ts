import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { randomGraph } from "../../lib/model/families";
import { parseInstance } from "../../lib/files/read";
import { instanceToJson } from "../../lib/files/write";
import { makeInstance } from "../../lib/model/instance";
import { read, refuses, savings } from "./support";

const fixture = fs.readFileSync(path.join(__dirname, "version-1.json"), "utf8");
const changed = (from, to) => fixture.replace(from, to);

test("version 1 of the JSON format is read, however it is saved and whatever the order of its keys", () => {
  const instance = makeInstance({
    offline: ["café", "007", "7", "alone"],
    weights: [2.5, 1, 0, 4],
    arrivals: [
      { name: "Zoë", count: 3, p: [0.25, 0.5], sees: [0, 1] },
      { p: 0.001, sees: [0, 2] },
      { p: 1, sees: [] },
    ],
  });
  const sortedKeys = "arrivals count format name offline p sees version weights".split(" ");
  const spellings = {
    fixture,
    ...savings(fixture),
    oneLine: JSON.stringify(JSON.parse(fixture)),
    sorted: JSON.stringify(JSON.parse(fixture), sortedKeys, "\t"),
    escapes: changed("café", "caf\\u00e9").replace("0.001", "1E-3").replace('"count": 3', '"count": 3.0'),
  };
  for (const [name, content] of Object.entries(spellings))
    assert.deepEqual(read(content), { instance, notes: [] }, name);
  const plain = '{"format":"stochastic-rewards/instance","version":1,"offline":2,"arrivals":[{"sees":["u2"]}]}';
  assert.deepEqual(read(plain, { p: 0.5 }).instance, makeInstance({ offline: 2, arrivals: [{ sees: [1], p: 0.5 }] }));
});

test("JSON round-trips every instance", () => {
  const odd = fc.constantFrom("", "u1", "u2", "v1", "v2", "007", "7", "__proto__", "\ud800", "\0", '"\\');
  const name = fc.oneof(odd, fc.string({ unit: "binary" }));
  const instances = fc.uniqueArray(name, { maxLength: 5 }).chain((offline) => {
    const edges = fc.subarray(offline).chain((sees) => {
      const p = fc.double({ min: Number.MIN_VALUE, max: 1, noNaN: true });
      return fc.record({ sees: fc.constant(sees), p: fc.oneof(p, fc.tuple(...sees.map(() => p))) });
    });
    const arrival = fc.tuple(name, fc.constantFrom(1, 2, 2 ** 53 - 1), edges);
    return fc.record({
      offline: fc.constant(offline),
      weights: fc.tuple(...offline.map(() => fc.double({ min: 0, max: 1e100, noNaN: true }))),
      arrivals: fc
        .uniqueArray(arrival, { selector: ([name]) => name })
        .map((list) => list.map(([name, count, rest]) => ({ name, count, ...rest }))),
    });
  });
  fc.assert(
    fc.property(instances.map(makeInstance), (instance) => {
      assert.deepEqual(read(instanceToJson(instance)).instance, instance);
      assert.equal(JSON.parse(instanceToJson(instance)).arrivals.length, instance.counts.length);
    }),
    { seed: 1, numRuns: 200 },
  );
  const large = randomGraph({ offline: 70_000, online: 3, degree: 9000, minP: 0.1, p: 0.2, maxWeight: 2, seed: 1 });
  assert.deepEqual(read(instanceToJson(large)).instance, large);
});

test("bad JSON is refused with its file, line and cause", () => {
  refuses(changed('"version": 1', '"version": 2'), 3, /version 2 is newer/);
  refuses('{"arrivals": [{"shape": {"version": 1}}],\n"version": 2}', 2, /version 2 is newer/);
  refuses('{"gamma": 0.5,\n"format": "stochastic-rewards/certificate"}', 2, /format must be/);
  refuses(changed('"version": 1,', ""), 11, /"version" is missing/);
  refuses(changed('"weights"', '"wieghts"'), 5, /"wieghts" is unknown/);
  refuses(changed('"count": 3', '"count": 3, "count": 4'), 7, /"count" is repeated/);
  refuses(changed('"count": 3', '"__proto__": 3'), 7, /"__proto__" is unknown/);
  refuses(changed('"count": 3', '"count": 0.5'), 7, /count must be a whole number/);
  refuses(changed('"alone"', '"007"'), 4, /two vertices are called "007"/);
  refuses(changed('"alone"', "8"), 4, /as a string/);
  refuses(changed("Zoë", "v2"), 8, /two vertices are called "v2"/);
  refuses(changed(", 4]", ", 1e200]"), 5, /weight must be .* at most 1e\+100/);
  refuses(changed(", 4]", "]"), 5, /3 weights are given for 4/);
  refuses(changed("2.5", "-2.5"), 5, /at least 0/);
  refuses(changed("0.25", "25"), 7, /25 is outside/);
  refuses(changed("0.25, ", ""), 7, /1 probabilities are given for 2/);
  refuses(changed('"p": 0.001, ', ""), 8, /no probability/);
  refuses(changed(', "sees": []', ""), 9, /no key "sees"/);
  refuses(changed("[0, 1]", "[0, 4]"), 7, /index 4: indices start at 0/);
  refuses(changed('["7", ', '["8", '), 8, /no offline vertex is called "8"/);
  refuses(changed('["7", ', "[0, "), 8, /"v2" to "café" is repeated/);
  for (const value of ["NaN", "null", '"0.1"', "1e999", "01", ".5"])
    refuses(changed("0.001", value), 8, /a probability/);
  refuses(changed("Zoë", "Zo\\ë"), 7, /escape/);
  refuses(changed("[] }", "[] },"), 10, /expected an arrival/);
  refuses(`${fixture}{}`, 12, /the end of the file/);
  refuses(changed(/\["café.*\]/, "1e12"), 4, /1,000,000,000,000 offline vertices are over the limit/);
  for (let length = 1; length < fixture.trimEnd().length; length++) {
    assert.throws(() => parseInstance(fixture.slice(0, length)), /^InputError: text:\d+: .*(cut off|expected)/);
  }
});

const matrix = (kind, body) => `%%MatrixMarket matrix ${kind}\n${body}\n`;
const real = (body) => matrix("coordinate real general", body);
const fromRows = (rows) =>
  makeInstance({
    offline: rows[0].length,
    arrivals: rows.map((row) => ({ sees: row.flatMap((p, u) => (p ? [u] : [])), p: row.filter(Boolean) })),
  });

test("the rows of a Matrix Market file arrive online, in every storage", () => {
  const text = real("% café\n3 4 3\n3 1 1\n1 4 0.05\n1 2 0.25");
  const instance = fromRows([
    [0, 0.25, 0, 0.05],
    [0, 0, 0, 0],
    [1, 0, 0, 0],
  ]);
  const spellings = {
    ...savings(text),
    upperCase: text.toUpperCase(),
    blanks: text.replaceAll(" ", " \t"),
    numbers: text.replace("0.05", "5%").replace("0.25", "2,5D-01"),
    array: matrix("array real general", `3 4\n${[0, 0, 1, 0.25, 0, 0, 0, 0, 0, 0.05, 0, 0].join("\n")}`),
  };
  for (const [name, content] of Object.entries(spellings))
    assert.deepEqual(read(content), { instance, notes: [] }, name);
  const zero = read(`${text.replace("3 4 3", "3 4 4")}2 2 0\n`);
  assert.deepEqual(zero.instance, instance);
  assert.match(zero.notes[0], /^graph:7: left out an edge with probability 0/);

  const symmetric = fromRows([
    [0.5, 0, 0.5],
    [0, 0, 0.5],
    [0.5, 0.5, 0],
  ]);
  for (const content of [
    matrix("coordinate pattern symmetric", "3 3 3\n1 1\n3 1\n2 3"),
    matrix("coordinate integer symmetric", "3 3 3\n1 1 1\n3 1 1\n3 2 1"),
    matrix("coordinate unsigned-integer symmetric", "3 3 3\n1 1 1\n3 1 1\n3 2 1"),
    matrix("array real symmetric", "3 3\n0.5\n0\n0.5\n0\n0.5\n0"),
  ]) {
    assert.deepEqual(read(content, { p: 0.5 }).instance, symmetric, content);
  }
});

test("a bad Matrix Market file is refused with its file, line and cause", () => {
  refuses("2 2 1\n1 1 1\n", 1, /expected a line like/, { format: "mtx" });
  for (const kind of ["coordinate complex general", "coordinate real skew-symmetric", "array pattern general"]) {
    refuses(matrix(kind, "1 1 0"), 1, /describes no instance/);
  }
  refuses(real("% only a comment"), 2, /cut off before the size line/);
  refuses(real("2 2"), 2, /expected the size line/);
  refuses(real("2 2 1000000000000"), 2, /1,000,000,000,000 entries are over the limit/);
  refuses(real("1000000000 2 1"), 2, /rows are over the limit/);
  refuses(matrix("array real general", "1000000 1000000"), 2, /entries are over the limit/);
  refuses(real("16000000 16000000 40000000\n1 1 1"), 3, /cut off after 1 of its 40,000,000/);
  refuses(real("2 2 1\n1 1 1\n2 2 1"), 4, /more entries/);
  refuses(real("2 2 1\n1 1"), 3, /has 3 fields, this line has 2/);
  refuses(real("2 2 1\n0 1 1"), 3, /row must be a whole number from 1 to 2/);
  refuses(real("2 2 1\n1 3 1"), 3, /column must be/);
  refuses(real("2 2 1\n1 1 7"), 3, /7 is outside/);
  refuses(real("2 2 1\n1 1 0.3"), 3, /leave one of them out/, { p: 0.5 });
  refuses(matrix("coordinate pattern general", "2 2 1\n1 1"), 3, /--p/);
  refuses(matrix("coordinate real symmetric", "2 3 0"), 2, /must be square/);
  refuses(matrix("coordinate real symmetric", "2 2 2\n2 1 1\n1 2 1"), 4, /repeated: it is on line 3 too/);
});
