import { InputError } from "../numerics/errors";

/** Bytes that are no text. Whoever catches it knows the line, which is the last of the text decoded so far. */
export class EncodingError extends Error {}

const SIGNATURES: readonly (readonly [hex: string, kind: string])[] = [
  ["1f8b", "a gzip file: unpack it first"],
  ["504b0304", "a zip file or a workbook: unpack it, or save the sheet as CSV"],
  ["d0cf11e0", "an Excel workbook: save the sheet as CSV"],
  ["fffe0000", "UTF-32: save it as UTF-8"],
  ["0000feff", "UTF-32: save it as UTF-8"],
];

/** The encoding that a byte-order mark declares. */
function markedEncoding(head: Uint8Array): string | undefined {
  const hex = Array.from(head.subarray(0, 4), (byte) => byte.toString(16).padStart(2, "0")).join("");
  const foreign = SIGNATURES.find(([signature]) => hex.startsWith(signature));
  if (foreign) throw new EncodingError(`this is ${foreign[1]}`);
  if (hex.startsWith("efbbbf")) return "utf-8";
  if (hex.startsWith("fffe")) return "utf-16le";
  return hex.startsWith("feff") ? "utf-16be" : undefined;
}

/** UTF-16 without a mark shows in the zero byte of every ASCII character: at odd places if it is little-endian. */
function unmarkedUtf16(head: Uint8Array): string | undefined {
  const sample = head.subarray(0, 1024);
  const zeros = [0, 0];
  sample.forEach((byte, i) => (zeros[i % 2] += Number(byte === 0)));
  if (Math.abs(zeros[0] - zeros[1]) <= sample.length / 16) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

/** Windows-1252 if nothing beyond ASCII reads as UTF-8. A mixture counts as UTF-8, and so is refused. */
function eightBitEncoding(bytes: Uint8Array, more: boolean): string {
  const text = new TextDecoder().decode(bytes, { stream: more });
  const spellsReplacement = bytes.some((byte, i) => byte === 0xef && bytes[i + 1] === 0xbf && bytes[i + 2] === 0xbd);
  return /[\u0080-\ufffc]/.test(text) || spellsReplacement ? "utf-8" : "windows-1252";
}

function strictDecoder(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new InputError(`encoding must be a name such as utf-8 or shift_jis, got ${JSON.stringify(encoding)}`);
  }
}

/**
 * The text of a stream of bytes, piece by piece. A byte-order mark decides the encoding; failing that, `encoding`;
 * failing that, the bytes tell UTF-16, UTF-8 and Windows-1252 apart.
 */
export function* decodePieces(chunks: IterableIterator<Uint8Array>, encoding?: string): Generator<string> {
  let decoder = encoding === undefined ? undefined : strictDecoder(encoding);
  let first = true;
  for (let chunk of chunks) {
    const evident = first && (markedEncoding(chunk) ?? encoding ?? unmarkedUtf16(chunk));
    if (evident) decoder = strictDecoder(evident);
    first = false;
    if (!decoder) {
      const ascii = new TextDecoder().decode(chunk);
      if (ascii.length === chunk.length && !ascii.includes("\ufffd")) {
        yield ascii;
        continue;
      }
      // The next chunk is taken too, in case the first character beyond ASCII lies across the boundary.
      const next = chunks.next();
      if (!next.done) chunk = Uint8Array.from([...chunk, ...next.value]);
      decoder = strictDecoder(eightBitEncoding(chunk, !next.done));
    }
    let text: string;
    try {
      // Without `stream`, some versions of Node read Windows-1252 as Latin-1.
      text = decoder.decode(chunk, { stream: true });
    } catch {
      // The chunk may start inside a character, which is no fault.
      yield /^\ufffd{0,3}[^\ufffd]*/.exec(new TextDecoder(decoder.encoding).decode(chunk))![0];
      throw new EncodingError(`this is not ${decoder.encoding} text: save the file as UTF-8`);
    }
    yield text;
  }
  try {
    decoder?.decode();
  } catch {
    throw new EncodingError("the file is cut off in the middle of a character");
  }
}

/** The number of line breaks in a text, be they LF, CRLF or CR. */
export function countLineBreaks(text: string): number {
  return text.match(/\r\n?|\n/g)?.length ?? 0;
}

/** The text of a whole file, without its byte-order mark: UTF-8, UTF-16 or Windows-1252. Errors name `file`. */
export function decodeText(bytes: Uint8Array, file: string): string {
  let text = "";
  try {
    for (const piece of decodePieces([bytes].values())) text += piece;
    return text;
  } catch (error) {
    if (!(error instanceof EncodingError)) throw error;
    throw new InputError(`${file}:${1 + countLineBreaks(text)}: ${error.message}`);
  }
}
