// Markdown with TeX, as Jupyter reads it: formulas are lifted out first, so that no `*`, `_` or `|` in them is markup.
import hljs from "highlight.js/lib/common";
import MarkdownIt from "markdown-it";
import { Html, markup } from "./html";
import type { PageContext } from "./page-context";
import { sanitise, slug } from "./sanitise";
import { typeset } from "./tex";

/** Markup of our own, which waits outside while the rest is parsed and sanitised. A marker holds its place. */
interface Slot {
  readonly source: string;
  readonly render: () => Html;
}
const MARKER = /\uE000(\d+)\uE001/g;

const WITHIN_PARAGRAPH = String.raw`(?!\n\s*\n)`;
const TEXT_WITH_FORMULA = String.raw`\\(?:[mh]box|text\w*)\{[^{}$]*\$(?:[^{}]|\{[^{}]*\})*\}`;
const FORMULA_OR_LITERAL = new RegExp(
  [
    String.raw`^[ \t>]*(?<fence>\x60{3,}(?=[^\x60\n]*$)|~{3,})[^]*?(?:^[ \t>]*\k<fence>[\x60~]*[ \t]*$|(?![^]))`,
    String.raw`(?<ticks>\x60+)(?!\x60)(?:${WITHIN_PARAGRAPH}[^])+?(?<!\x60)\k<ticks>(?!\x60)`,
    String.raw`\]\([^\s)]*\)|<!--[^]*?-->`,
    String.raw`\$\$(?<block>(?:${WITHIN_PARAGRAPH}(?:\\[^]|[^\\]))+?)\$\$`,
    String.raw`\$(?<inline>(?:${WITHIN_PARAGRAPH}(?:${TEXT_WITH_FORMULA}|\\[^]|[^\\$]))+)\$(?!\d)(?<stop>[.,;:)]*(?=\s|$))?`,
    String.raw`(?<bare>\\begin\{(?<environment>\w+\*?)\}[^]*?\\end\{\k<environment>\})`,
    String.raw`\\\\\[(?<square>(?:${WITHIN_PARAGRAPH}[^])+?)\\\\\]|\\\\\((?<round>(?:${WITHIN_PARAGRAPH}[^])+?)\\\\\)`,
    String.raw`(?<reference>\\(?:eq)?ref\{[^}]*\})|\\.|(?<unclosed>\$\$)`,
  ].join("|"),
  "gm",
);

/** Highlighted code. A language that we do not know is shown plain. */
export function codeBlock(code: string, language: string): Html {
  const body = hljs.getLanguage(language) ? new Html(hljs.highlight(code, { language }).value) : code;
  return markup`<div class="code"><pre class="scroll"><code>${body}</code></pre></div>`;
}

function liftFormulas(source: string, hold: (slot: Slot) => string, context: PageContext): string {
  return source.replace(FORMULA_OR_LITERAL, (match: string, ...rest) => {
    const { block, inline, bare, square, round, reference, stop = "", unclosed } = rest.at(-1);
    const before = (): string[] => source.slice(0, rest.at(-3)).split("\n");
    const complain = (message: string): void => context.complain(message, before().length);
    if (unclosed) complain("broken formula: $$ is not closed within its paragraph");
    const display: string | undefined = block ?? bare ?? square;
    const tex: string | undefined = display ?? inline ?? round ?? reference;
    if (tex === undefined) return match;
    const quoted = tex.includes("\n") && /^\s*>/.test(before().at(-1) ?? "");
    const render = (): Html =>
      typeset(quoted ? tex.replace(/\n[ \t>]*>/g, "\n") : tex, Boolean(display), stop, context, complain);
    return hold({ source: match, render });
  });
}

const parser = new MarkdownIt({ html: true, linkify: true });
parser.linkify.set({ fuzzyLink: false, fuzzyEmail: false });
// The sanitiser judges every address.
parser.validateLink = () => true;
parser.renderer.rules.fence = parser.renderer.rules.code_block = (tokens, i, _, { literal, hold }) => {
  const source = literal(tokens[i].content).replace(/\n$/, "");
  return hold({ source, render: () => codeBlock(source, tokens[i].info.trim().split(/\s/)[0]) });
};
parser.renderer.rules.code_inline = (tokens, i, _, { literal }) =>
  markup`<code>${literal(tokens[i].content)}</code>`.text;

/** The words of some sanitised HTML. */
function plainText(html: string): string {
  const words = html.replace(/<\/(t[dh]|p|li)>|<br \/>/g, " ").replace(/<[^>]*>/g, "");
  return parser.utils.unescapeAll(words.replaceAll("\\", "\\\\")).replace(/\s+/g, " ").trim();
}

/** A formula as it reads in a title bar or a search result: the characters of its MathML. */
function spoken(slot: Slot, html: Html): string {
  const mathml = /<semantics>(.*)<annotation/s.exec(html.text)?.[1];
  if (html.text.startsWith("<a ")) return plainText(html.text);
  return mathml === undefined ? slot.source : plainText(mathml) + (/\$([.,;:)]*)$/.exec(slot.source)?.[1] ?? "");
}

/** Renders Markdown to safe HTML, and gives its plain text section by section: before the first heading, then after each. */
export function renderMarkdown(source: string, context: PageContext): { html: Html; texts: string[] } {
  const slots: Slot[] = [];
  const hold = (slot: Slot): string => `\uE000${slots.push(slot) - 1}\uE001`;
  const fill = (text: string, form: (slot: Slot) => string): string =>
    text.replace(MARKER, (_, i) => (slots[i] ? form(slots[i]) : ""));
  const literal = (text: string): string => fill(text, (slot) => slot.source);
  const rendered = new Map<Slot, Html>();
  const htmlOf = (slot: Slot): Html => rendered.get(slot) ?? rendered.set(slot, slot.render()).get(slot)!;
  const finish = (text: string): Html => new Html(fill(text, (slot) => htmlOf(slot).text));
  const words = (text: string): string => fill(plainText(text), (slot) => spoken(slot, htmlOf(slot)));

  const lifted = liftFormulas(source.replace(/[\uE000\uE001]/g, ""), hold, context);
  const safe = sanitise(parser.render(lifted, { literal, hold }), context, literal).text;
  // Formulas are typeset in the order of reading, since one may define a macro for the next.
  finish(safe);
  const heading = /<h([1-6])\b([^>]*)>(.*?)<\/h\1>/gs;
  const anchored = safe.replace(heading, (_, level: string, attributes: string, inner: string) => {
    const title = finish(inner.replace(/<\/?a\b[^>]*>/g, ""));
    const id = context.heading(Number(level), title, words(inner), slug(literal(plainText(inner))));
    const own = /\bid="[^"]*"/.exec(attributes)?.[0];
    const link = markup`<a class="anchor" href="#${id}" aria-label="Link to this section"></a>`;
    return `<h${level} id="${id}">${own && own !== `id="${id}"` ? `<span ${own}></span>` : ""}${inner}${link.text}</h${level}>`;
  });
  return { html: finish(anchored), texts: safe.replace(heading, "\0").split("\0").map(words) };
}
