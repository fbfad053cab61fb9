// Engines differ in the last bits of Math.exp, and an LP can turn those bits into another of its optima. This eˣ uses
// +, − and × alone, so the prover computes the same numbers everywhere.

/** ln 2 in two parts. The first has 32 bits, so its multiples are exact. */
const [LN2_HIGH, LN2_LOW] = [2977044471 / 4294967296, 1.9082149292705877e-10];

/** 2ᵏ for k from −1074 to 1023, at index k + 1074. */
const POWERS = new Float64Array(2098).fill(Number.MIN_VALUE);
for (let i = 1; i < POWERS.length; i++) POWERS[i] = 2 * POWERS[i - 1];

const TAYLOR = new Float64Array(14).fill(1);
for (let n = 1; n < TAYLOR.length; n++) TAYLOR[n] = TAYLOR[n - 1] / n;

/** eˣ = 2ᵏ·eʳ with |r| ≤ ½ ln 2, to a few units in the last place. It overflows from 709 on. */
export function exp(x: number): number {
  if (!(x > -744 && x < 709)) return x < 0 ? 0 : x * Infinity;
  const k = Math.round(x * Math.LOG2E);
  const r = x - k * LN2_HIGH - k * LN2_LOW;
  let sum = 0;
  for (let n = TAYLOR.length - 1; n >= 0; n--) sum = sum * r + TAYLOR[n];
  return sum * POWERS[k + 1074];
}
