import { InputError } from "../numerics/errors";
import { host } from "./display";
import { formatNumber, isMeasured, type Measured } from "./format";

/** Markdown that the author wrote, which `say` and `table` take as it is. */
export interface Markdown {
  readonly markdown: string;
}

/** What `say` and `table` can write. A list is joined by commas, and `null` reads as a dash. */
export type Printable = number | Measured | string | boolean | Markdown | null | undefined | readonly Printable[];

const entity = (character: string): string => `&#${character.charCodeAt(0)};`;

/** Escapes by entities, since Jupyter takes `\(` for TeX. It finds TeX in the finished page too, but not across tags. */
function textInMarkdown(text: string): string {
  const startsBlock = /^ ?([-+=](?=[-= ]|$))|(?<=^ ?\d+)[.)](?= |$)/;
  return text
    .replace(/\s+/g, " ")
    .replace(/[\\`*_[\]<>&|~#$]/g, (character) =>
      "$\\".includes(character) ? `<span>${entity(character)}</span>` : entity(character),
    )
    .replace(startsBlock, (marker) => marker.slice(0, -1) + entity(marker.slice(-1)));
}

const TEX: Readonly<Record<string, string>> = {
  ",": "{,}",
  "±": "\\pm",
  "×": "\\times",
  "∞": "\\infty ",
  "\\": "\\backslash",
  "^": "\\hat{}",
  "~": "\\sim",
  "<": "\\lt",
  ">": "\\gt",
  "|": "\\vert",
};
const texSymbol = (character: string): string => TEX[character] ?? `\\${character}`;

/** A formatted number becomes mathematics, and anything else upright text. */
function textInTex(text: string): string {
  if (/^-?[\d.,]+( ± [\d.]+| × 10[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)?%?$|^-?∞$/.test(text)) {
    const power = (digits: string): string => `^{${digits.normalize("NFKC").replace("−", "-")}}`;
    return `{${text.replace(/[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+/, power).replace(/[,%±×∞]/g, texSymbol)}}`;
  }
  // KaTeX and MathJax disagree on escapes within \text, so special characters stand outside it.
  return `{\\text{${text.replace(/\s+/g, " ").replace(/[\\{}$^~%&#_<>|]/g, (special) => `}${texSymbol(special)}\\text{`)}}}`;
}

function write(value: Printable, inMath: boolean): string {
  if (Array.isArray(value)) return value.map((item) => write(item, inMath)).join(", ");
  const literal = inMath ? textInTex : textInMarkdown;
  if (typeof value === "number" || isMeasured(value)) return literal(formatNumber(value));
  if (typeof value === "boolean") return literal(value ? "yes" : "no");
  if (typeof value === "string" || value === null || value === undefined) return literal(value ?? "–");
  if ("markdown" in value) return value.markdown;
  const got = "then" in value ? "a promise: await it" : JSON.stringify(value);
  throw new InputError(`a value must be a number, an estimate, a string or a list, got ${got}`);
}

/**
 * A piece of Markdown, written as for `say`, to put into a table or another sentence: md`$\alpha_u$`.
 * Called as a function, it marks a string as Markdown.
 */
export function md(parts: TemplateStringsArray | string, ...values: readonly Printable[]): Markdown {
  if (typeof parts === "string") return { markdown: parts };
  let inMath = false;
  const pieces = parts.raw.map((part, i) => {
    for (const [token] of part.matchAll(/\\.|\$\$?/g)) if (token[0] === "$") inMath = !inMath;
    const text = part.replaceAll("\\`", "`").replace(/\n[ \t]+/g, "\n");
    return i < values.length ? text + write(values[i], inMath) : text;
  });
  return { markdown: pieces.join("").trim() };
}

/**
 * Displays computed prose: say`The ratio is $\Gamma = ${gamma}$.` The template is Markdown with TeX, in which a
 * backslash needs no doubling. Numbers and estimates put into it are formatted, and strings stay text.
 */
export function say(parts: TemplateStringsArray, ...values: readonly Printable[]): void {
  if (!Array.isArray(parts?.raw)) throw new InputError("say must be used as a tag, with no brackets: say`…`");
  host.display({ "text/markdown": md(parts, ...values).markdown });
}

/**
 * Displays records as a table, with one column per key. The keys are the headings, and are Markdown with TeX.
 * Values are written as `say` writes them, so strings stay text; wrap one in `md` to have it typeset.
 */
export function table<Row extends { readonly [Key in keyof Row]: Printable }>(rows: readonly Row[]): void {
  if (rows.length === 0) throw new InputError("rows must not be empty");
  const headings = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const cells = rows.map((row) => {
    const values = new Map(Object.entries<Printable>(row));
    return headings.map((heading) => write(values.get(heading), false));
  });
  const alignments = headings.map((_, column) =>
    cells.every((row) => /^(-?[\d∞]|–$)/.test(row[column])) ? "--:" : ":--",
  );
  // A bare bar would end the cell, even within TeX.
  const withoutBars = (cell: string): string =>
    cell
      .replace(/\$[^$]*\$/g, (tex) => tex.replaceAll("\\|", "\\Vert ").replaceAll("|", "\\vert "))
      .replaceAll("|", "&#124;");
  const lines = [headings, alignments, ...cells].map((row) => `| ${row.map(withoutBars).join(" | ")} |`);
  host.display({ "text/markdown": lines.join("\n") });
}
