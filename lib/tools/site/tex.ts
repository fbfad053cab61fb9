// Typesets with KaTeX the TeX that JupyterLab's MathJax takes, and numbers equations so that others can refer to them.
import katex from "katex";
import { Html, markup } from "./html";
import type { PageContext } from "./page-context";
import { slug } from "./sanitise";

type Complain = (message: string) => void;

/** Commands of MathJax that KaTeX lacks. Those that only style or load something are dropped. */
const MACROS = String.raw`\mbox \textnormal{#1}
  \DeclareMathOperator \@ifstar{\@operator*}{\@operator\relax}
  \@operator \gdef#2{\operatorname#1{#3}}
  \require \@firstoftwo{}{#1}
  \class \@secondoftwo{#1}{#2}
  \cssId \class
  \style \class
  \hfill \relax
  \shoveleft {#1}
  \shoveright {#1}
  \strut \mathstrut
  \mspace \mskip#1\relax
  \matrix \begin{matrix}#1\end{matrix}
  \pmatrix \begin{pmatrix}#1\end{pmatrix}
  \cases \begin{cases}#1\end{cases}
  \eqalign \begin{aligned}#1\end{aligned}
  \displaylines \begin{gathered}#1\end{gathered}
  \sideset {}#1\mathop{#3}\nolimits#2
  \cancelto \overset{#1}{\cancel{#2}}
  \idotsint \int\cdots\int
  \iiiint \int\!\!\!\iiint`;

/** The environments that number their rows, and KaTeX's nearest to each. An `equation` needs none. */
const ENVIRONMENT =
  /\\begin\{(equation|displaymath|align|alignat|flalign|eqnarray|gather|multline)(\*?)\}([^]*?)\\end\{\1\2\}/;
const NEAREST: Record<string, string> = { flalign: "align", eqnarray: "align", multline: "gather" };
const LABEL = /\\label\s*\{([^}]*)\}/g;
const REFERENCE = /\\(eq)?ref\s*\{([^}]*)\}/g;

const anchorOf = (label: string): string => `equation-${slug(label.replace(/[:.]/g, "-"))}`;

/** Splits at each `separator` that is in no group and no inner environment. */
function split(tex: string, separator: string): string[] {
  let depth = 0;
  const mark = (token: string): string => {
    depth += Number(token === "{" || token === "\\begin") - Number(token === "}" || token === "\\end");
    return token === separator && depth === 0 ? "\0" : token;
  };
  return tex.replace(/\\[a-z]+|\\[^]|[{}&]/gi, mark).split("\0");
}

/** Gives a `\tag` to each row that LaTeX numbers or that has a `\label`, and records the labels. */
function withTags(tex: string, { equations }: PageContext, complain: Complain): string {
  const number = (row: string, counts: boolean): string => {
    const labels = [...row.matchAll(LABEL)].map((match) => match[1]);
    const own = /\\tag\*?\s*(?:\{((?:[^{}]|\{[^{}]*\})*)\}|(\w))/.exec(row);
    if (!own && !labels.length && (!counts || !row.trim() || /\\no(number|tag)\b/.test(row))) return row;
    const tag = own ? (own[1] ?? own[2]) : String(++equations.count);
    for (const label of labels) {
      if (equations.labels.has(label)) complain(`the label ${label} is used twice`);
      equations.labels.set(label, tag);
    }
    return own ? row : `${row}\n\\tag{${tag}}`;
  };
  const [whole, name, star, body] = ENVIRONMENT.exec(tex) ?? [];
  if (!whole) return number(tex, false);
  if (/equation|displaymath/.test(name)) return number(tex.split(whole).join(body), name === "equation" && !star);
  let rows = split(body, "\\\\");
  if (name === "eqnarray") rows = rows.map((row) => split(row, "&").reduce((a, b, i) => a + (i === 1 ? "&" : " ") + b));
  // A `multline` is one equation, with its number on the last line.
  rows = name === "multline" ? [number(body, !star)] : rows.map((row) => number(row, !star));
  const nearest = `{${NEAREST[name] ?? name}*}`;
  return tex.split(whole).join(`\\begin${nearest}${rows.join("\\\\")}\\end${nearest}`);
}

/** KaTeX lays a tag over the right of its formula. Here it is beside it, or if `alone` and short of room, below. */
function withRoomForTag(html: string, alone: boolean): string {
  const [line, formula, tag] = [
    `display:flex;align-items:baseline${alone ? ";flex-wrap:wrap" : ""}`,
    "flex:auto;white-space:normal;margin-left:clamp(0px,100% - 26em,2.8em)",
    "position:static;margin-left:auto;padding-left:0.8em",
  ];
  return html.replace(
    /(<span class="katex-html" aria-hidden="true")>(.*<\/span>)(<span class="tag")>/s,
    `$1 style="${line}"><span style="${formula}">$2</span>$3 style="${tag}">`,
  );
}

/** `stop`, the punctuation after an inline formula, goes into its last box, so that no line starts with a comma. */
export function typeset(source: string, display: boolean, stop: string, page: PageContext, complain: Complain): Html {
  const { macros } = page;
  for (const [, name, meaning] of MACROS.matchAll(/(\S+) (.*)/g)) macros[name] ??= meaning;
  const refer = (eq: string | undefined, label: string): string => {
    const tag = page.tagOf(label);
    if (tag === undefined) complain(`no equation of this notebook has the label ${label}`);
    return eq ? `(${tag ?? "???"})` : (tag ?? "???");
  };
  const [[only, eq, label] = []] = source.matchAll(REFERENCE);
  const text = only === source.trim() && !display && refer(eq, label);
  if (text && !/[$\\]/.test(text)) return markup`<a href="#${anchorOf(label)}">${text}</a>${stop}`;

  const displayMode = display || ENVIRONMENT.test(source);
  const tex = (displayMode ? withTags(source, page, complain) : source)
    .replace(LABEL, "")
    .replace(REFERENCE, (_, eq, label) => `\\text{${refer(eq, label)}}`)
    // MathJax lets either of these define any name.
    .replace(/\\(?:re)?newcommand\*?\s*(\{\s*\\\w+\s*\}|\\\w+)/g, "\\providecommand$1{}\\renewcommand$1");
  const anchors = [...source.matchAll(LABEL)].map(([, label]) => markup`<span id="${anchorOf(label)}"></span>`);
  try {
    const html = katex
      .renderToString(tex, { displayMode, strict: "ignore", macros, globalGroup: true })
      .replace(/(?<=x-tex">)[^<]*/, () => markup`${source.replace(LABEL, "")}`.text)
      .replace(/(?=(<\/span>){3}$)/, stop && `<span class="stop">${stop}</span>`);
    return markup`${anchors}${new Html(withRoomForTag(html, !ENVIRONMENT.test(tex)))}`;
  } catch (error) {
    if (!(error instanceof katex.ParseError)) throw error;
    complain(`broken formula: ${error.rawMessage}, in $${source.trim().replace(/\s+/g, " ")}$`);
    return markup`<code class="katex-error" title="${error.rawMessage}">${source}</code>${stop}`;
  }
}
