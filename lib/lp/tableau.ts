import type { SolverAPI } from "javascript-lp-solver";
import { checkNumber, InputError } from "../numerics/errors";
import { confirmedOptimum } from "./confirm";
import { denoise } from "./precision";
import { checkSense, entriesOf, type CompleteLp, type LpPoint, type LpRow, type LpTerm } from "./program";
import { standardForm } from "./standard-form";

/** An LP in the notation of javascript-lp-solver, where everything has a name and every variable is ≥ 0. */
export interface NamedLp {
  /** The name under which each variable gives its coefficient in the objective. */
  readonly optimize: string;
  readonly opType: "max" | "min";
  readonly constraints: Readonly<
    Record<string, { readonly min?: number; readonly max?: number; readonly equal?: number }>
  >;
  /** For each variable, its coefficients in the objective and the constraints, by name. Those left out are 0. */
  readonly variables: Readonly<Record<string, Readonly<Record<string, number>>>>;
}

/** The optimum of a NamedLp, with the value of each variable under its name. */
export interface NamedLpOptimum {
  readonly value: number;
  readonly x: Readonly<Record<string, number>>;
}

/** What javascript-lp-solver proposes. Its report is rounded and has no duals, so we read its last tableau. */
export function propose(lp: CompleteLp): LpPoint | null {
  const { costs, rows, restore } = standardForm(lp);
  const columns = costs.map((cost): Record<string, number> => ({ cost }));
  rows.forEach(({ terms }, i) => terms.forEach(([j, a]) => (columns[j][i] = a)));
  const constraints = Object.fromEntries(rows.map(({ upper }, i) => [i, { max: upper }]));
  const variables = Object.fromEntries(columns.entries());
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded on first use
  const loaded = require("javascript-lp-solver");
  const model = new ((loaded.default ?? loaded) as SolverAPI).Model();
  // Its presolve drops the cost of a variable that it fixes.
  const { tableau } = model.loadJson({
    optimize: "cost",
    opType: "max",
    constraints,
    variables,
    options: { presolve: false },
  });
  // It can cycle for ever. A tableau that is zeroed is optimal, so that ends the search.
  const pivot = tableau.pivot.bind(tableau);
  let left = 20 * (rows.length + costs.length);
  tableau.pivot = (row, column) => (--left > 0 ? pivot(row, column) : tableau.matrix.fill(0));
  const { feasible, bounded } = model.solve();
  if (!feasible || !bounded || left <= 0) return null;
  // It numbers the slacks of the rows, and then the variables.
  const { matrix, width, rowByVarIndex, colByVarIndex } = tableau;
  // A variable that is not basic, like a slack that is, has the place −1. Rounding leaves specks for 0.
  const entry = (at: number): number => (Math.abs(matrix[at]) > 1e-13 ? matrix[at] : 0);
  return restore(
    costs.map((_, j) => entry(rowByVarIndex[rows.length + j] * width)),
    rows.map((_, i) => -entry(colByVarIndex[i])),
  );
}

/** The LP with numbers in place of names, so that no name can mean anything to the solver. */
function numbered(model: NamedLp): CompleteLp {
  entriesOf("the model", model, ["optimize", "opType", "constraints", "variables"]);
  const { optimize } = model;
  if (typeof optimize !== "string") throw new InputError("optimize must be the name of the objective");
  const rows = new Map<string, Required<LpRow> & { terms: LpTerm[]; name: string }>();
  for (const [name, sides] of entriesOf<NamedLp["constraints"][string]>("constraints", model.constraints)) {
    const given = entriesOf<number>(`constraints.${name}`, sides, ["min", "max", "equal"]);
    for (const [side, bound] of given) checkNumber(`constraints.${name}.${side}`, bound);
    const { equal, min = -Infinity, max = Infinity } = sides;
    rows.set(name, {
      name: `constraints.${name}`,
      terms: [],
      lower: Math.max(min, equal ?? min),
      upper: Math.min(max, equal ?? max),
    });
  }
  const columns = entriesOf<object>("variables", model.variables).map(([name, column]) => {
    return [name, new Map(entriesOf<number>(`variables.${name}`, column))] as const;
  });
  // As in the solver, `optimize` may name a variable if none has a coefficient of that name.
  const priced = columns.some(([, column]) => column.has(optimize));
  const variables = columns.map(([name, column], j) => {
    for (const [row, coefficient] of column) {
      checkNumber(`variables.${name}.${row}`, coefficient);
      rows.get(row)?.terms.push([j, coefficient]);
      if (row === optimize || rows.has(row)) continue;
      throw new InputError(`variables.${name}.${row} names neither a constraint nor the objective`);
    }
    if (rows.has(name) && !columns.some(([, other]) => other.has(name)))
      throw new InputError(`constraints.${name} limits nothing: give variables.${name} the coefficient ${name}: 1`);
    const objective = priced ? (column.get(optimize) ?? 0) : Number(name === optimize);
    return { name: `variables.${name}`, objective, lower: 0, upper: Infinity };
  });
  return { sense: checkSense("opType", model.opType), variables, rows: [...rows.values()] };
}

/**
 * Solves a small LP with javascript-lp-solver, which keeps a dense tableau. The answer is checked, and has twelve
 * significant digits. Throws an LpError if the LP is infeasible or unbounded.
 */
export function solveNamedLp(model: NamedLp): NamedLpOptimum {
  const { value, primal } = confirmedOptimum(numbered(model), [propose]);
  const x = Object.fromEntries(Object.keys(model.variables).map((name, j) => [name, denoise(primal[j])]));
  return { value: denoise(value), x };
}
