import assert from "node:assert/strict";
import { test } from "node:test";
import { solveLp, withLp } from "../../lib/lp/highs";
import { solveNamedLp } from "../../lib/lp/tableau";
import { assertClose } from "../../lib/numerics/checks";
import { solveLpByTableau } from "./by-tableau";

const row = (coefficients, sides) => ({ terms: coefficients.map((a, j) => [j, a]), ...sides });
const workshop: any = {
  sense: "max",
  variables: [{ objective: 30 }, { objective: 50 }],
  rows: [row([1, 2], { upper: 40 }), row([2, 1], { upper: 50 })],
};
const solvers = [solveLp, async (lp) => solveLpByTableau(lp)];

test("both solvers find the optimum, and repeated terms add up", async () => {
  const repeated = { terms: [0, 1, 1].map((j) => [j, 1]), upper: 40 };
  for (const solve of solvers) {
    const { value, primal } = await solve({ ...workshop, rows: [repeated, workshop.rows[1]] });
    [1100, 20, 10].forEach((expected, i) => assertClose([value, ...primal][i], expected, 1e-7));
  }
});

test("a dual is the rate at which the value grows with the row's side, in either sense", async () => {
  for (const [sense, objective, sides] of [
    ["max", 3, { upper: 4 }],
    ["max", -3, { lower: 4 }],
    ["min", 3, { lower: 4 }],
    ["min", -3, { upper: 4 }],
  ] as const) {
    const { duals } = await solveLp({ sense, variables: [{ objective }], rows: [row([2], sides)] });
    assertClose(duals[0], objective / 2);
  }
});

test("a session takes rows and columns, and solves again", async () => {
  const values = await withLp(workshop, (session) => {
    const first = session.solve().value;
    session.addRows([row([0, 1], { upper: 4 })]);
    const second = session.solve().value;
    session.addColumns([{ objective: 100, terms: [[0, 1]], upper: 1 }]);
    session.addRows([]);
    session.addColumns([]);
    return [first, second, session.solve().value];
  });
  [1100, 890, 990].forEach((expected, i) => assertClose(values[i], expected));
});

test("an LP without an optimum says why, and a bad number is named", async () => {
  for (const solve of solvers) {
    await assert.rejects(solve({ ...workshop, rows: [row([1, 1], { upper: -1 })] }), { code: "infeasible" });
    await assert.rejects(solve({ sense: "max", variables: [], rows: [row([], { lower: 1 })] }), { code: "infeasible" });
    await assert.rejects(solve({ ...workshop, rows: [row([1, -1], { upper: 1 })] }), { code: "unbounded" });
    await assert.rejects(solve({ ...workshop, rows: [row([1, NaN], {})] }), /coefficient in rows\[0\]/);
    await assert.rejects(solve({ ...workshop, rows: [row([1, 1, 1], {})] }), /index in rows\[0\]/);
    await assert.rejects(solve({ ...workshop, rows: [row([1], { upper: NaN })] }), /rows\[0\]\.upper/);
    await assert.rejects(solve({ ...workshop, variables: [{}, { objective: NaN }] }), /variables\[1\]\.objective/);
    await assert.rejects(solve({ ...workshop, sense: "most" }), /sense/);
    assert.equal((await solve({ sense: "min", variables: [], rows: [] })).value, 0);
  }
});

test("a guessed basis that is right leaves nothing to do", async () => {
  const held: any = {
    variables: new Map(),
    rows: new Map([
      [0, "upper"],
      [1, "upper"],
    ]),
  };
  await withLp(workshop, (session) => {
    session.startFrom(held);
    assertClose(session.solve().value, 1100);
    assert.equal(session.pivots(), 0);
  });
});

test("an LP with names gives every variable, whatever it is called, and refuses a misspelt constraint", () => {
  const model: any = { optimize: "gain", opType: "max", constraints: { time: { max: 3 } } };
  const variables = { result: { gain: 2, time: 1 }, feasible: { gain: 1, time: 1 } };
  assert.deepEqual(solveNamedLp({ ...model, variables }), { value: 6, x: { result: 3, feasible: 0 } });
  assert.throws(
    () => solveNamedLp({ ...model, variables: { x: { gain: 1, tiem: 1 } } }),
    /variables.x.tiem names neither/,
  );
  assert.throws(() => solveNamedLp({ ...model, variables: { x: { gain: NaN } } }), /variables.x.gain must be/);
});

const named = (constraints, variables, rest = {}) =>
  solveNamedLp({ optimize: "gain", opType: "max", constraints, variables, ...rest });

test("the LPs on which a solver goes wrong by itself get the right answer", async () => {
  assert.equal(named({ gain: { max: 5 }, time: { max: 9 } }, { x: { gain: 3, time: 1 } }).value, 5);
  const fixed = { x: { gain: 7, floor: -1, roof: 1 }, y: { gain: 1, time: 1 } };
  assert.equal(named({ floor: { max: -3 }, roof: { max: 3 }, time: { max: 2 } }, fixed).value, 23);
  assert.throws(() => named({ time: { equal: 2, min: 4 } }, { x: { gain: 1, time: 1 } }), { code: "infeasible" });
  // Beale's LP, on which the rule of the largest coefficient cycles.
  const cycling = {
    w: { gain: 0.75, a: 0.25, b: 0.5 },
    x: { gain: -150, a: -60, b: -90 },
    y: { gain: 0.02, a: -0.04, b: -0.02, c: 1 },
    z: { gain: -6, a: 9, b: 3 },
  };
  assert.equal(named({ a: { max: 0 }, b: { max: 0 }, c: { max: 1 } }, cycling).value, 0.05);
  const rows = [row([1, -1, 1], { upper: 2 }), row([1, 1, -1], { upper: 2 })];
  const open: any = { sense: "max", variables: Array(3).fill({ objective: 2 }), rows };
  await assert.rejects(solveLp(open), { code: "unbounded" });
  await assert.rejects(
    withLp(open, (session) => session.solve()),
    { code: "unbounded" },
  );
});

test("any name will do for the objective, a constraint or a variable", () => {
  const names = ["constructor", "__proto__", "toString", "result", "bounded", "cost", "ints", "", "0"];
  for (const name of names) {
    const x = { [name]: 1.5 };
    assert.deepEqual(named({ [name]: { max: 3 } }, { [name]: { gain: 4, [name]: 2 } }), { value: 6, x });
    const variables = { x: { [name]: 4, time: 2 }, y: { time: 1 } };
    assert.equal(named({ time: { max: 3 } }, variables, { optimize: name }).value, 6);
    assert.throws(() => named({}, { x: { gain: 1, [name]: 1 } }), /names neither/);
  }
  assert.equal(named({ time: { max: 3 } }, { gain: { time: 2 } }).value, 1.5, "the objective may be a variable");
  assert.throws(() => named({}, { __proto__: { gain: 1 } }), /write \["__proto__"\]/);
});

test("an unknown key or a wrong shape is refused at every level, with its place", async () => {
  const [time, x] = [{ time: { max: 3 } }, { x: { gain: 1, time: 1 } }];
  assert.throws(() => named({ time: { maximum: 3 } }, x), /constraints.time has the unknown key "maximum"/);
  assert.throws(() => named(time, x, { ints: { x: 1 } }), /the model has the unknown key "ints"/);
  assert.throws(() => named({ time: 3 }, x), /constraints.time must be a plain object/);
  assert.throws(() => named(time, new Map(Object.entries(x))), /variables must be a plain object/);
  assert.throws(() => named(time, x, { optimize: { gain: "max" } }), /optimize must be/);
  for (const [change, options, message] of [
    [{ constraints: [] }, {}, /the LP has the unknown key "constraints"/],
    [{ variables: [{}, { cost: 1 }] }, {}, /variables\[1\] has the unknown key "cost"/],
    [{ rows: [row([1], { max: 1 })] }, {}, /rows\[0\] has the unknown key "max"/],
    [{ rows: [{ terms: [1, 2] }] }, {}, /rows\[0\].terms must be an array of pairs/],
    [{ rows: undefined }, {}, /rows must be an array/],
    [{}, { tol: 1e-6 }, /options has the unknown key "tol"/],
    [{}, { highs: { presolver: "off" } }, /no option presolver/],
  ] as any) {
    await assert.rejects(solveLp({ ...workshop, ...change }, options), { name: "InputError", message });
  }
  const highs = { presolve: "off", simplex_iteration_limit: 0 };
  await assert.rejects(solveLp(workshop, { highs }), { name: "CheckError", message: /iterationLimit/ });
});

test("a constraint that only shares a variable's name is refused, since it would not bound it", () => {
  const constraints = { x: { max: 2 }, hours: { max: 10 } };
  const solve = (x) => solveNamedLp({ optimize: "gain", opType: "max", constraints, variables: { x } });
  assert.throws(() => solve({ gain: 2, hours: 1 }), /constraints.x limits nothing: .* the coefficient x: 1/);
  assert.equal(solve({ gain: 2, hours: 1, x: 1 }).value, 4);
});
