import { deflateSync, gzipSync } from "node:zlib";

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function chunk(type: string, data: Uint8Array): Buffer {
  const body = Buffer.concat([Buffer.from(type), data]);
  // A gzip file ends with the same CRC-32 and then a length. Node has `zlib.crc32` only from 20.15.
  const crc = gzipSync(body).subarray(-8).readUInt32LE();
  return Buffer.concat([uint32(data.length), body, uint32(crc)]);
}

const channels = (colour: number): number[] => [colour >> 16, (colour >> 8) & 255, colour & 255];

/** At most 256 colours, the commonest exactly, and for each colour given the index of one that is close to it. */
function choosePalette(
  commonestFirst: readonly number[],
  tolerance: number,
): { palette: number[][]; index: Map<number, number> } {
  const palette: number[][] = [];
  const index = new Map<number, number>();
  for (const colour of commonestFirst) {
    const rgb = channels(colour);
    const close = palette.findIndex((entry) => entry.every((value, i) => Math.abs(value - rgb[i]) <= tolerance));
    index.set(colour, close >= 0 ? close : palette.push(rgb) - 1);
    if (palette.length > 256) return choosePalette(commonestFirst, tolerance + 4);
  }
  return { palette, index };
}

/** Opaque RGBA pixels as a PNG with a palette, which for a figure is a third of the size of a browser's own PNG. */
export function smallPng(rgba: Buffer, width: number): Buffer {
  const pixels = Int32Array.from({ length: rgba.length / 4 }, (_, i) => rgba.readUIntBE(4 * i, 3));
  const counts = new Map<number, number>();
  for (const colour of pixels) counts.set(colour, (counts.get(colour) ?? 0) + 1);
  const commonestFirst = [...counts].sort((a, b) => b[1] - a[1]).map(([colour]) => colour);
  const { palette, index } = choosePalette(commonestFirst, 8);
  const height = pixels.length / width;
  // Each row starts with a zero, for "no filter".
  const rows = Buffer.alloc(pixels.length + height);
  pixels.forEach((colour, i) => (rows[i + 1 + Math.floor(i / width)] = index.get(colour)!));
  const [bitDepth, indexedColour] = [8, 3];
  return Buffer.concat([
    Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
    chunk("IHDR", Buffer.concat([uint32(width), uint32(height), Buffer.from([bitDepth, indexedColour, 0, 0, 0])])),
    chunk("PLTE", Buffer.from(palette.flat())),
    chunk("IDAT", deflateSync(rows, { level: 9 })),
    chunk("IEND", Buffer.alloc(0)),
  ]);
}
