import { stripVTControlCharacters } from "node:util";
import { isRecord } from "./notebook";

/** Two numbers agree if they differ by at most this much, or by this share of the larger where that exceeds 1. */
const TOLERANCE = 1e-9;
const NUMBER = /(-?\d+(?:\.\d+)?(?:e[+-]?\d+)?)/;

const isClose = (a: number, b: number): boolean =>
  a === b || Math.abs(a - b) / Math.max(1, Math.abs(a), Math.abs(b)) <= TOLERANCE;

/** Words and numbers by turns. `2.2 × 10⁻¹⁶`, as text or as TeX, is one number. */
function pieces(text: string): string[] {
  return stripVTControlCharacters(text)
    .replace(/ × 10([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)/g, (_, power: string) => `e${power.normalize("NFKC").replace("−", "-")}`)
    .replace(/ \\times 10\^\{(-?\d+)\}/g, "e$1")
    .split(NUMBER);
}

const brief = (value: unknown): string => (JSON.stringify(value) ?? "nothing").slice(0, 80);

function textDifference(stored: string, fresh: string): string | undefined {
  const [left, right] = [stored, fresh].map(pieces);
  const differs = (_: unknown, i: number): boolean =>
    i % 2 ? !isClose(Number(left[i]), Number(right[i])) : left[i] !== right[i];
  const at = (left.length > right.length ? left : right).findIndex(differs);
  if (at < 0) return undefined;
  const [before, after] = [left, right].map((side) => side.slice(at).join(""));
  const shared = at % 2 ? 0 : before.split("").findIndex((character, i) => character !== after[i]);
  const [was, is] = [before, after].map((rest) => brief(rest.slice(Math.max(0, shared - 20))));
  return `${was} is stored, but the code gives ${is}`;
}

/** Describes the first difference between two JSON values, if any. Numbers, even within text, may differ by rounding. */
export function difference(stored: unknown, fresh: unknown): string | undefined {
  if (stored === fresh) return undefined;
  if (typeof stored === "string" && typeof fresh === "string") return textDifference(stored, fresh);
  if (typeof stored === "number" && typeof fresh === "number" && isClose(stored, fresh)) return undefined;
  const bothLists = Array.isArray(stored) && Array.isArray(fresh);
  if (!bothLists && !(isRecord(stored) && isRecord(fresh)))
    return `${brief(stored)} is stored, but the code gives ${brief(fresh)}`;
  const [left, right] = [stored, fresh].map((value) => new Map(Object.entries(value as object)));
  for (const key of new Set([...left.keys(), ...right.keys()])) {
    const found = difference(left.get(key), right.get(key));
    if (found) return found;
  }
  return undefined;
}
