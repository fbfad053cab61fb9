import { integrate } from "../../numerics/calculus";
import { checkNumber } from "../../numerics/errors";

/** The value of f from load 1 onwards. */
const TAIL = 1 - Math.exp(-1);

const g = (x: number): number => 1 / (2 - x - Math.exp(-x));

/** f(x) = (f(end) + ∫ₓ^end (1 − e^−y) g(y) h(y) dy) / h(x), where h(x) = exp ∫ₓ^end g. */
function carryBack(x: number, end: number, atEnd: number): number {
  const h = (y: number): number => Math.exp(integrate(g, y, end));
  return (atEnd + integrate((y) => (1 - Math.exp(-y)) * g(y) * h(y), x, end)) / h(x);
}

/** Huang and Zhang's ratio Γ = 1 − f(0), by quadrature of their closed form for f. */
export function huangZhangRatio(): number {
  return 1 - carryBack(0, 1, TAIL);
}

const CELLS = 512;
let table: Float64Array | undefined;

function tabulate(): Float64Array {
  const values = new Float64Array(CELLS + 1).fill(TAIL);
  for (let i = CELLS - 1; i >= 0; i--) values[i] = carryBack(i / CELLS, (i + 1) / CELLS, values[i + 1]);
  return values;
}

/**
 * Huang and Zhang's split function at a load ≥ 0. It is 1 − 1/e from load 1 onwards. Below 1,
 * f(x) = (1 − 1/e + ∫ₓ¹ (1 − e^−y) g(y) h(y) dy) / h(x), with g(x) = 1/(2 − x − e^−x) and h(x) = exp ∫ₓ¹ g.
 * The integrals are tabulated once, and joined by cubics with the slope f′ = g·(f − 1 + e^−x), to within 1e-12.
 */
export function huangZhangSplit(load: number): number {
  if (checkNumber("load", load, 0) >= 1) return TAIL;
  table ??= tabulate();
  const i = Math.floor(load * CELLS);
  const t = load * CELLS - i;
  const [left, right] = [table[i], table[i + 1]];
  const bend = (x: number, f: number): number => (g(x) * (f - 1 + Math.exp(-x))) / CELLS - (right - left);
  const cubic = (1 - t) * bend(i / CELLS, left) - t * bend((i + 1) / CELLS, right);
  return left + t * (right - left) + t * (1 - t) * cubic;
}
