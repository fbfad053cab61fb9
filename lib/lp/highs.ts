import type { Highs, Model, SparseMatrix } from "highs";
import { CheckError, checkNumber, InputError } from "../numerics/errors";
import { confirmedOptimum, type Solver } from "./confirm";
import { checkSense, completeLp, completeRow, completeVariable, entriesOf, mergeTerms } from "./program";
import type { CompleteLp, Lp, LpPoint, LpRow, LpSolution, LpTerm, LpVariable } from "./program";

/** A variable that joins an LP, with its coefficients in the rows that are already there. */
export interface LpColumn extends LpVariable {
  readonly terms?: readonly LpTerm[];
}

/** The variables and rows that are held at one of their sides, by number. All others are basic. */
export type LpBasis = Readonly<Record<"variables" | "rows", ReadonlyMap<number, "lower" | "upper">>>;

/** An LP that can grow. Each `solve` starts from the basis of the one before. */
export interface LpSession {
  /** Appends rows, which are numbered on from the last. */
  addRows(rows: readonly LpRow[]): void;
  /** Appends variables, which are numbered on from the last. */
  addColumns(columns: readonly LpColumn[]): void;
  /** Starts the next `solve` from a guess at the optimal basis. HiGHS repairs one that is singular or miscounted. */
  startFrom(held: LpBasis): void;
  /** The optimum of the LP as it stands, checked. Throws an LpError if it has none. */
  solve(): LpSolution;
  /** How many simplex iterations the last `solve` took: a measure of work that is the same on every machine. */
  pivots(): number;
}

/** Settings of the solver. */
export interface LpOptions {
  /** How far a constraint or a reduced cost may be violated: from 1e-10 to 1e-3, and 1e-9 by default. */
  readonly tolerance?: number;
  /** Further options of HiGHS, by its own names, such as `{ solver: "ipm" }`. */
  readonly highs?: Readonly<Record<string, boolean | number | string>>;
}

type Terms = readonly LpTerm[];

let runtime: Promise<Highs> | undefined;

function loadHighs(): Promise<Highs> {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded on first use; a tslab cell has no import()
  return (runtime ??= require("highs")() as Promise<Highs>);
}

/** Rows (csr) or columns (csc) of `size` entries each, in compressed form. */
function compress(format: "csr" | "csc", lines: readonly Terms[], size: number): SparseMatrix {
  const starts = new Int32Array(lines.length + 1);
  lines.forEach((terms, i) => (starts[i + 1] = starts[i] + terms.length));
  const [indices, values] = [new Int32Array(starts[lines.length]), new Float64Array(starts[lines.length])];
  let at = 0;
  for (const terms of lines) {
    for (const term of terms) {
      indices[at] = term[0];
      values[at++] = term[1];
    }
  }
  const [numRows, numCols] = format === "csr" ? [lines.length, size] : [size, lines.length];
  return { format, numRows, numCols, starts, indices, values };
}

function sides(items: readonly { lower: number; upper: number }[]): { lower: Float64Array; upper: Float64Array } {
  return {
    lower: new Float64Array(items.map((item) => item.lower)),
    upper: new Float64Array(items.map((item) => item.upper)),
  };
}

function addRows(model: Model, rows: CompleteLp["rows"]): void {
  const terms = rows.map((row) => row.terms);
  model.addRows({ ...sides(rows), matrix: compress("csr", terms, model.getDimensions().numCols) });
}

function addColumns(model: Model, columns: CompleteLp["variables"], terms = columns.map((): Terms => [])): void {
  const cost = Float64Array.from(columns, (column) => column.objective);
  model.addCols({ cost, ...sides(columns), matrix: compress("csc", terms, model.getDimensions().numRows) });
}

function startFrom(model: Model, { constants: { basisStatus } }: Highs, held: LpBasis): void {
  const { numRows, numCols } = model.getDimensions();
  const statuses = (size: number, sides: LpBasis["rows"]): Int32Array =>
    new Int32Array(size).map((_, i) => basisStatus[sides.get(i) ?? "basic"]);
  model.setBasis({ colStatus: statuses(numCols, held.variables), rowStatus: statuses(numRows, held.rows) });
}

/** Gives an empty model its options and its LP. */
function fill(model: Model, { constants }: Highs, lp: CompleteLp, options: LpOptions): Model {
  const tolerance = checkNumber("tolerance", options.tolerance ?? 1e-9, 1e-10, 1e-3);
  const settings = {
    output_flag: false,
    primal_feasibility_tolerance: tolerance,
    dual_feasibility_tolerance: tolerance,
    // The widest range that HiGHS allows. It reads a smaller coefficient as 0, which the check then catches.
    small_matrix_value: 1e-12,
    large_matrix_value: Number.MAX_VALUE,
    infinite_bound: Number.MAX_VALUE,
    infinite_cost: Number.MAX_VALUE,
  };
  for (const [name, value] of Object.entries({ ...settings, ...options.highs })) {
    try {
      model.options.set(name, value);
    } catch {
      throw new InputError(`HiGHS has no option ${name} with the value ${value}`);
    }
  }
  model.changeObjectiveSense(constants.objectiveSense[lp.sense === "max" ? "maximize" : "minimize"]);
  addColumns(model, lp.variables);
  addRows(model, lp.rows);
  return model;
}

/** The point that HiGHS takes for optimal, if any. Throws a CheckError if it meets a limit that the options set. */
function propose(model: Model, { constants: { modelStatus } }: Highs): LpPoint | null {
  // Unlike `run`, this does not throw when HiGHS loses its way.
  model.raw.run();
  const found = model.getModelStatus();
  const [status] = Object.entries(modelStatus).find(([, code]) => code === found)!;
  if (status.endsWith("Limit")) throw new CheckError(`HiGHS stopped short of an optimum, with the status "${status}"`);
  if (status !== "optimal") return null;
  const { colValue, rowDual } = model.getSolution();
  return { primal: Array.from(colValue), duals: Array.from(rowDual) };
}

/** HiGHS on a model of its own for each LP. */
function afresh(highs: Highs, options: LpOptions): Solver {
  return (lp) => highs.withModel((model) => propose(fill(model, highs, lp, options), highs));
}

/** For a second opinion. Presolve is the usual cause of a wrong one. */
const PLAIN: LpOptions = { tolerance: 1e-10, highs: { presolve: "off" } };

/**
 * Hands `lp` to HiGHS for the duration of `work`, which may add rows or columns and solve again, warm. The caller
 * scales the LP so that its numbers are about 1: the check, like HiGHS, takes a much smaller one for noise.
 */
export async function withLp<T>(
  lp: Lp,
  work: (session: LpSession) => T | Promise<T>,
  options: LpOptions = {},
): Promise<T> {
  const highs = await loadHighs();
  const variables = lp.variables.map(completeVariable);
  const rows = lp.rows.map((row, i) => completeRow(row, i, variables.length));
  const whole = { sense: checkSense("sense", lp.sense), variables, rows };
  const model = highs.createModel();
  const solvers = [() => propose(model, highs), afresh(highs, PLAIN)];
  const allowance = { tolerance: Math.max(1e-6, 10 * (options.tolerance ?? 0)), unit: 1, noise: 0.01 };
  try {
    fill(model, highs, whole, options);
    return await work({
      addRows(added) {
        const fresh = added.map((row, i) => completeRow(row, rows.length + i, variables.length));
        addRows(model, fresh);
        for (const row of fresh) rows.push(row);
      },
      addColumns(added) {
        const first = variables.length;
        const fresh = added.map((column, j) => completeVariable(column, first + j));
        const terms = added.map((column, j) => mergeTerms("variables", first + j, column.terms ?? [], rows.length));
        addColumns(model, fresh, terms);
        const gained = rows.map((): LpTerm[] => []);
        terms.forEach((column, j) => column.forEach(([i, a]) => gained[i].push([first + j, a])));
        gained.forEach((more, i) => (rows[i] = { ...rows[i], terms: rows[i].terms.concat(more) }));
        for (const column of fresh) variables.push(column);
      },
      startFrom: (held) => startFrom(model, highs, held),
      solve: () => confirmedOptimum(whole, solvers, allowance),
      pivots: () => Number(model.info.get("simplex_iteration_count")),
    });
  } finally {
    model.dispose();
  }
}

/** Solves an LP with HiGHS, and checks the answer. Throws an LpError if it is infeasible or unbounded. */
export async function solveLp(lp: Lp, options: LpOptions = {}): Promise<LpSolution> {
  entriesOf("options", options, ["tolerance", "highs"]);
  const highs = await loadHighs();
  // The options are checked even if the LP never reaches HiGHS.
  highs.withModel((model) => void fill(model, highs, { sense: "max", variables: [], rows: [] }, options));
  return confirmedOptimum(completeLp(lp), [afresh(highs, options), afresh(highs, PLAIN)]);
}
