const POWERS_OF_TEN = Array.from({ length: 16 }, (_, i) => Number(`1e${i}`));
const ZERO = 48;
export const POINT = 46;
export const COMMA = 44;

/** A number such as 1,250 or 1.250, whose mark may be decimal or may group thousands. */
export const MAYBE_GROUPED = /^\s*[1-9]\d{0,2}[.,]\d{3}\s*$/;

/**
 * The value of text[from, to) if that is at most 15 digits with at most one decimal `mark` among them; else NaN.
 * Both the digits and the power of ten are exact, so the quotient is rounded as `Number` would round it.
 */
export function shortDecimal(text: string, from: number, to: number, mark: number): number {
  if (to === from || to - from > 15) return NaN;
  let digits = 0;
  let places = 0;
  for (let i = from; i < to; i++) {
    const code = text.charCodeAt(i);
    if (code >= ZERO && code <= ZERO + 9) digits = digits * 10 + (code - ZERO);
    else if (code === mark && places === 0 && i < to - 1) places = to - 1 - i;
    else return NaN;
  }
  return digits / POWERS_OF_TEN[places];
}

/** A number as people write it: 0.05, 0,05, 5e-2, 5% or 1/20. NaN for any other text. */
export function writtenNumber(text: string): number {
  if (/^\d+(\.\d*)?(e[+-]?\d+)?$/i.test(text)) return Number(text);
  const fraction = /^\s*(\d+)\s*\/\s*(\d+)\s*$/.exec(text);
  if (fraction) return Number(fraction[1]) / Number(fraction[2]);
  const plain = text.trim().replace(",", ".").replaceAll("−", "-");
  const parts = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[ed]([+-]?\d+))?\s*(%?)$/i.exec(plain);
  // Moving the exponent, where dividing would round twice, makes 7% the very same number as 0.07.
  return parts ? Number(`${parts[1]}e${Number(parts[2] ?? 0) - (parts[3] ? 2 : 0)}`) + 0 : NaN;
}

/** The text without its thousands separators, where they can be nothing else: 1,250.5 or 1.250,5 or 1 250. */
export function ungrouped(text: string): string {
  const parts = /^\s*([1-9]\d{0,2}([.,'’\s])\d{3}(?:\2\d{3})*)((?!\2)[.,]\d+)?\s*$/.exec(text);
  if (!parts || MAYBE_GROUPED.test(text)) return text;
  return parts[1].replaceAll(parts[2], "") + (parts[3] ?? "");
}
