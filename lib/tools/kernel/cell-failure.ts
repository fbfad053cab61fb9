// Says why a cell failed, and on which line. tslab reports both only as text on stderr.
import { stripVTControlCharacters } from "node:util";
import type { Message } from "./wire";

/** Starts the message in which the kernel's guard sends the JavaScript of a cell that threw. */
export const COMPILED = "\0compiled ";

const FRAME = /^\s+at .*evalmachine\.<anonymous>:(\d+):(\d+)/gm;
const STRAY_ERROR = /^(UncaughtException|UnhandledPromiseRejection):/;

interface Word {
  readonly text: string;
  readonly line: number;
  readonly column: number;
}

function wordsOf(code: string): Word[] {
  return code
    .split("\n")
    .flatMap((line, i) =>
      [...line.matchAll(/[\w$]+/g)].map((word) => ({ text: word[0], line: i + 1, column: word.index + 1 })),
    );
}

/**
 * The line of `source` that became a place in `compiled`. tslab keeps no source map, but compiling keeps the order of
 * words, so the longest sequence of words common to both leads from the one to the other.
 */
function sourceLine(source: string, compiled: string, line: number, column: number): number | undefined {
  const [ours, theirs] = [wordsOf(source), wordsOf(compiled)];
  if (ours.length * theirs.length > 2e7) return undefined;
  const common = Array.from({ length: ours.length + 1 }, () => new Uint16Array(theirs.length + 1));
  ours.forEach((our, i) =>
    theirs.forEach((their, j) => {
      common[i + 1][j + 1] = our.text === their.text ? common[i][j] + 1 : Math.max(common[i][j + 1], common[i + 1][j]);
    }),
  );
  let found: number | undefined;
  for (let [i, j] = [ours.length - 1, theirs.length - 1]; i >= 0 && j >= 0;) {
    if (ours[i].text === theirs[j].text) {
      if (theirs[j].line === line) found = ours[i].line;
      if (found && theirs[j].column <= column) break;
      [i, j] = [i - 1, j - 1];
    } else if (common[i][j + 1] > common[i + 1][j]) i--;
    else j--;
  }
  return found;
}

/** An error as Node prints it, less its stack and the line of compiled code above it. */
function withoutStack(text: string): string {
  return text
    .replace(/^.*:\d+\n.*\n *\^+\n+/, "")
    .split(/\n\s+at /)[0]
    .trim();
}

function stderrOf(published: readonly Message[]): string[] {
  return published
    .filter(({ content }) => content.name === "stderr")
    .map(({ content }) => stripVTControlCharacters(String(content.text)));
}

/** Whether a timer or a promise that nothing awaits has thrown, which tslab prints and otherwise ignores. */
export function hasStrayError(published: readonly Message[]): boolean {
  return stderrOf(published).some((text) => STRAY_ERROR.test(text));
}

/** The messages of a cell that was allowed to throw, less the compiled code and the stack, which holds local paths. */
export function withPlainError(published: readonly Message[]): readonly Message[] {
  const at = published.findIndex(({ content }) => String(content.text).startsWith(COMPILED));
  if (at < 0) return published;
  const text = `${withoutStack(stderrOf(published.slice(at + 1)).join(""))}\n`;
  return [...published.slice(0, at), { ...published[at], content: { name: "stderr", text } }];
}

/** The cause of a cell's failure and, where it can be told, its line. */
export function explainFailure(source: string, published: readonly Message[]): { cause: string; line?: number } {
  const texts = stderrOf(published);
  const at = texts.findIndex((text) => text.startsWith(COMPILED));
  if (at < 0) {
    const cause = withoutStack(texts.find((text) => STRAY_ERROR.test(text)) ?? texts.join("")) || "the cell failed";
    const line = /^(\d+):\d+ - /.exec(cause)?.[1];
    return line
      ? { cause: cause.replace(/^\S+ - /, "").replace(/^(\d+):\d+ - /gm, "line $1 of the cell: "), line: Number(line) }
      : { cause };
  }
  const compiled = texts[at].slice(COMPILED.length);
  const thrown = texts.slice(at + 1).join("");
  // The outermost frame is in this cell, not in a function of an earlier one. The last line is tslab's wrapper.
  const frames = [...thrown.matchAll(FRAME)].map(([, line, column]) => [Number(line), Number(column)] as const);
  if (frames.at(-1)?.[0] === compiled.split("\n").length) frames.pop();
  const frame = frames.at(-1);
  return { cause: withoutStack(thrown), line: frame && sourceLine(source, compiled, ...frame) };
}
