import assert from "node:assert/strict";
import { test } from "node:test";
import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { shortDecimal } from "../../lib/files/numbers";
import { readInstance } from "../../lib/files/open";
import { parseInstance } from "../../lib/files/read";
import { decodeText } from "../../lib/files/text";
import { makeInstance } from "../../lib/model/instance";
import { read, refuses, savings } from "./support";

const HEADER = "online,offline,probability\n";
const FULL = "online,offline,probability,weight,count\n";
const clean = `${FULL}Zoë,café €,0.07,1250.5,3
Zoë,007,0.001,1,3
__proto__,7,1,2,1
__proto__,café €,0.5,1250.5,1
`;
const expected = makeInstance({
  offline: ["café €", "007", "7"],
  weights: [1250.5, 1, 2],
  arrivals: [
    { name: "Zoë", sees: [0, 1], p: [0.07, 0.001], count: 3 },
    { name: "__proto__", sees: [0, 2], p: [0.5, 1] },
  ],
});
const eachRow = (change) => clean.replace(/.+/g, (row) => change(row.split(",")));
const european = clean.replaceAll(",", ";").replaceAll(".", ",");

test("a file as people save it gives the same instance as a clean one, with nothing to note", () => {
  const spellings = {
    clean,
    ...savings(clean),
    european,
    excel: `sep=;\r\n${european};;;;\r\n`,
    tabs: clean.replaceAll(",", "\t"),
    tabsAndDecimalCommas: european.replaceAll(";", "\t"),
    bars: clean.replaceAll(",", "|"),
    blanks: eachRow((row) => row.map((cell) => (cell.includes(" ") ? `"${cell}"` : cell)).join(" \t ")),
    quotes: eachRow((row) => row.map((cell) => `"${cell.replace(".", ",")}"`).join()),
    padding: eachRow((row) => ` ${row.join(" , ")}\u00a0`),
    order: eachRow((row) => row.reverse().join()),
    trailingDelimiters: eachRow((row) => `${row.join()},,`),
    headerCase: clean.replace(FULL, "ONLINE, Offline ,P,Weight,Count\n"),
    numpyHeader: `# ${clean}`,
    numbers: clean.replace("0.07", "7%").replace("0.001", "1e-3").replace(",0.5", ",1/2").replace(",3", ",3.0"),
    thousands: clean.replace("1250.5", '"1,250.5"'),
    europeanThousands: european.replace("1250,5", "1.250,5").replace("1250,5", "1 250,5").replace("0,07", "7,0 %"),
    statedOnce: clean.replace("0.001,1,3", "0.001,,").replace("0.07,1250.5", "0.07,"),
    scatteredRows: [0, 1, 4, 2, 3].map((i) => clean.split("\n")[i]).join("\n"),
  };
  for (const [name, content] of Object.entries(spellings)) {
    assert.deepEqual(read(content), { instance: expected, notes: [] }, name);
  }
});

test("whatever is passed over is noted, with its line", () => {
  for (const [content, note] of [
    [`Edges from online to offline vertices\n\nby "me, 2025\n${clean}`, /^graph:1: ignored a line above.*1 more/],
    [eachRow((row) => `${row.join()},remark`), /^graph:1: ignored the column "remark"$/],
    [eachRow((row) => `${row[0] === "online" ? "" : 5},${row.join()}`), /^graph:1: ignored the first column/],
    [`${clean}# the end\n`, /^graph:6: ignored a comment$/],
    [`${clean}Zoë,7,0,2,3\n`, /^graph:6: left out an edge with probability 0/],
  ] as const) {
    const { instance, notes } = read(content);
    assert.deepEqual(instance, expected);
    assert.match(notes.join("\n"), note);
  }
  assert.deepEqual(read(`${HEADER}"#a",b,1\n#c,d,1\n`).notes, [
    "graph:3: read a row that starts with # as an edge, not as a comment",
  ]);
  const isolated = makeInstance({ offline: ["u"], arrivals: [{ name: "v", sees: [], p: 1 }] });
  assert.deepEqual(read(`${HEADER}v,u,0\n`).instance, isolated);
});

test("p gives the probability of a plain edge list, and overrides nothing", () => {
  const arrivals = [
    { name: "1", sees: [0, 1], p: 0.1 },
    { name: "2", sees: [1], p: 0.1 },
  ];
  for (const content of [
    "online,offline\n1,007\n1,7\n2,7\n",
    "offline online\n007 1\n7 1\n7 2\n",
    "1,007\n1,7\n2,7",
    '"1","007"\n"1","7"\n"2","7"',
    "# from to\n% two sides\n1\t007\n1\t7\n\n2\t7\n",
    "1 007\r\n 1  7\r\n2\t7 \r\n",
    `${HEADER}1,007,0.1\n1,7,\n2,7,10%\n`,
  ]) {
    assert.deepEqual(read(content, { p: 0.1 }).instance, makeInstance({ offline: ["007", "7"], arrivals }), content);
  }
  assert.match(read("a b\n", { p: 1 }).notes[0], /^graph:1: no header/);
  refuses("online,offline\na,b\n", 2, /no probability.*--p/);
  refuses(`${HEADER}a,b,0.5\n`, 2, /gives the probability 0.5 and --p gives 0.1/, { p: 0.1 });
  for (const top of ["worker,task", "id_1,id_2"]) refuses(`${top}\n1,2\n`, 1, /expected a header/, { p: 0.1 });
  refuses("online,offline\na,b\nonline,offline\n", 3, /header is repeated/, { p: 0.1 });
  refuses("1 2\n1 3 0.5\n", 2, /field 3/, { p: 0.1 });
});

test("what is wrong or ambiguous is refused with its file, line and cause", () => {
  refuses("", 1, /empty/);
  refuses(HEADER, 1, /no edge follows/);
  refuses("a,b,0.5,2\n", 1, /expected a header/);
  refuses(`a,b,0.5\n${HEADER}c,d,0.5\n`, 1, /header is below it/);
  refuses("online,offline,p,probability\n", 1, /probability twice/);
  refuses("online,offline,p,wieght\n", 1, /"wieght" is unknown: call it weight/);
  refuses("online,offline,probability (%)\n", 1, /call it probability/);
  refuses(`${HEADER}a,b,1.5\n`, 2, /1.5 is outside \[0, 1\]/);
  refuses(`${HEADER}a,b,-1%\n`, 2, /-0.01 is outside/);
  for (const cell of ["NaN", "Infinity", "1e999", "0x1", "0/0", "0.1.2", "n/a", "."]) {
    refuses(`${HEADER}a,b,${cell}\n`, 2, /is not a number/);
  }
  refuses(`${HEADER}a,b,0.5\n"c\r\nd",b,0.5\na,b,0\n`, 5, /"a" to "b" is repeated: it is on line 2 too/);
  refuses(`${FULL}a,b,1,2,1\nc,b,1,3,1\n`, 3, /"b" has two weights: 3 here, and 2 on line 2/);
  refuses(`${FULL}a,b,1,1,2\na,c,1,1,3\n`, 3, /"a" has two counts/);
  for (const weight of [-1, 1e200]) refuses(`${FULL}a,b,1,${weight},1\n`, 2, /weight must be at least 0 and at most/);
  for (const count of [0, 1.5, 1e20]) refuses(`${FULL}a,b,1,1,${count}\n`, 2, /count must be a whole number/);
  refuses(`${FULL}a,b,0.5,"1,250",1\n`, 2, /"1,250" is ambiguous: write 1250 or 1.2500/);
  refuses(`${FULL.replaceAll(",", ";")}a;b;0,5;1;2.000\n`, 2, /"2.000" is ambiguous/);
  refuses("online\toffline\tcount\tp\na\tb\t1.000\t0,001\n", 2, /count "1.000" is ambiguous/);
  refuses("online;offline;count\na;b;1,000\n", 2, /count "1,000" is ambiguous/, { p: 0.001 });
  refuses('"online" "offline" "p"\n"1" "a" "b" 0.5\n', 2, /head every column/);
  refuses(`${HEADER}a,b,0,5\n`, 2, /field 4, "5", is under no heading/);
  refuses("online,offline,probability,\na,b,0,5\n", 2, /field 4/);
  refuses(`${HEADER},b,0.5\n`, 2, /no online vertex/);
  refuses(`${HEADER}total,,0.5\n`, 2, /no offline vertex/);
  refuses(`${HEADER}"a"b,c,0.5\n`, 2, /follows a closing quote/);
  for (const rest of ["c", "c,d", '"c,d', "c,d,0."]) refuses(`${HEADER}a,b,0.5\n${rest}`, 3, /cut off/);
  refuses(`${HEADER}${"a".repeat(1e6)}`, 2, /longer than the limit/);
});

test("bytes that are no text are refused, and a named encoding is used", () => {
  refuses(Buffer.concat([Buffer.from(`${HEADER}é,b,1\n`), Buffer.from("é,c,1\n", "latin1")]), 3, /not utf-8/);
  refuses(Buffer.from(`\ufeff${HEADER}a,b,1`, "utf16le").subarray(0, -1), 2, /cut off/);
  refuses(`${HEADER}a,b,1\n\0\0`, 3, /zero byte/);
  refuses(Buffer.from("1f8b0800", "hex"), 1, /gzip/);
  refuses(Buffer.from("504b0304", "hex"), 1, /save the sheet as CSV/);
  const cyrillic = Buffer.from(`${HEADER}\xe4\xe0,b,1`, "latin1");
  assert.deepEqual(read(cyrillic, { encoding: "windows-1251" }).instance.onlineNames, ["да"]);
  for (const bytes of Object.values(savings("é€\n")).slice(0, 6))
    assert.equal(decodeText(Buffer.from(bytes), ""), "é€\n");
  assert.throws(() => decodeText(Buffer.from("c3a90aff", "hex"), "notes.md"), /notes.md:2: this is not utf-8/);
});

test("bad arguments are named", () => {
  assert.throws(() => read(clean, { encoding: "klingon" }), /encoding must be/);
  assert.throws(() => read(clean, { format: "xml" }), /format must be/);
  assert.throws(() => parseInstance(clean, { p: 0 }), /p must be/);
  assert.throws(() => readInstance("no such.csv"), /cannot read no such.csv: no such file/);
  assert.throws(() => readInstance(__dirname), /cannot read/);
});

test("a file of many chunks is read whole, in any encoding, and its lines are counted", () => {
  const names = Array.from({ length: 20_000 }, (_, i) => (i < 15_000 ? `v${i}` : `€ "é"\n${i}`));
  const text = HEADER + stringify(names.map((name, i) => [name, `advertiser-${i % 70}`, 0.5]));
  const { utf16be, windows1252, crlf } = savings(text);
  for (const content of [text, utf16be, windows1252]) assert.deepEqual(read(content).instance.onlineNames, names);
  refuses(`${crlf}a,b,2\r\n`, 25_002, /outside/);
});

test("any names that a CSV library writes come back as they were", () => {
  const name = fc.oneof(
    fc.string({ minLength: 1, unit: fc.constantFrom(...'a07,;"\n\r\t#é😀 ') }),
    fc.stringMatching(/^u?[01]{1,9}$/),
  );
  fc.assert(
    fc.property(fc.uniqueArray(name, { minLength: 1 }), fc.constantFrom(",", ";", "\t"), (names, delimiter) => {
      const rows = [["online", "offline", "p"], ...["x", "y"].flatMap((v) => names.map((u) => [v, u, "1"]))];
      const text = stringify(rows, { delimiter, quoted_match: /^\s|\s$|\r/ });
      assert.deepEqual(parseInstance(text).offlineNames, names);
    }),
    { seed: 1, numRuns: 100 },
  );
});

test("the quick path for numbers rounds as Number does", () => {
  fc.assert(
    fc.property(fc.stringMatching(/^\d{0,5}\.?\d{1,9}$/), (text) => shortDecimal(text, 0, text.length, 46) === +text),
    { seed: 1, numRuns: 2000 },
  );
});
