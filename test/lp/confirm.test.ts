import assert from "node:assert/strict";
import { test } from "node:test";
import { confirmedOptimum } from "../../lib/lp/confirm";
import { solveExactly } from "../../lib/lp/exact";
import { solveLp, withLp } from "../../lib/lp/highs";
import { completeLp } from "../../lib/lp/program";
import { solveNamedLp } from "../../lib/lp/tableau";
import { range, sum } from "../../lib/numerics/arrays";
import { drawInteger, repeat } from "../../lib/numerics/random";
import { solveLpByTableau } from "./by-tableau";
import { exactValue } from "./oracle";

const pick = (random, ...choices) => choices[drawInteger(choices.length, random)];

/** Up to four variables and four rows, with many zeros and ties. Variables may be fixed, boxed or free. */
function drawLp(random): any {
  const small = () => pick(random, 0, 0, 0, 1, 1, -1, -1, 2, -2, 3, 7);
  const sides = (a = small()) =>
    pick(random, { upper: a }, { upper: Math.abs(a) }, { lower: -a }, { lower: a, upper: a + pick(random, 0, 0, 3) });
  const variables = range(pick(random, 1, 2, 3, 3, 4, 4)).map(() => ({
    objective: small(),
    ...pick(random, {}, {}, { lower: -Infinity }, { lower: -Infinity, ...sides() }),
  }));
  const rows = range(pick(random, 0, 1, 2, 2, 3, 3, 4)).map(() => ({
    terms: variables.map((_, j) => [j, small()]),
    ...sides(),
  }));
  return { sense: pick(random, "max", "min"), variables, rows };
}

/** The same LP in the notation with names, where a variable is the difference of two and its range is a constraint. */
function named({ sense, variables, rows }): any {
  const all = [...rows, ...variables.map(({ lower = 0, upper }, j) => ({ terms: [[j, 1]], lower, upper }))];
  const sides = ({ lower, upper }) => Object.entries(lower === upper ? { equal: lower } : { min: lower, max: upper });
  const column = (j, sign) => [
    ["gain", sign * variables[j].objective],
    ...all.flatMap(({ terms }, i) => terms.filter(([k]) => k === j).map(([, a]) => [i, sign * a])),
  ];
  return {
    optimize: "gain",
    opType: sense,
    constraints: { ...all.map((row) => Object.fromEntries(sides(row).filter(([, side]) => Number.isFinite(side)))) },
    variables: { ...variables.flatMap((_, j) => [1, -1].map((sign) => Object.fromEntries(column(j, sign)))) },
  };
}

function byName(lp) {
  const { value, x } = solveNamedLp(named(lp));
  return { value, primal: lp.variables.map((_, j) => x[2 * j] - x[2 * j + 1]) };
}

const inSession = (lp) => withLp(lp, (session) => session.solve());
const exactly = (lp) => solveExactly(completeLp(lp));

/** The solver must give this verdict, or this value at a feasible point. `unit` is the size of the objective. */
async function assertSolves(solve, lp, expected, unit = 1) {
  const message = `${solve.name} on ${JSON.stringify(lp)}`;
  if (typeof expected === "string") return assert.rejects(async () => solve(lp), { code: expected }, message);
  const { value, primal } = await solve(lp);
  const reached = sum(lp.variables.map(({ objective }, j) => objective * primal[j]));
  for (const found of [value, reached]) assert.ok(Math.abs(found / unit - expected) < 1e-8, `${found} by ${message}`);
  const ranges = lp.variables.map(({ lower = 0, upper }, j) => ({ terms: [[j, 1]], lower, upper }));
  for (const { terms, lower = -Infinity, upper = Infinity } of [...lp.rows, ...ranges]) {
    const parts = terms.map(([j, a]) => a * primal[j]);
    assert.ok(
      Math.max(lower - sum(parts), sum(parts) - upper) <= 1e-9 * sum(parts.map(Math.abs)) + 1e-13 * +(unit === 1),
      message,
    );
  }
}

test("both solvers agree with exact elimination on thousands of small LPs", async () => {
  const verdicts = { infeasible: 0, unbounded: 0, optimal: 0 };
  for (const lp of repeat(2000, "small", drawLp)) {
    const expected = exactValue(lp);
    verdicts[typeof expected === "string" ? expected : "optimal"]++;
    for (const solve of [solveLp, byName, exactly]) await assertSolves(solve, lp, expected);
  }
  assert.ok(
    Object.values(verdicts).every((count) => count > 300),
    JSON.stringify(verdicts),
  );
});

/** The LP beside `size` variables that each have a row to themselves, and add nothing to the value. */
function padded({ sense, variables, rows }, size): any {
  const more = range(size).map((i) => ({ terms: [[variables.length + i, 1]], upper: 1 }));
  return {
    sense,
    variables: [...variables, ...more.map(() => ({ objective: 0, lower: 1 }))],
    rows: [...rows, ...more],
  };
}

test("rows, variables and the objective may each have a unit from 1e-30 to 1e30", async () => {
  for (const random of repeat(250, "units", (random) => random)) {
    const [lp, most] = [drawLp(random), pick(random, 1, 2, 4, 6, 30)];
    const power = () => drawInteger(2 * most + 1, random) - most;
    const shift = (x, k) => (Number.isFinite(x) ? Number(`${x}e${k}`) : x);
    const moved = ({ lower, upper }, k) => ({ lower: shift(lower, k), upper: shift(upper, k) });
    const [own, units] = [power(), lp.variables.map(power)];
    const variables = lp.variables.map((x, j) => ({
      objective: shift(x.objective, own - units[j]),
      ...moved(x, units[j]),
    }));
    const rows = lp.rows.map((row) => {
      const k = power();
      return { terms: row.terms.map(([j, a]) => [j, shift(a, k - units[j])]), ...moved(row, k) };
    });
    const [scaled, expected, unit] = [{ ...lp, variables, rows }, exactValue(lp), shift(1, own)];
    for (const solve of [solveLp, byName]) await assertSolves(solve, scaled, expected, unit);
    // Past 40 rows and variables the check is looser.
    for (const solve of [solveLp, solveLpByTableau]) await assertSolves(solve, padded(scaled, 41), expected, unit);
  }
});

test("an LP that is too large for exact arithmetic gets its verdict from duality alone", async () => {
  assert.equal(exactly(padded({ sense: "max", variables: [], rows: [] }, 1001)), null);
  for (const [i, lp] of repeat(60, "large", drawLp).entries()) {
    for (const solve of [solveLp, inSession, ...(i < 12 ? [solveLpByTableau] : [])]) {
      await assertSolves(solve, padded(lp, 1001), exactValue(lp));
    }
  }
});

test("whatever a solver proposes, the answer is right", async () => {
  for (const random of repeat(600, "liar", (random) => random)) {
    const lp = drawLp(random);
    const guess = () => pick(random, 0, 0, 0, 0, 1, 1, -1, 0.5, 2, NaN);
    const liar = ({ variables, rows }) =>
      random() < 0.3 ? null : { primal: variables.map(guess), duals: rows.map(guess) };
    const allowance = pick(random, undefined, { tolerance: 1e-6, unit: 1, noise: 0.01 });
    await assertSolves((lp) => confirmedOptimum(completeLp(lp), Array(8).fill(liar), allowance), lp, exactValue(lp));
  }
});

test("the exact method gives the value and the duals that HiGHS finds, on LPs of some size", async () => {
  for (const random of repeat(6, "dense", (random) => random)) {
    const variables = range(20).map(() => ({ objective: random(), lower: pick(random, 0, -1) }));
    const rows = range(15).map(() => ({
      terms: variables.map((_, j) => [j, random()]),
      lower: 4,
      upper: 5 + random(),
    }));
    const lp: any = { sense: pick(random, "max", "min"), variables, rows };
    const [ours, theirs] = [exactly(lp), await inSession(lp)].map(({ value, duals }) => [value, ...duals]);
    ours.forEach((x, i) => assert.ok(Math.abs(x - theirs[i]) < 1e-8, `${x} against ${theirs[i]}`));
  }
});

test("a number beyond the range of HiGHS is solved exactly or, in a large LP, refused by name", async () => {
  const one = (objective, a, upper): any => ({
    sense: "max",
    variables: [{ objective }],
    rows: [{ terms: [[0, a]], upper }],
  });
  for (const [objective, a, upper] of [
    [1, 1e-12, 1],
    [1, 1e15, 1],
    [1, 1, 1e20],
    [1e20, 1, 1],
    [1e-20, 1, 1],
    [1, 1e-200, 1e100],
  ]) {
    for (const solve of [solveLp, byName])
      await assertSolves(solve, one(objective, a, upper), 1, (objective * upper) / a);
    await assertSolves(solveLp, padded(one(objective, a, upper), 100), 1, (objective * upper) / a);
  }
  const large = padded(one(1, 1e-13, 1), 1001);
  await assert.rejects(solveLp(large), { name: "InputError", message: /^rows\[0\] has 1e-13, outside the range/ });
  assert.throws(() => byName(one(1, 1e-200, 1e200)), /constraints\.0 has 1e\+200.*too large for a double/);
});

test("an LP that misses feasibility or boundedness by a hair is told from one that misses by rounding", async () => {
  const row = (a, b, sides) => ({
    terms: [
      [0, a],
      [1, b],
    ],
    ...sides,
  });
  const lp = (...rows) => ({ sense: "max", variables: [{ objective: 1 }, { objective: 0 }], rows });
  for (const solve of [solveLp, byName]) {
    await assertSolves(solve, lp(row(1, 1, { upper: 1 }), row(1, 1, { lower: 1 + 1e-10 })), "infeasible");
    await assertSolves(solve, lp(row(1, -1, { upper: 0 }), row(-0.9999999999, 1, { upper: 1 })), 0.01, 1e12);
    await assertSolves(solve, lp(row(1, 0, { upper: 0.3 }), row(1, 0, { lower: 0.1 + 0.2 })), 0.3);
    const thirds = [row(1, 0, { upper: 1 / 3 }), row(0, 1, { upper: 2 / 3 }), row(1, 1, { lower: 1 })];
    await assertSolves(solve, lp(...thirds, row(1, 1, { upper: 1e9 })), 1 / 3);
    await assertSolves(solve, lp(row(1, 1, { upper: 1e15 }), row(1, 1, { lower: 1e15 + 1 })), "infeasible");
  }
});
