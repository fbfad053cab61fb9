import assert from "node:assert/strict";
import { test } from "node:test";
import { renderSite } from "../../../lib/tools/site/site";
import { code, display, prose } from "./fixtures";

const { raw } = String;

/** A page's faults, and what shows of it: the text of its links to equations, and of its tags. */
function read(...cells) {
  const { files, problems } = renderSite(
    [{ file: "a.md", metadata: {}, cells: cells.map((cell) => (cell.metadata ? cell : prose(cell))) }],
    [],
  );
  const html = /<main.*<\/main>/s.exec(String(files.get("a.html")))[0];
  const shown = (part) => part.replace(/<math.*?<\/math>|<[^>]*>|\u200b/gs, "");
  const links = [...html.matchAll(/<a href="#(equation-[^"]*)">([^<]*)/g)];
  const tags = html
    .split('class="tag"')
    .slice(1)
    .flatMap((rest) => shown(`<${rest.split(/<\/p>|class="katex-display/)[0]}>`).match(/\([^)]*\)/g));
  const dead = links.filter(([, id]) => !html.includes(`id="${id}"`));
  return { problems: [...problems, ...dead], links: links.map((link) => link[2]), tags, text: shown(html) };
}

test("a reference gives the number of its equation, before it or after, in any cell", () => {
  const { problems, links, tags, text } = read(
    raw`See $\eqref{last}$, \ref{eq:b} and \eqref{own}.`,
    raw`\begin{equation}\label{eq:a} a = b \end{equation}`,
    raw`\begin{align} x &= \begin{cases} 1 \\ 2 \end{cases} \\[1ex] y &= 0 \nonumber \\ z &= 1 \label{eq:b} \\ \end{align}`,
    raw`$$c \tag{5.1} \label{own}$$`,
    raw`\begin{gather*} u \\ v \end{gather*}`,
    code("", { outputs: [display({ "text/markdown": raw`\begin{multline} p \\ q \label{last} \end{multline}` })] }),
    raw`So $\eqref{eq:a}$, and $w \overset{\eqref{own}}{=} 0$.`,
  );
  assert.deepEqual(problems, []);
  assert.deepEqual(tags, ["(1)", "(2)", "(3)", "(5.1)", "(4)"]);
  assert.deepEqual(links, ["(4)", "3", "(5.1)", "(1)"]);
  assert.match(text, /w=\(5\.1\)0/);
  assert.doesNotMatch(text, /\\/);
});

test("a label that is missing or used twice is a fault, on its line", () => {
  const { problems } = read(raw`$$a \label{x}$$`, "\n" + raw`$$b \label{x}$$` + "\n" + raw`$\eqref{y}$`);
  assert.match(problems.join("\n"), /line 2: the label x is used twice\n.*line 3: no equation .* has the label y/);
});

test("the TeX of JupyterLab's MathJax is typeset", () => {
  const cases = [
    [raw`$a \mbox{ if $b$}$`, "a if b"],
    [raw`\begin{eqnarray} a &=& b \\ && + c \nonumber \end{eqnarray}`, "a=b+c(1)"],
    [raw`$\begin{eqnarray*} a &<& b \end{eqnarray*}$`, "a&lt;b"],
    [raw`\begin{flalign} a &= b \end{flalign}`, "a=b(1)"],
    [raw`\begin{alignat}{2} a &= b & c &= d \end{alignat}`, "a=bc=d(1)"],
    [raw`\begin{equation}\begin{split} a &= b \\ &= c \end{split}\end{equation}`, "a=b=c(1)"],
    [raw`\begin{multline*} a \\ \shoveright{b} \end{multline*}`, "ab"],
    [raw`\\(a\\) and \\[b\\]`, "a and b"],
    [raw`$\DeclareMathOperator*{\best}{best}\DeclareMathOperator{\val}{val}$ $\best_x \val y$`, "bestxvaly"],
    [raw`$\newcommand{\R}{r}\renewcommand\new[1]{#1#1}$ $\R\new{x}$`, "rxx"],
    [raw`$\require{cancel}\cancelto{0}{x}\class{c}{y}\hfill\mspace{3mu}z$`, "x0yz"],
    [raw`$\matrix{a \cr b} \eqalign{c &= d} \displaylines{e \\ f}$`, "abc=def"],
  ];
  for (const [source, shown] of cases) {
    const { problems, text } = read(`« ${source} »`);
    assert.deepEqual([problems, /«(.*)»/s.exec(text)[1].replace(/\s/g, "")], [[], shown.replace(/\s/g, "")]);
  }
});
