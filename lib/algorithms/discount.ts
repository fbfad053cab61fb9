const STEPS = 4096;

/**
 * d = 1 − f at the loads i / STEPS, for Huang and Zhang's f. Differentiating their closed form gives
 * d′(x) = (d − e^−x) / (2 − x − e^−x) with d(1) = 1/e, which the midpoint rule follows from 1 down to 0.
 */
function tabulate(): Float64Array {
  const slope = (x: number, d: number): number => (d - Math.exp(-x)) / (2 - x - Math.exp(-x));
  const table = new Float64Array(STEPS + 1).fill(Math.exp(-1));
  for (let i = STEPS; i > 0; i--) {
    const halfway = table[i] - slope(i / STEPS, table[i]) / (2 * STEPS);
    table[i - 1] = table[i] - slope((i - 0.5) / STEPS, halfway) / STEPS;
  }
  return table;
}

const TABLE = tabulate();

/** Balance's discount 1 − f(load), within 1e-7, for load ≥ 0. It falls from 0.5761 at 0 to 1/e at 1, and stays there. */
export function discount(load: number): number {
  if (load >= 1) return TABLE[STEPS];
  const i = Math.floor(load * STEPS);
  return TABLE[i] + (TABLE[i + 1] - TABLE[i]) * (load * STEPS - i);
}

/** The discount meets its floor like a parabola, so this falls evenly, by more than 1 at each step of the table. */
const height = (d: number): number => (3 * STEPS * Math.sqrt(d - TABLE[STEPS])) | 0;

/** The first step of the table that reaches each height. */
const GUIDE = new Uint16Array(height(TABLE[0]) + 1);
for (let i = 0; i < STEPS; i++) GUIDE.fill(i, height(TABLE[i + 1]), height(TABLE[i]));

/** The load in [0, 1] whose discount is nearest to d. */
export function loadAtDiscount(d: number): number {
  if (d >= TABLE[0]) return 0;
  if (d <= TABLE[STEPS]) return 1;
  let i = GUIDE[height(d)];
  i += +(TABLE[i + 1] > d);
  return (i + (TABLE[i] - d) / (TABLE[i] - TABLE[i + 1])) / STEPS;
}

/** Perturbed Greedy's discount 1 − e^(rank − 1), for a rank in [0, 1). */
export function perturbation(rank: number): number {
  return 1 - Math.exp(rank - 1);
}
