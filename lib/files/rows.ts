import type { NameTable } from "./names";
import { COMMA, MAYBE_GROUPED, POINT, shortDecimal, ungrouped, writtenNumber } from "./numbers";
import { quote, type Source } from "./source";
import { countLineBreaks } from "./text";

const [TAB, LF, CR, SPACE, QUOTE, HASH, COLON, NO_BREAK_SPACE] = [9, 10, 13, 32, 34, 35, 58, 160];

/** A key and its value in a dictionary as Python prints it, such as 'weight': 0.5 or 'weight': np.float64(0.5). */
export const ATTRIBUTE = /['"]([^'"]*)['"]: *(?:np\.\w+\()?('[^']*'|"[^"]*"|\{[^{}]*\}|[^,)}]*)/g;

function isBlank(code: number): boolean {
  return code === SPACE || code === TAB || code === NO_BREAK_SPACE;
}

/**
 * Reads a source row by row, by the quoting rules of RFC 4180. Blanks around a field do not count, and the delimiter
 * " " stands for any run of them. A field is a span of the source's window: no string is made until one is asked for,
 * which is why this is several times faster than a general CSV parser.
 */
export class Rows {
  /** The number of fields in the current row. */
  size = 0;
  /** The flags that would read the file without field i, if there are any. */
  remedy?: (i: number) => string;
  private readonly from: number[] = [];
  private readonly to: number[] = [];
  private readonly quoted: boolean[] = [];
  private readonly delimiter: number;
  private readonly other: number;
  /** The decimal mark of the last number that had one. */
  private mark: number;

  /**
   * The delimiter is one character, either of two, or "::". A line that starts with one of the characters of `comments`
   * is passed over. With `keys`, two fields are followed by a dictionary, whose values under those keys are the others.
   */
  constructor(
    private readonly source: Source,
    delimiter: string,
    private readonly comments = "",
    private readonly keys?: readonly string[],
  ) {
    [this.delimiter, this.other] = [delimiter.charCodeAt(0), delimiter.charCodeAt(delimiter.length - 1)];
    this.mark = delimiter === ";" ? COMMA : POINT;
  }

  /** Moves to the next row that has something in it. False at the end of the file. */
  next(): boolean {
    const { source } = this;
    for (source.fill(); source.at < source.text.length; source.fill()) {
      if (this.comments !== "" && this.comments.includes(source.text[this.skipBlanks(source.at)])) {
        source.takeLine();
        continue;
      }
      this.split();
      for (let i = 0; i < this.size; i++) if (!this.isEmpty(i)) return true;
    }
    return false;
  }

  private split(): void {
    const { source, delimiter, other } = this;
    const { text } = source;
    const end = text.length;
    const spaced = other === SPACE;
    const highest = Math.max(delimiter, other, CR);
    let at = source.at;
    let size = 0;
    source.itemLine = source.line;
    for (let more = true; more; size++) {
      at = this.skipBlanks(at);
      if (size === 2 && this.keys) return this.splitDictionary(at, this.keys);
      let from = at;
      let to: number;
      const quoted = at < end && text.charCodeAt(at) === QUOTE;
      if (quoted) {
        to = this.closingQuote(++from);
        at = to + 1;
      } else {
        for (; at < end; at++) {
          const code = text.charCodeAt(at);
          if (code > highest) continue;
          if ((code === delimiter || code === other) && (code !== COLON || text.charCodeAt(at + 1) === COLON)) break;
          if (code === LF || code === CR || (spaced && code === TAB)) break;
        }
        for (to = at; to > from && isBlank(text.charCodeAt(to - 1));) to--;
      }
      this.from[size] = from;
      this.to[size] = to;
      this.quoted[size] = quoted;
      const after = quoted || spaced ? this.skipBlanks(at) : at;
      const code = after < end ? text.charCodeAt(after) : LF;
      more = code !== LF && code !== CR;
      const parted = code === delimiter || code === other;
      if (more && !parted && !(spaced && after > at)) source.fail("text follows a closing quote");
      at = after + (!parted ? 0 : code === COLON ? 2 : 1);
    }
    this.size = size;
    source.passLineBreak(at);
  }

  private splitDictionary(at: number, keys: readonly string[]): void {
    const { source } = this;
    source.at = at;
    const text = source.takeLine();
    if (!/^\{.*\}\s*$/.test(text)) {
      const advice = 'if a name holds the delimiter, write the file with delimiter="\\t"';
      source.fail(`expected a dictionary after two names, found ${quote(text)}: ${advice}`);
    }
    this.size = 2 + keys.length;
    for (let i = 2; i < this.size; i++) this.from[i] = this.to[i] = at;
    for (const { 0: whole, 1: key, 2: value, index } of text.matchAll(ATTRIBUTE)) {
      const i = 2 + keys.indexOf(key);
      if (i < 2) source.note(`ignored the attribute ${quote(key)}, which the first rows lack`);
      else this.from[i] = (this.to[i] = at + index + whole.length) - value.length;
    }
  }

  private skipBlanks(at: number): number {
    const { text } = this.source;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (!isBlank(code) || (code === TAB && this.delimiter === TAB)) break;
    }
    return at;
  }

  private closingQuote(from: number): number {
    const { source } = this;
    const { text } = source;
    let broken = false;
    for (let at = from; at < text.length; at++) {
      const code = text.charCodeAt(at);
      broken ||= code === LF || code === CR;
      if (code !== QUOTE || text.charCodeAt(++at) === QUOTE) continue;
      if (broken) source.line += countLineBreaks(text.slice(from, at));
      return at - 1;
    }
    return source.failUnfinished("a quoted field");
  }

  /** Whether field i is empty or absent. */
  isEmpty(i: number): boolean {
    return i < 0 || i >= this.size || this.from[i] === this.to[i];
  }

  /** Whether the row starts with a # outside quotes. */
  startsWithHash(): boolean {
    return this.source.text.charCodeAt(this.from[0]) === HASH && !this.quoted[0];
  }

  /** The text of field i. */
  text(i: number): string {
    const raw = this.source.text.slice(this.from[i], this.to[i]);
    return this.quoted[i] && raw.includes('"') ? raw.replaceAll('""', '"') : raw;
  }

  /** The number that `table` gives to the name in field i. */
  vertex(i: number, table: NameTable): number {
    return this.quoted[i] ? table.number(this.text(i)) : table.number(this.source.text, this.from[i], this.to[i]);
  }

  /** The number in field i, which a refusal calls `what`. */
  number(i: number, what: string): number {
    const { source } = this;
    // A count is whole, so a mark before its last three digits may well group thousands, whatever the decimal mark.
    const doubtful =
      what === "count" && this.to[i] - this.from[i] > 4 && source.text.charCodeAt(this.to[i] - 4) === this.mark;
    const short = doubtful ? NaN : shortDecimal(source.text, this.from[i], this.to[i], this.mark);
    if (!Number.isNaN(short)) return short;
    let text = this.text(i);
    let value = writtenNumber(text);
    if (Number.isNaN(value)) value = writtenNumber((text = ungrouped(text)));
    if (!Number.isFinite(value)) {
      const otherwise = this.remedy?.(i);
      source.fail(`the ${what} ${quote(text)} is not a number${otherwise ? `: correct it, or ${otherwise}` : ""}`);
    }
    if (this.to[i] === source.text.length && /[.,]$/.test(text)) source.fail(`the file is cut off at ${quote(text)}`);
    if (what === "count" && MAYBE_GROUPED.test(text)) {
      source.fail(`the count ${quote(text)} is ambiguous: write it in digits alone`);
    }
    const other = this.mark === POINT ? "," : ".";
    if (text.includes(other)) {
      if (what !== "probability" && MAYBE_GROUPED.test(text)) {
        const readings = `${text.replace(other, "")} or ${text.replace(other, String.fromCharCode(this.mark))}0`;
        source.fail(`the ${what} ${quote(text)} is ambiguous: write ${readings}`);
      }
      this.mark = other.charCodeAt(0);
    }
    return value;
  }
}
