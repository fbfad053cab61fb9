import { checkInteger, checkNumber, InputError } from "../numerics/errors";

/** An index and its coefficient. Terms with the same index add up. */
export type LpTerm = readonly [index: number, coefficient: number];

/** A variable: its coefficient in the objective (0 by default) and its range ([0, ∞) by default). */
export interface LpVariable {
  readonly objective?: number;
  readonly lower?: number;
  readonly upper?: number;
}

/** The constraint lower ≤ Σ coefficient·x[index] ≤ upper. A side that is left out is infinite. */
export interface LpRow {
  readonly terms: readonly LpTerm[];
  readonly lower?: number;
  readonly upper?: number;
}

/** A linear program with sparse rows. Variables and rows are numbered from 0. */
export interface Lp {
  readonly sense: "max" | "min";
  readonly variables: readonly LpVariable[];
  readonly rows: readonly LpRow[];
}

/** An LP that is checked and has its defaults filled in. An error calls a variable or a row by its `name`. */
export interface CompleteLp extends Lp {
  readonly variables: readonly (Required<LpVariable> & { readonly name?: string })[];
  readonly rows: readonly (Required<LpRow> & { readonly name?: string })[];
}

/** A value for each variable, and a price for each row. */
export type LpPoint = Omit<LpSolution, "value">;

/** An optimal point, with its value and the duals that prove it optimal. */
export interface LpSolution {
  readonly value: number;
  readonly primal: readonly number[];
  /**
   * One shadow price per row: the rate at which `value` grows as the row's binding side is raised. When maximising
   * it is ≥ 0 on a row held by `upper` and ≤ 0 on one held by `lower`; when minimising the signs swap.
   */
  readonly duals: readonly number[];
}

/** An LP without an optimum. `code` says why. */
export class LpError extends InputError {
  override readonly name: string = "LpError";
  constructor(readonly code: "infeasible" | "unbounded") {
    super(`the LP is ${code}: ${code === "infeasible" ? "no point meets every constraint" : "it has no best value"}`);
  }
}

type Kind = "variables" | "rows";

function checkSides(kind: Kind, index: number, lower: number, upper: number): void {
  if (!Number.isFinite(lower) && lower !== -Infinity) checkNumber(`${kind}[${index}].lower`, lower);
  if (!Number.isFinite(upper) && upper !== Infinity) checkNumber(`${kind}[${index}].upper`, upper);
  if (lower > upper) throw new LpError("infeasible");
}

/** The terms of a row or a variable, one per index. Throws unless indices are below `size` and coefficients finite. */
export function mergeTerms(kind: Kind, index: number, terms: readonly LpTerm[], size: number): readonly LpTerm[] {
  for (const [i, coefficient] of terms) {
    if (Number.isInteger(i) && i >= 0 && i < size && Number.isFinite(coefficient)) continue;
    checkInteger(`an index in ${kind}[${index}].terms`, i, 0, size - 1);
    checkNumber(`a coefficient in ${kind}[${index}].terms`, coefficient);
  }
  if (terms.every((term, i) => i === 0 || terms[i - 1][0] < term[0])) return terms;
  const merged = new Map<number, number>();
  for (const [i, coefficient] of terms) merged.set(i, (merged.get(i) ?? 0) + coefficient);
  for (const total of merged.values()) checkNumber(`a sum of ${kind}[${index}].terms`, total);
  return [...merged];
}

/** Variable number `index`, checked and with its defaults filled in. */
export function completeVariable(variable: LpVariable, index: number): Required<LpVariable> {
  const { objective = 0, lower = 0, upper = Infinity } = variable;
  checkSides("variables", index, lower, upper);
  if (!Number.isFinite(objective)) checkNumber(`variables[${index}].objective`, objective);
  return { objective, lower, upper };
}

/** Row number `index` of an LP with `variables` variables, checked and with its defaults filled in. */
export function completeRow(row: LpRow, index: number, variables: number): Required<LpRow> {
  const { terms, lower = -Infinity, upper = Infinity } = row;
  checkSides("rows", index, lower, upper);
  return { terms: mergeTerms("rows", index, terms, variables), lower, upper };
}

/** Returns `sense` if it is "max" or "min"; otherwise throws an error that calls it `name`. */
export function checkSense(name: string, sense: Lp["sense"]): Lp["sense"] {
  if (sense === "max" || sense === "min") return sense;
  throw new InputError(`${name} must be "max" or "min", got ${JSON.stringify(sense)}`);
}

/** The entries of a plain object, which an error calls `name`. If `keys` are given, it may have no others. */
export function entriesOf<T>(
  name: string,
  object: Readonly<Record<string, T>> | object,
  keys?: string[],
): [string, T][] {
  if (typeof object !== "object" || !object || Symbol.toStringTag in object)
    throw new InputError(`${name} must be a plain object`);
  for (const key in object) {
    if (keys?.includes(key) === false)
      throw new InputError(`${name} has the unknown key "${key}": it takes ${keys.join(", ")}`);
    if (!keys && !Object.hasOwn(object, key))
      throw new InputError(`${name} inherits "${key}": write ["__proto__"] for that name`);
  }
  return Object.entries(object);
}

/** A user's LP, checked in every part and with its defaults filled in. */
export function completeLp(lp: Lp): CompleteLp {
  entriesOf("the LP", lp, ["sense", "variables", "rows"]);
  for (const kind of ["variables", "rows"] as const) {
    if (!Array.isArray(lp[kind])) throw new InputError(`${kind} must be an array`);
    const keys = [kind === "rows" ? "terms" : "objective", "lower", "upper"];
    for (const [i, item] of lp[kind].entries()) entriesOf(`${kind}[${i}]`, item, keys);
  }
  const bad = lp.rows.findIndex(({ terms }) => !Array.isArray(terms) || terms.some((term) => term?.length !== 2));
  if (bad >= 0) throw new InputError(`rows[${bad}].terms must be an array of pairs [index, coefficient]`);
  const rows = lp.rows.map((row, i) => completeRow(row, i, lp.variables.length));
  return { sense: checkSense("sense", lp.sense), variables: lp.variables.map(completeVariable), rows };
}
