import assert from "node:assert/strict";
import { test } from "node:test";
import { Command } from "commander";
import { parseInstance } from "../../lib/files/read";
import { makeInstance } from "../../lib/model/instance";
import { instanceFlags } from "../../lib/tools/cli/instance-flags";
import { read, refuses } from "./support";

const EDGES = [
  [11, 70, 4],
  [12, 70, 5],
  [12, 80, 1],
];
const lines = (row, top = "") => top + EDGES.map(([v, u, rating], i) => `${row(v, u, rating, i)}\n`).join("");
const graph = ([a, b, c]) =>
  makeInstance({
    offline: ["70", "80"],
    arrivals: [
      { name: "11", sees: [0], p: a },
      { name: "12", sees: [0, 1], p: [b, c] },
    ],
  });
const [rated, even] = [graph([0.8, 1, 0.2]), graph([0.1, 0.1, 0.1])];

/** The options for each set of flags in the refusal of a text, as the command line would parse them. */
function offers(text, options = {}) {
  let message = "";
  assert.throws(
    () => read(text, options),
    (error: Error) => (message = error.message) !== "" && error.name === "InputError",
  );
  const sets = message.match(/--(columns|merge-repeats|format)\b( (--[\w-]+|\S+=[\w=,]*\w|max|csv|[\d.]*\d))*/g);
  assert.ok(sets, message);
  return sets.map((flags) =>
    instanceFlags(new Command())
      .parse(["file", ...flags.split(" ")], { from: "user" })
      .opts(),
  );
}

test("the flags in the refusal of a file of ratings read it, with its values or without", () => {
  const shapes = {
    movieLens100k: lines((v, u, r, i) => `${v}\t${u}\t${r}\t88125094${i}`),
    movieLens1m: lines((v, u, r, i) => `${v}::${u}::${r}::97830076${i}`),
    movieLensCsv: lines((v, u, r, i) => `${v},${u},${r}.0,96498270${i}`, "userId,movieId,rating,timestamp\r\n"),
    spacedHeadings: lines((v, u, r) => `${v};${u};1 May;${r}`, '"User ID";"Film ID";"Day";"Stars $"\n'),
    konect: lines((v, u, r, i) => `${v} ${u} ${r}\t12000${i}`, "% bip posweighted\n% 3 12 80\n"),
    konectRepeats: lines((v, u, r) => `${v}\t${u}\t1\t9\n${v}\t${u}\t${r}\t10`, "% bip multiweighted\n"),
    gMission: lines((v, u, r) => `${v};${u},${r * 2.5}`),
    mixedUnderHeader: lines((v, u, r) => `${v};${u},${r}`, "worker;task,payoff\n"),
    networkx: lines((v, u, r) => `${v} ${u} {'weight': ${r}}`),
    pandas: lines((v, u, r, i) => `${i},${v},${u},${r}`, ",source,target,weight\n"),
    sizeLine: lines((v, u, r) => `${v} ${u} ${r}`, "12 80 3\n"),
    titled: lines((v, u, r) => `${v},${u},${r}`, "My ratings\n\nMay,,\nUser ID,Film ID,rating\n"),
    ourWords: lines((v, u, r) => `${v},${u},${r}`, "online,offline,p\n"),
    misspelt: lines((v, u, r) => `${v},${u},${r}`, "online,offline,probabilty\n"),
  };
  for (const [name, text] of Object.entries(shapes)) {
    const instances = offers(text).map((options) => read(text, options).instance);
    assert.deepEqual(instances, [rated, even], name);
  }
  const weighted = lines((v, u, r) => `${v},${u},${r}`, "online,offline,weight\n");
  const instances = offers(weighted, { p: 0.1 }).map((options) => read(weighted, options).instance);
  assert.deepEqual(instances, [even, rated]);
});

test("where the values cannot be probabilities, the refusal offers only to ignore them", () => {
  for (const text of [
    lines((v, u, r) => `${v},${u},${r - 3},1289241911.7`),
    lines((v, u, r) => `${v},${u},${r > 1 ? r : ""}`, "user,item,rating\n"),
    lines((v, u, r) => `${v} ${u} ${r > 1 ? r / 5 : ""}`),
    lines((v, u, r, i) => `${i},${v},${u}`),
    lines((v, u, r) => `${v},${u},${r > 1 ? r / 5 : "NA"}`, "online,offline,p\n"),
    lines((v, u) => `${v} ${u}`, "12 80 3\n"),
  ]) {
    const instances = offers(text).map((options) => read(text, options).instance);
    assert.deepEqual(instances, [even], text);
  }
});

test("a weight or a count that is no number can be left out, and a title is passed over with a note", () => {
  for (const role of ["weight", "count"]) {
    const text = lines((v, u) => `${v},${u},0.1,NA`, `online,offline,p,${role}\n`);
    assert.deepEqual(read(text, offers(text)[0]).instance, even);
  }
  const titled = lines((v, u) => `${v};${u}`, "My graph\nsource;target\n");
  const { instance, notes } = read(titled, { p: 0.1 });
  assert.deepEqual([instance, notes[0]], [even, "graph:1: ignored a line above the header"]);
});

test("what networkx and pandas write is read, and a value is ignored only with a note", () => {
  for (const text of [
    lines((v, u) => `${v} ${u} {}`),
    lines((v, u, r, i) => `${i},${v},${u}`, ",source,target\n"),
    lines((v, u, r, i) => `${i}\t${v}\t${u}`, "\t0\t1\n"),
    lines((v, u, r, i) => `${i},${i},${v},${u}`, ",Unnamed: 0,worker,task\n"),
    lines((v, u) => `${u},${v},Directed`, "Target,Source,Type\n"),
    lines((v, u) => `${v}\t${u}`, "# Nodes: 4 Edges: 3\n  # indented\n# FromNodeId\tToNodeId\n"),
    lines((v, u) => `${v} ${u} `, "% bip unweighted\n% 3 12 80\n"),
    lines((v, u) => `${v}::${u}`),
  ]) {
    assert.deepEqual(read(text, { p: 0.1 }).instance, even, text);
  }
  for (const text of [
    ...[" ", ",", "\t"].map((gap) => lines((v, u, r) => [v, u, r / 5].join(gap))),
    ...[" ", ",", "\t"].map((gap) => lines((v, u, r) => [v, u, `{'kind': 'a, b', 'weight': ${r / 5}}`].join(gap))),
    lines((v, u, r) => `${v} ${u} {'old': {'weight': 9}, 'weight': np.float64(${r / 5})}`),
    lines((v, u, r) => `${v};${u},${r / 5},`),
    lines((v, u, r) => `${v} ${u} ${String(r / 5).replace(".", ",")}`),
    ...[";,", ",;", "\t,", "\t ", " \t", ", ", " ,", "|;"].map(([a, b]) => lines((v, u, r) => v + a + u + b + r / 5)),
  ]) {
    assert.deepEqual(read(text).instance, rated, text);
    const { instance, notes } = read(text, { p: 0.1 });
    assert.deepEqual(instance, even, text);
    assert.match(notes.join(), /ignored (column 3|the column "weight")/);
  }
  const stated = lines((v, u, r) => `${v} ${u} {'weight': 7, 'p': ${r / 5}}`);
  assert.deepEqual(read(stated).instance, rated);
  refuses(stated, 1, /--p gives 0.1/, { p: 0.1 });
  refuses("Jo Bloggs x {}\n", 1, /holds the delimiter/, { p: 1 });
  refuses("a x {}\nJo Bloggs x {}\n", 2, /expected a dictionary.*delimiter=/, { p: 1 });
  refuses("Jo Bloggs x\n", 1, /if a name holds blanks/, { p: 1 });
  assert.match(read("a x {}\nx b {}\n", { p: 1 }).notes.join(), /both sides, such as "x"/);
  assert.match(read(`${"#\n".repeat(99)}a x {}\nb x {'p': 0.5}\n`, { p: 1 }).notes.join(), /attribute "p"/);
});

test("a header in other words is no edge, and an edge is no header", () => {
  const under = (top, body) => `${top}\n${body}\n`;
  for (const text of [
    ...["worker,task", "driver,trip", "Node1,Node2", "intern_id,post_id"].map((top) => under(top, "jo,mop\nal,dig")),
    under("Arbeiter,Aufgabe", "jo,mop\nal,dig"),
    under("lehrer fach", "Jo Latin\nAl Greek"),
    under("foo;bar", "w1;t1\nw2;t2"),
  ]) {
    const [named] = offers(text, { p: 1 });
    for (const options of [named, { header: true }, { columns: "online,offline" }]) {
      assert.equal(read(text, { p: 1, ...options }).instance.neighbour.length, 2, text);
    }
    assert.equal(read(text, { p: 1, header: false }).instance.neighbour.length, 3, text);
  }
  for (const [gap, ...rows] of [
    [",", ["jo", "mop"], ["al", "dig"]],
    [",", ["jo", "mop"], ["al", "task; urgent"]],
    [",", ["user1", "item1"], ["user2", "item2"]],
    [",", ["jo", "driver"], ["al", "cook"]],
    [" ", ["source", "a"], ["source", "b"]],
    [",", ["Team 1", "Room 101"], ["Team 2", "Room 102"]],
    [";", ["Bloggs, Jo", "7"], ["Doe, Al", "8"]],
    [";", ["1.5,2.5", "3,4"], ["1.5,3.5", "3,5"]],
    [" ", ["std::map", "fe80::1"], ["std::set", "fe80::2"]],
  ] as [string, ...string[][]][]) {
    const { onlineNames, offlineNames } = read(rows.map((row) => row.join(gap)).join("\n"), { p: 1 }).instance;
    const sides = [0, 1].map((side) => [...new Set(rows.map((row) => row[side]))]);
    assert.deepEqual([onlineNames, offlineNames], sides);
  }
});

test("columns go by heading or position, and mistakes in them are named", () => {
  const text = lines((v, u, r) => `${r},${u},x,${v}`, "My ratings\nStars,Film,weight,User\n");
  for (const columns of [{ online: "user", offline: 2, probability: "STARS" }, "p, offline, _, online=User"]) {
    assert.deepEqual(parseInstance(text, { columns, divideBy: 5, onNote: () => {} }), rated);
  }
  const snap = lines((v, u) => `${v}\t${u}`, "# A graph\n# From\tTo\n% more\twords\n");
  assert.deepEqual(read(snap, { columns: "online=From,offline=To", p: 0.1 }).instance, even);
  const full = read("3 a 2 b\n", { columns: "count,online,weight,offline", p: 1 }).instance;
  assert.deepEqual([full.counts[0], full.weights[0]], [3, 2]);
  refuses(text, 4, /value 5 is outside \[0, 4\]/, { columns: "p,offline,_,online=user", divideBy: 4 });
  refuses("u,v\n1,2\n", 1, /column film, which "u,v" lacks/, { columns: "online=u,offline=film" });
  refuses("1,2\n", 1, /column 3, which/, { columns: "online=1,offline=3" });
  refuses("u,v\n1,2\n", 1, /two roles/, { columns: "online=u,offline=1" });
  refuses("u,v\n1,2\nu,v\n", 3, /header is repeated/, { columns: "online=u,offline=v", p: 1 });
  refuses("{}", 1, /this is JSON/, { columns: "online,offline" });
  for (const columns of ["", "online", "online,offline,rating", "online,offline,online", "online=0,offline=1", null]) {
    assert.throws(() => parseInstance(text, { columns }), /^InputError: .*columns/);
  }
  assert.throws(() => parseInstance(text, { divideBy: 0 }), /divideBy must be/);
  assert.throws(() => parseInstance(text, { divideBy: 5, p: 1 }), /leave one of them out/);
});

test("a repeated edge is merged on request, to its likeliest copy", () => {
  const text = "11 70 0\n11 70 0.8\n12 70 1\n12 80 0.2\n12 70 0.5\n12 80 0\n";
  assert.deepEqual(read(text, offers(text)[0]).instance, rated);
});

test("two Unicode spellings are one name, and a name that only looks the same is noted", () => {
  const readPair = (a, b) => read(`online,offline,p\nv,${a},1\nw,${b},1\nx,${b},1\n`);
  const [composed, decomposed] = ["NFC", "NFD"].map((form) => "Zoë7".normalize(form));
  for (const [a, b, count] of [
    [composed, decomposed, 1],
    ["shop", "shop\u200b", 2],
    ["a b", "a\u00a0b", 2],
    ["u1", "u１", 2],
  ]) {
    for (const [first, second] of [
      [a, b],
      [b, a],
    ]) {
      const { instance, notes } = readPair(first, second);
      assert.deepEqual(instance.offlineNames, [first, second].slice(0, count as number));
      assert.match(notes.join(), count === 1 ? /^graph:3: .*one vertex/ : /^graph:3: .*two vertices/);
    }
  }
});

test("a matrix may hold ratings, be turned, and have its size in a comment", () => {
  const matrix = (field, body) => `%MatrixMarket matrix coordinate ${field} general\n${body}\n`;
  const entries = "1 1 4\n2 1 5\n2 3 1";
  const of = ([a, b, c]) =>
    makeInstance({
      offline: 3,
      arrivals: [
        { sees: [0], p: a },
        { sees: [0, 2], p: [b, c] },
      ],
    });
  for (const size of ["\t% indented\n2 3 3", "% 2 3 3", "% 9 9 9\n2 3 3"]) {
    const text = matrix("integer", `${size}\n${entries}`);
    const results = offers(text).map((options) => read(text, options));
    assert.deepEqual(
      results.map(({ instance }) => instance),
      [of([0.8, 1, 0.2]), of([0.1, 0.1, 0.1])],
      size,
    );
    assert.equal(/took this comment/.test(results[0].notes.join()), size === "% 2 3 3");
  }
  const entriesFirst = read(matrix("pattern", "% 3 2 2\n1 1\n2 1\n2 2"), { p: 1 });
  assert.deepEqual(entriesFirst.notes, ["graph:2: took this comment for the size line: 2 by 2, with 3 entries"]);
  const turned = matrix("real", "3 2 3\n1 1 0.8\n1 2 1\n3 2 0.2");
  assert.deepEqual(read(turned, { columns: "offline,online,p" }).instance, of([0.8, 1, 0.2]));
  refuses(turned, 1, /--columns for a matrix/, { columns: "online,offline,weight" });
  const timed = matrix("pattern", "2 3 3\n1 1 4 9\n2 1 5 9\n2 3 1 9");
  assert.deepEqual(read(timed, offers(timed)[0]).instance, of([0.1, 0.1, 0.1]));
  const unrated = matrix("real", "2 3 3\n1 1 NA\n2 1 1\n2 3 1");
  assert.deepEqual(read(unrated, offers(unrated)[0]).instance, of([0.1, 0.1, 0.1]));
  const sizeless = lines((v, u) => `${v} ${u}`, matrix("pattern", "%"));
  assert.deepEqual(read(sizeless, { p: 0.1, ...offers(sizeless)[0] }).instance, even);
});

test("numbered columns are a header, and an arrow is no vertex", () => {
  for (const top of ["V1,V2\n", "0,1\n", "_c0,_c1\n"]) {
    const text = `${top}ann,x\nbob,y\n`;
    assert.deepEqual(read(text, offers(text, { p: 1 })[0]).instance.onlineNames, ["ann", "bob"]);
  }
  const pandas = lines((v, u, r) => `${v},${u},${(r / 5).toFixed(1)}`, "0,1,2\n");
  assert.deepEqual(read(pandas, offers(pandas)[0]).instance, rated);
  assert.deepEqual(read("0,1\n1,2\n", { p: 1 }).instance.onlineNames, ["0", "1"]);
  const arrows = lines((v, u) => `${v} -> ${u}`);
  assert.deepEqual(read(arrows, offers(arrows)[0]).instance, even);
});

test("a matrix of probabilities is not taken for a list of edges", () => {
  for (const text of ["0.5,0.2,0.1\n0.1,0.3,0.4\n", ",x,y\na,0.5,0.2\nb,0.1,1\n", "a:x,0.5\nb:x,0.25\n"])
    refuses(text, 1, /holds probabilities where the offline vertices should be/, { p: 1 });
});
