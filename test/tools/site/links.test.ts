import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { renderSite } from "../../../lib/tools/site/site";
import { ROOT } from "../../helpers";
import { prose } from "./fixtures";

/** JupyterLab's anchor keeps a heading's case, punctuation and TeX. It follows no link that is not ASCII. */
const jupyterAnchor = (heading) => heading.replace(/^#+ |[`*]/g, "").replaceAll(" ", "-");

test("the book follows a link that is spelt for JupyterLab", () => {
  const headings = ["## Zhang's bound, again?", "## The limit as $p \\to 0$", "## One: `two` (three)"];
  const links = headings.map((heading) => `[a](b.ipynb#${jupyterAnchor(heading)})`);
  const notebook = (file, lines) => ({ file, metadata: {}, cells: [prose(lines.join("\n"))] });
  const { files, deadLinks } = renderSite([notebook("a.md", links), notebook("b.md", headings)], []);
  assert.deepEqual(deadLinks, []);
  assert.match(String(files.get("a.html")), /#zhangs-bound-again">a.*#the-limit-as-p-to-0">a.*#one-two-three">a/s);
});

test("in JupyterLab, each link between the bundled notebooks opens the notebook, at its heading", () => {
  const folder = path.join(ROOT, "notebooks");
  const read = (name) => fs.readFileSync(path.join(folder, name), "utf8");
  const names = fs.readdirSync(folder).filter((name) => name.endsWith(".md"));
  // Figures and claims have anchors in the book alone.
  const link = /\]\((?:(\d\d-[\w-]+)\.(md|ipynb))?(?:#(?!figure-|claim-)((?:[^\s()]|\([^\s()]*\))+))?\)/g;
  const links = names.flatMap((name) => [...read(name).matchAll(link)].map((match) => ({ name, match })));
  const astray = links.filter(({ name, match: [, stem, extension, anchor] }) => {
    if (!anchor) return extension === "md";
    const anchors = read(stem ? `${stem}.md` : name)
      .match(/^#+ .*/gm)
      .map(jupyterAnchor);
    return extension === "md" || !anchors.includes(anchor) || /[^!-~]/.test(anchor);
  });
  assert.ok(links.length > 0);
  assert.deepEqual(
    astray.map(({ name, match }) => `${name}: ${match[0]}`),
    [],
  );
});
