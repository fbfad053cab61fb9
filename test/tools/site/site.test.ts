import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { checkSite, renderSite } from "../../../lib/tools/site/site";
import { code, display, folderWith, PNG, prose } from "./fixtures";

const folder = folderWith({ "a dot.png": Buffer.from(PNG, "base64"), "notes.txt": "" });
const notebook = (name, ...cells) => ({ file: path.join(folder, name), metadata: {}, cells });
const mainOf = (site, page) => /<main.*<\/main>/s.exec(String(site.files.get(page)))[0];
const htmlOf = (...cells) => mainOf(renderSite([notebook("a.md", ...cells)], []), "a.html");
const formulas = (source) => [...htmlOf(prose(source)).matchAll(/x-tex">([^<]*)</g)].map((match) => match[1].trim());

test("formulas are found where Jupyter finds them", () => {
  assert.deepEqual(formulas("the $n$th, **$a_1 * b_2 * c$** and $\\$$"), ["n", "a_1 * b_2 * c", "\\$"]);
  assert.deepEqual(formulas("| a |\n|---|\n| $|S|$ |"), ["|S|"]);
  assert.deepEqual(formulas("so\n$$\na\n- b\n$$.\n\n> $$\n> c\n> $$"), ["a\n- b", "c"]);
  assert.deepEqual(formulas("\\begin{align}a\\end{align}"), ["\\begin{align}a\\end{align}"]);
  assert.deepEqual(formulas("$5 or $6\n\n\\$a\\$ `$b$`\n\n```text\n$c$\n\n$d$\n```\n\n    $e$"), []);
  assert.match(htmlOf(prose("    $e$ <")), /<code>\$e\$ &#60;<\/code>/);
});

test("a macro holds for the rest of its page, as in Jupyter, and a colour only for its formula", () => {
  const defining = prose("$\\newcommand{\\E}{\\mathbb{E}} \\color{red} a$\n\n## On $\\E$");
  const site = renderSite([notebook("a.md", defining, prose("$\\E$")), notebook("b.md", prose("$\\E$"))], []);
  assert.match(site.problems.join("\n"), /^[^\n]*b\.md, cell 1.*Undefined control sequence: \\E[^\n]*$/);
  assert.doesNotMatch(mainOf(site, "a.html").split("<h2")[1], /color:\s*red/);
});

test("users' text stays text, wherever it is", () => {
  const text = '<script>alert(1)</script><img src=x onerror=alert(1)>"';
  const figure = { data: [], layout: { title: { text }, meta: { name: text, alt: text } } };
  const outputs = [
    { output_type: "stream", name: text, text },
    ...["text/plain", "text/html", "text/markdown"].map((mime) => display({ [mime]: text })),
    display({ "application/vnd.plotly.v1+json": figure }),
  ];
  const cells = [
    prose(`# T ${text}\n\n[a](javascript:alert(1)) <b title="$x$" style="position:fixed">bold</b> Array<number>`),
    code(text, { outputs, metadata: { tags: [`claim:${text}`] } }),
    { ...prose(text), cell_type: "raw" },
  ];
  const { files } = renderSite([notebook('<img onerror=1>"#.md', ...cells)], []);
  const [front, page] = ["index.html", '<img onerror=1>"#.html'].map((name) => String(files.get(name)));
  for (const html of [front, page]) assert.doesNotMatch(html, /<script>|<img|href="javascript|position:/);
  assert.match(front, /href="%3Cimg%20onerror%3D1%3E%22%23\.html"/);
  assert.match(page, /<b title="\$x\$">bold<\/b> Array&lt;number&gt;/);
  assert.match(page, /<title>T &#60;script&#62;alert/);
});

test("images are embedded, and none is fetched", () => {
  const attachments = { "p q.png": { "image/png": PNG } };
  const source =
    "![a](a%20dot.png) ![b](attachment:p%20q.png) <img src='a dot.png'>\n![far](https://example.org/a.png) ![](no.png)";
  const site = renderSite([notebook("a.ipynb", prose(source, { attachments }))], []);
  const html = mainOf(site, "a.html");
  assert.deepEqual(
    [...html.matchAll(/src="([^"]*)"/g)].map((match) => match[1]),
    Array(3).fill(`data:image/png;base64,${PNG}`),
  );
  assert.match(html, /<a href="https:\/\/example.org\/a.png">\[image: far\]/);
  assert.match(site.problems.join("\n"), /line 2: .* is on a network.*\n.*line 2: the image no\.png is not found/);
});

test("links lead to pages and headings, and dead ones are reported", () => {
  const links = "[1](b.md#The-Limit) [2](b.ipynb#the-limit-1) [3](notes.txt)\n[4](b.md#gone) [5](c.md)";
  const site = renderSite(
    [notebook("a.md", prose(links)), notebook("b.md", prose("## The *limit*\n## The limit?"))],
    [],
  );
  assert.match(mainOf(site, "a.html"), /href="b.html#the-limit">1.*href="b.html#the-limit-1">2.*<span[^>]*>3/);
  assert.deepEqual(
    site.deadLinks.map((line) => line.split("line 2: ")[1]),
    ["dead link to b.html#gone", "dead link to c.md"],
  );
  assert.throws(() => checkSite(site, true), /b\.html#gone/);
  checkSite(site, false);
});

test("figures are numbered page by page, and a link that reads Figure gets the number", () => {
  const figure = (name) => display({ "application/vnd.plotly.v1+json": { data: [], layout: { meta: { name } } } });
  const links = "[Figure](#figure-two) [Figure](b%20é.md#figure-three) [this](#figure-one) [Figure](#figure-of-merit)";
  const first = notebook(
    "a.md",
    prose(`## Figure of merit\n${links}`),
    code("1", { outputs: [figure("one"), display({ "text/markdown": "[Figure](#figure-one)" }), figure("two")] }),
  );
  const site = renderSite([first, notebook("b é.md", code("1", { outputs: [figure("three")] }))], []);
  const texts = (page) =>
    [...mainOf(site, page).matchAll(/#figure-(\w+)">([^<]+)/g)].map((link) => link.slice(1).join());
  assert.deepEqual(texts("a.html"), [
    ...["two,Figure 2", "three,Figure 1", "one,this"],
    ...["one,Figure 1", "one,Figure 1", "two,Figure 2"],
  ]);
  assert.match(mainOf(site, "a.html"), /#figure-of-merit">Figure</);
  assert.deepEqual(texts("b é.html"), ["three,Figure 1"]);
});

test("only a book with a tiled map carries the whole of Plotly", () => {
  const hasMaps = (type) => {
    const outputs = [display({ "application/vnd.plotly.v1+json": { data: [{ type }] } })];
    const { files } = renderSite([notebook("a.md", code("1", { outputs }))], []);
    return files.get("assets/plotly.js").includes("cooperativegestureprevented");
  };
  assert.deepEqual(["heatmap", "scattermap"].map(hasMaps), [false, true]);
});

test("a `ts` fence draws a warning only where nothing else runs", () => {
  const problems = (...cells) => renderSite([notebook("a.md", prose("a\n```ts\n1\n```"), ...cells)], []).problems;
  assert.match(problems().join(), /line 2: a `ts` fence is only quoted/);
  assert.deepEqual(problems(code("1")), []);
});

test("a broken formula fails with its line", () => {
  const site = renderSite([{ ...notebook("a.md", prose("fine $a$\n\n$\\nosuch$\n\n$$ a\n\nb")), firstLines: [9] }], []);
  assert.throws(() => checkSite(site, false), /a\.md:11, cell 1: broken formula: Undefined control sequence: \\nosuch/);
  assert.throws(() => checkSite(site, false), /a\.md:13, cell 1: broken formula: \$\$ is not closed/);
});

test("the table of claims and their cells link to each other, and a claim without a cell fails", () => {
  const row = (id) => ({
    id,
    statement: "$x$",
    verdict: "refuted",
    evidence: "**Derived**",
    value: 0.5,
    quantity: "a half",
  });
  const chapter = notebook(
    "a.md",
    prose("# One\n## Part"),
    code("1", { metadata: { tags: ["claim:earned", "claim:stray"] } }),
  );
  const site = renderSite(
    [chapter, notebook("index.md", prose("# Book\n<!-- contents -->\n<!-- claims -->"))],
    [row("earned"), row("bare")],
  );
  assert.match(mainOf(site, "index.html"), /href="a.html#part".*<tr id="claim-earned">.*href="a.html#claim-earned"/s);
  assert.match(
    mainOf(site, "a.html"),
    /id="claim-earned" href="index.html#claim-earned".*rel="prev" href="index.html"/s,
  );
  assert.throws(
    () => checkSite(site, true),
    /claim bare needs one cell.* has 0\n.*claim:stray, but the ledger has no such/,
  );
});

test("the front page repeats the outputs of the cell tagged result, and of no other", () => {
  const printing = (text, tags) =>
    code("1", { outputs: [{ output_type: "stream", name: "stdout", text }], metadata: { tags } });
  const chapter = notebook("a.md", printing("the theorem", ["result"]), printing("an aside", []));
  const front = mainOf(
    renderSite([chapter, notebook("index.md", prose("# Book\n<!-- result -->\nMore"))], []),
    "index.html",
  );
  assert.match(front, /the theorem.*More/s);
  assert.doesNotMatch(front, /an aside/);
});
