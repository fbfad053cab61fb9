import { POINT, shortDecimal } from "./numbers";
import { quote, type Source } from "./source";

const [TAB, LF, CR, SPACE, QUOTE, BACKSLASH] = [9, 10, 13, 32, 34, 92];
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?(?![\w.])/y;

/**
 * Reads JSON value by value, as its caller asks for them. Unlike JSON.parse it knows the line of each value, notices
 * a repeated key, and needs neither the whole text nor a tree of objects in memory.
 */
export class JsonCursor {
  /** How many lists and objects are open. */
  private depth = 0;

  constructor(private readonly source: Source) {}

  /** The next character that is not white space, which stays unread; "" at the end of the file. */
  peek(): string {
    const { source } = this;
    for (source.fill(); source.at < source.text.length; source.at++, source.fill()) {
      const code = source.text.charCodeAt(source.at);
      if (code === LF || (code === CR && source.text.charCodeAt(source.at + 1) !== LF)) source.line++;
      if (code === SPACE || code === LF || code === CR || code === TAB) continue;
      source.itemLine = source.line;
      return source.text[source.at];
    }
    return "";
  }

  /** Refuses whatever comes next. */
  expected(what: string): never {
    const { source } = this;
    if (this.peek() === "") source.fail(`the file is cut off: expected ${what}`);
    return source.fail(`expected ${what}, found ${quote(/.{0,20}/.exec(source.text.slice(source.at))![0])}`);
  }

  private take(character: string): boolean {
    if (this.peek() !== character) return false;
    this.source.at++;
    return true;
  }

  /** The next value, which must be a number. A refusal says that it expected `what`. */
  number(what: string): number {
    this.peek();
    const { source } = this;
    const { text, at } = source;
    NUMBER.lastIndex = at;
    if (!NUMBER.test(text)) this.expected(what);
    const end = NUMBER.lastIndex;
    const short = shortDecimal(text, at, end, POINT);
    const value = Number.isNaN(short) ? Number(text.slice(at, end)) + 0 : short;
    if (!Number.isFinite(value)) this.expected(what);
    source.at = end;
    return value;
  }

  /** The next value, which must be a string. */
  string(what: string): string {
    if (this.peek() !== '"') this.expected(what);
    const { source } = this;
    const { text, at: from } = source;
    let plain = true;
    for (let at = from + 1; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code < SPACE) source.fail("a string holds a line break or a control character: is a quote missing?");
      if (code === BACKSLASH) [plain, at] = [false, at + 1];
      if (code !== QUOTE) continue;
      source.at = at + 1;
      try {
        return plain ? text.slice(from + 1, at) : JSON.parse(text.slice(from, at + 1));
      } catch {
        source.fail("a string has a backslash that starts no JSON escape");
      }
    }
    return source.failUnfinished("a string");
  }

  private sequence(open: string, close: string, what: string, item: () => void): void {
    if (!this.take(open)) this.expected(what);
    this.depth++;
    if (!this.take(close)) {
      do item();
      while (this.take(","));
      if (!this.take(close)) this.expected(`a comma or ${close}`);
    }
    this.depth--;
  }

  /** Reads a list, with one call of `item` for each of its values. */
  list(what: string, item: () => void): void {
    this.sequence("[", "]", what, item);
  }

  /** Reads an object that may have the given keys, with one call of `member` for each value. Returns those it had. */
  object<Key extends string>(what: string, keys: readonly Key[], member: (key: Key) => void): Key[] {
    const seen: Key[] = [];
    this.sequence("{", "}", what, () => {
      const found = this.string("a key in double quotes");
      const key = keys[keys.indexOf(found as Key)];
      if (!key) this.source.fail(`the key ${quote(found)} is unknown: expected one of ${keys.join(", ")}`);
      if (seen.includes(key)) this.source.fail(`the key "${key}" is repeated`);
      seen.push(key);
      if (!this.take(":")) this.expected("a colon");
      member(key);
    });
    return seen;
  }

  /** Skips ahead, from wherever a refusal left off, to the value of a key of the outermost object. */
  seek(keys: readonly string[]): string | undefined {
    for (let next = this.peek(); next !== ""; next = this.peek()) {
      if (next === '"') {
        const found = this.string("a string");
        if (this.depth === 1 && keys.includes(found) && this.take(":")) return found;
        continue;
      }
      this.depth += Number("[{".includes(next)) - Number("]}".includes(next));
      this.source.at++;
    }
    return undefined;
  }
}
