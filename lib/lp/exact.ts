// The simplex method in whole numbers, for an LP on which a floating-point solver has failed.
import { range } from "../numerics/arrays";
import { LpError, type CompleteLp, type LpSolution } from "./program";
import { standardForm } from "./standard-form";

/** The most entries of a tableau, and the most products of 64-bit words: some seconds. */
const MAX_ENTRIES = 1e6;
const MAX_WORK = 5e8;

/** The numbers as they print, so that 0.1 is a tenth, times the power of ten that makes them all whole. */
function whole(numbers: readonly number[]): { entries: bigint[]; scale: bigint } {
  const parts = numbers.map((x) => x.toExponential().split(/(?:\.(\d+))?e/));
  const places = parts.map(([, fraction = "", exponent]) => fraction.length - Number(exponent));
  const most = places.reduce((a, b) => Math.max(a, b), 0);
  const entries = parts.map(([lead, fraction = ""], j) => BigInt(lead + fraction) * 10n ** BigInt(most - places[j]));
  return { entries, scale: 10n ** BigInt(most) };
}

/** n/d as a double, for d > 0 of any size. */
function quotient(n: bigint, d: bigint): number {
  const places = 20 + String(d).length;
  return Number(`${(n * 10n ** BigInt(places)) / d}e-${places}`);
}

/** The index with the least fraction [n, d], where d > 0, and of those the one with the lowest label. */
function least(indices: number[], labels: number[], fraction: (i: number) => [bigint, bigint]): number | undefined {
  return indices.reduce((best, i) => {
    const [[a, b], [c, d]] = [fraction(i), fraction(best)];
    return (Number(a * d - c * b) || labels[i] - labels[best]) < 0 ? i : best;
  }, indices[0]);
}

/**
 * The exact optimum, rounded to doubles, or null if it takes more than `effort` times MAX_WORK. Throws an LpError if
 * there is none. The dual simplex method finds a feasible point, under a cost of 1 on each variable, and the primal
 * method improves it. After a pivot that gains nothing both follow Bland's rule, so neither cycles.
 */
export function solveExactly(lp: CompleteLp, effort = 1, give = 0): LpSolution | null {
  const { costs, rows, restore } = standardForm(lp);
  const [m, n] = [rows.length, costs.length];
  if (m * n > MAX_ENTRIES) return null;
  const dense = rows.map(({ terms, upper }) => {
    const side = Number.isInteger(upper) ? upper : upper + give * Math.abs(upper);
    return Object.assign(Array(n).fill(0), Object.fromEntries(terms), { [n]: side });
  });
  const given = [...dense, [...costs.map((c) => -c), 0], [...costs.map(() => 1), 0]].map(whole);
  // Row i stands for table[i] / divisor[i]. Column n has the sides, row m the objective and row m + 1 the costs of 1.
  const [table, divisor] = [given.map(({ entries }) => entries), given.map(() => 1n)];
  // Variable j has the label j, and the slack of row i the label n + i.
  const [basic, held] = [range(m).map((i) => n + i), range(n)];
  for (let determinant = 1n, stalled = false, work = 0; ;) {
    const violated = range(m).filter((i) => table[i][n] < 0n);
    let r = least(violated, basic, (i) => [stalled ? 0n : table[i][n], divisor[i]]);
    const entering = range(n).filter((j) => table[r ?? m][j] < 0n);
    const s = least(entering, held, (j) =>
      r === undefined ? [stalled ? 0n : table[m][j], 1n] : [table[m + 1][j], -table[r][j]],
    );
    if (s === undefined && r === undefined) break;
    // Three sides of 1/3 do not add up to 1 as they print. So before we give up, a fractional side gives a little.
    if (s === undefined && give === 0) return solveExactly(lp, effort, 1e-14);
    if (s === undefined) throw new LpError("infeasible");
    const limiting = range(m).filter((i) => table[i][s] > 0n);
    r ??= least(limiting, basic, (i) => [table[i][n], table[i][s]]);
    if (r === undefined) throw new LpError("unbounded");
    stalled = (violated.length > 0 ? table[m + 1][s] : table[r][n]) === 0n;

    // Every entry is a minor of the first tableau, so each division is exact.
    const sign = table[r][s] > 0n ? 1n : -1n;
    const pivotRow = table[r].map((a) => (sign * a * determinant) / divisor[r]);
    [determinant, pivotRow[s]] = [pivotRow[s], sign * determinant];
    for (const [i, row] of table.entries()) {
      const factor = row[s];
      if (factor === 0n) continue;
      if ((work += n * (20 + ((factor * determinant).toString(16).length / 32) ** 2)) > effort * MAX_WORK) return null;
      row[s] = 0n;
      table[i] = i === r ? pivotRow : row.map((a, j) => (a * determinant - factor * pivotRow[j]) / divisor[i]);
      divisor[i] = determinant;
    }
    [basic[r], held[s]] = [held[s], basic[r]];
  }
  const [z, prices, unit] = [Array(n).fill(0), Array(m).fill(0), divisor[m] * given[m].scale];
  basic.forEach((j, i) => j < n && (z[j] = quotient(table[i][n], divisor[i])));
  held.forEach((k, j) => k >= n && (prices[k - n] = quotient(table[m][j] * given[k - n].scale, unit)));
  return { value: quotient(lp.sense === "max" ? table[m][n] : -table[m][n], unit), ...restore(z, prices) };
}
