import { InputError } from "../numerics/errors";
import { grouped } from "../model/limits";
import { countLineBreaks, EncodingError } from "./text";

/** How many characters a reader can rely on seeing at once: the limit of a row, or of a JSON string. */
const LOOKAHEAD = 1 << 16;
const [LF, CR] = [10, 13];

/** A user's text in quotes, short enough for a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

/** A window that slides over the text of a file, so that no file is ever in memory whole. It words all refusals. */
export class Source {
  /** The window, and the reader's place in it. */
  text = "";
  at = 0;
  /** The line of that place. */
  line = 1;
  /** The line on which the row or value that was read last begins. */
  itemLine = 1;
  /** Whether the window reaches the end of the file. */
  ended = false;
  private readonly remarks = new Map<string, { line: number; times: number }>();

  constructor(
    private readonly file: string,
    private readonly pieces: Iterator<string>,
  ) {}

  /** Slides the window if need be, so that it holds LOOKAHEAD characters from `at` on, or all that remain. */
  fill(): void {
    if (this.ended || this.text.length - this.at >= LOOKAHEAD) return;
    const parts = [this.text.slice(this.at)];
    try {
      for (let length = parts[0].length; length < LOOKAHEAD && !this.ended;) {
        const { done, value } = this.pieces.next();
        if (done) this.ended = true;
        else length += parts[parts.push(value) - 1].length;
      }
    } catch (error) {
      if (error instanceof EncodingError) this.fail(error.message, this.line + countLineBreaks(parts.join("")));
      throw error;
    }
    this.text = parts.join("");
    this.at = 0;
    const zero = this.text.indexOf("\0");
    if (zero < 0) return;
    this.fail(
      "a zero byte: the file is damaged, or is not text",
      this.line + countLineBreaks(this.text.slice(0, zero)),
    );
  }

  /** Moves past the line break at `at`, or to the end of the file. */
  passLineBreak(at: number): void {
    const { text } = this;
    if (at >= text.length - 1 && !this.ended) this.failUnfinished("this line");
    const pair = at + 1 < text.length && text.charCodeAt(at) === CR && text.charCodeAt(at + 1) === LF;
    this.at = Math.min(at + (pair ? 2 : 1), text.length);
    this.line++;
  }

  /** Takes one line as it stands, quotes and all. */
  takeLine(): string {
    const rest = /[^\r\n]*/y;
    rest.lastIndex = this.at;
    const [line] = rest.exec(this.text)!;
    this.itemLine = this.line;
    this.passLineBreak(this.at + line.length);
    return line;
  }

  /** A message with its file and line in front. */
  locate(message: string, line = this.itemLine): string {
    return `${this.file}:${line}: ${message}`;
  }

  /** Refuses the file. */
  fail(cause: string, line = this.itemLine): never {
    throw new InputError(this.locate(cause, line));
  }

  /** Refuses a quotation or a row, called `what`, that runs to the end of the window. */
  failUnfinished(what: string): never {
    if (this.ended) this.fail(`the file ends inside ${what}: it is cut off, or a quote is missing`);
    this.fail(`${what} is longer than the limit of ${grouped(LOOKAHEAD)} characters`);
  }

  /** Records something that the user should hear of. Repeats are counted. */
  note(remark: string, line = this.itemLine): void {
    const earlier = this.remarks.get(remark);
    if (earlier) earlier.times++;
    else this.remarks.set(remark, { line, times: 1 });
  }

  /** One message for each remark, at the place where it first applied. */
  notes(): string[] {
    return [...this.remarks].map(([remark, { line, times }]) => {
      return this.locate(times > 1 ? `${remark} (and ${grouped(times - 1)} more)` : remark, line);
    });
  }
}
