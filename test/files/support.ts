import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { readInstance } from "../../lib/files/open";
import { scratch } from "../helpers";

const file = path.join(scratch(), "graph");

/** Saves the content in a file called "graph" and reads it. The notes lose the folder's name. */
export function read(content, options = {}) {
  const notes = [];
  fs.writeFileSync(file, content);
  const instance = readInstance(file, { onNote: (note) => notes.push(note.replace(file, "graph")), ...options });
  return { instance, notes };
}

/** Asserts that the content is refused with the file's name, this line and this cause. */
export function refuses(content, line, cause, options = {}) {
  assert.throws(
    () => read(content, options),
    (error: Error) => {
      assert.equal(error.name, "InputError", error.stack);
      assert.ok(error.message.startsWith(`${file}:${line}: `), error.message);
      assert.match(error.message, cause);
      return true;
    },
    `accepted ${JSON.stringify(String(content))}`,
  );
}

/** A text as different programs and systems save it. */
export function savings(text) {
  const utf16 = (content) => Buffer.from(content, "utf16le");
  return {
    bom: `\ufeff${text}`,
    utf16le: utf16(`\ufeff${text}`),
    utf16be: utf16(`\ufeff${text}`).swap16(),
    unmarkedUtf16le: utf16(text),
    unmarkedUtf16be: utf16(text).swap16(),
    windows1252: Buffer.from(text.replaceAll("€", "\x80"), "latin1"),
    crlf: text.replaceAll("\n", "\r\n"),
    cr: text.replaceAll("\n", "\r"),
    blankLines: `\n${text.replaceAll("\n", "\n \n")}`,
    noFinalNewline: text.trimEnd(),
  };
}
