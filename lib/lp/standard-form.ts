import type { CompleteLp, LpPoint, LpTerm } from "./program";

/** An LP as max costs·z subject to terms·z ≤ upper in each row, and z ≥ 0. */
export interface StandardForm {
  readonly costs: readonly number[];
  readonly rows: readonly { readonly terms: readonly LpTerm[]; readonly upper: number }[];
  /** The point of the original LP, given the value of each z and the price of each row. */
  restore(z: readonly number[], prices: readonly number[]): LpPoint;
}

/** A variable that may be negative becomes the difference of two. Each finite side, of a range too, becomes a row. */
export function standardForm({ sense, variables, rows }: CompleteLp): StandardForm {
  const sign = sense === "max" ? 1 : -1;
  const costs = variables.map(({ objective }) => sign * objective);
  const minus = variables.map(({ lower }, j) => (lower < 0 ? costs.push(-costs[j]) - 1 : -1));
  const ranges = variables.map(({ lower, upper }, j) => ({ terms: [[j, 1]], lower: lower || -Infinity, upper }));
  const halves = [...rows, ...ranges].flatMap(({ terms, lower, upper }, row) => {
    const split = [...terms, ...terms.filter(([j]) => minus[j] >= 0).map(([j, a]) => [minus[j], -a])];
    return [-1, 1]
      .map((side) => ({ row, side, upper: side > 0 ? upper : -lower }))
      .filter((half) => half.upper < Infinity)
      .map((half) => ({ ...half, terms: split.map(([j, a]): LpTerm => [j, half.side * a]) }));
  });
  const restore: StandardForm["restore"] = (z, prices) => {
    const duals = rows.map(() => 0);
    halves.forEach(({ row, side }, i) => row < rows.length && (duals[row] += sign * side * prices[i]));
    return { primal: minus.map((k, j) => z[j] - (z[k] ?? 0)), duals };
  };
  return { costs, rows: halves, restore };
}
