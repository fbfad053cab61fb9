import assert from "node:assert/strict";
import { test } from "node:test";
import { bestRatio, certify, linspace, range, slackOf, verifyCertificate } from "../../../lib";
import { huangZhangSplit } from "../../../lib/post/03-dual-analysis/huang-zhang";
import { claim } from "./random-claims";

const unit = [0, 1];
const endless = [0, Infinity];

/** The outcome for one formula, by default with f(x) = min(x, 1). */
function check(
  holds,
  parameters,
  { gamma = 0 as any, where = undefined as any, shape = {}, knots = unit as any, values = unit as any } = {},
) {
  const inequality = { name: "test", parameters, where, f: { end: 1, tail: "free", ...shape }, cases: [{ holds }] };
  return verifyCertificate(claim(inequality, gamma, knots, values));
}

test("inequalities that are tight at a corner, on a face or at infinity are proved with no margin", () => {
  const tight = [
    ["x + y >= 0", { x: unit, y: unit }],
    ["exp(x) >= 1 + x", { x: endless }],
    ["x * (1 - x) >= 0", { x: unit }],
    ["x * x >= 0", { x: [-1, 1] }],
    ["p * (1 + (l - 0.3) ** 2) >= p / 2", { l: unit, p: unit }],
    ["1 - exp(-p) >= (1 - 1/e) * p", { p: unit }],
    ["integral(f(t), t, x, x + y) >= 0", { x: endless, y: unit }],
    ["exp(-x) >= exp(-2 * x)", { x: endless }],
    ["1 >= (1 + x) * exp(-x)", { x: endless }],
    ["f(x + y) >= f(x)", { x: endless, y: endless }],
    ["integral(exp(-t) * f(t), t, 0, x) + exp(-x) >= 1 - 1/e", { x: [1, Infinity] }],
  ];
  for (const [holds, parameters] of tight) assert.equal(check(holds, parameters).status, "valid", String(holds));
  assert.ok(check("exp(y) * (x - y) >= 0", { x: unit, y: unit }, { where: "y <= x" }).valid);
});

test("a violation that hides in the corner p = 0 is found", () => {
  const { status, at } = check("p * p >= gamma * p", { p: unit }, { gamma: "1e-11" });
  assert.equal(status, "invalid");
  assert.ok(at!.p > 0 && at!.p < 1e-11);
  assert.equal(check("p * p >= gamma * p", { p: unit }, { gamma: "1e-40" }).valid, false);
});

test("a violation far out is found, and one further still is not called valid", () => {
  assert.ok(check("1 >= gamma * x", { x: endless }, { gamma: "1e-9" }).at!.x > 1e9);
  assert.ok(check("x * exp(-x) >= gamma", { x: [1, Infinity] }, { gamma: "1e-90" }).at!.x > 200);
  assert.equal(check("1 >= gamma * x", { x: endless }, { gamma: "1e-90" }).status, "undecided");
  assert.equal(check("(2000 - x) * exp(-x) >= 0", { x: endless }).status, "invalid");
});

test("a violation narrower than any grid step is found, in the formula or in f", () => {
  const well = check("(x - 0.3141) ** 2 + (y - 0.2718) ** 2 >= gamma", { x: unit, y: unit }, { gamma: "1e-13" });
  assert.equal(well.status, "invalid");
  assert.ok(Math.hypot(well.at!.x - 0.3141, well.at!.y - 0.2718) < 4e-7);
  const knots = [0, "0.3", "0.3 + 1e-30", "0.3 + 2e-30", 1];
  const spike = check("f(x) >= gamma", { x: unit }, { gamma: 0.5, knots, values: [1, 1, 0.4, 1, 1] });
  assert.deepEqual([spike.status, spike.at], ["invalid", { x: 0.3 }]);
});

test("no rule overreaches: each least value here is far from every vertex", () => {
  const square = { x: unit, y: unit };
  const wedge = "x >= y - 0.5 && x >= 0.5 - y";
  const least: [string, object, number, string?][] = [
    ["(x - 0.5) ** 2", { x: unit }, 0], // The curvature bound is exact for this one.
    ["-x * y", square, -0.25, "x + y <= 1"], // Only the mixed derivative shows these two dips.
    ["x * y", { x: unit, y: [-1, 0] }, -0.25, "y >= x - 1"],
    ["x + 10 * (y - 0.25) ** 2", square, 0.225, wedge], // Downhill lie two walls, and either may hold the dip.
    ["x + 10 * (y - 0.75) ** 2", square, 0.225, wedge],
    ["(x - 0.5) ** 2 + (x - y) ** 2 + exp(x) - exp(1/2) * (x + 1/2)", square, 0], // It lies on two cuts.
    ["x * x + (y - 0.3) ** 2", { x: [-1, 1], y: unit }, 0], // Both halves slope towards the cut between them.
    ["(y - 0.7) ** 2 / 50 + x * (0.05 + (y - 0.5) ** 2)", square, 0], // Several parts lead to the same wall.
    ["-x * exp(-x)", { x: endless }, -1 / Math.E], // These terms grow before they decay.
    ["-x * x * exp(-x / 2)", { x: [3, Infinity] }, -16 / Math.E ** 2],
  ];
  for (const [left, parameters, value, where] of least) {
    const outcomes = [-1e-9, 1e-9].map(
      (margin) => check(`${left} >= gamma`, parameters, { gamma: value + margin, where }).status,
    );
    assert.deepEqual(outcomes, ["valid", "invalid"], left);
  }
});

test("cells that are settled together hide no dent in f, however it enters the slack", () => {
  const knots = linspace(0, 1, 33);
  for (const dent of [1, 7, 16, 30]) {
    const values = knots.map((_, i) => (i === dent ? 0 : 1));
    for (const [left, least] of [
      ["f(x / 2 + y / 2)", 0],
      ["-(1 + y) * (1 - f(x))", -2],
      ["integral(f(t) - 1, t, 0, x) + integral(1 - f(t), t, 0, y)", -1 / 32],
    ] as const) {
      const status = (gamma) => check(`${left} >= gamma`, { x: unit, y: unit }, { gamma, knots, values }).status;
      assert.deepEqual([least - 1e-9, least + 1e-9].map(status), ["valid", "invalid"], `${left}, knot ${dent}`);
    }
  }
});

test("nor do they hide a low step, wherever it lies", () => {
  for (const low of range(16)) {
    const values = range(16).map((i) => (i === low ? 0 : 1 + i / 100));
    const steps = { shape: { pieces: "step" }, knots: linspace(0, 1, 17), values };
    assert.equal(check("f(x) >= 0.5", { x: unit }, steps).status, "invalid", `step ${low}`);
  }
});

test("the statement is printed as it was read, or refused", () => {
  const read = (change, gamma = "0") => {
    const inequality = {
      name: "t",
      parameters: { x: unit },
      f: { end: 1 },
      cases: [{ holds: "x >= gamma" }],
      ...change,
    };
    return verifyCertificate(claim(inequality, gamma)).statement;
  };
  const holding = (holds, more = {}) => ({ cases: [{ holds }], ...more });
  for (const [holds, printed] of [
    ["3e-2*e >= 1E+1", "0.03 * e >= 10"],
    ["1+x * 2 >= 1 / 2*x", "1 + x * 2 >= (1/2) * x"],
    ["max(1,000) >= 010 - .5", "max(1, 0) >= 10 - 0.5"],
    ["x--x >= 8/4/2 - (1 - x)", "x - (-x) >= (8/4) / 2 - (1 - x)"],
    ["-(x ** 2) == (0 - x) ** 2", "-(x ** 2) == (-x) ** 2"],
  ])
    assert.ok(read(holding(holds)).includes(`• ${printed}\nNo case involves gamma`), holds);
  const constants = {
    parameters: { x: ["1e-1", "2e-1"] },
    f: { end: "10e-1", range: ["-1e+1", "1e+1"], tail: "1e-0" },
  };
  assert.match(read(constants, "2e-1"), /gamma = 0.2 .*\[0.1, 0.2\][^]*\[-10, 10\], equal to 1 from 1.0 on/);
  const definitions = { a: "x", ratio: "0.99", b: "a", c: "ratio", Γ: "-gamma" };
  assert.deepEqual(read(holding("b >= Γ", { definitions })).match(/^where \S+/gm), ["where a", "where b", "where Γ"]);
  const neighbours = { parameters: { l: unit, ℓ: unit, v: unit, ν: unit } };
  assert.match(read(holding("l + ℓ + v + ν >= 0", neighbours)), /• l \+ ℓ \+ v \+ ⟨nu⟩ >= 0/);

  for (const [change, message] of [
    [holding("min(3 x) >= 0"), /a comma or a \* is missing/],
    [holding("integral(2(x)t 0 1) >= 0"), /missing|written/],
    [holding("integral(1 t 0 x) >= 0"), /a comma or a \* is missing/],
    [holding("x + 0 * Gamma >= gamma", { definitions: { Gamma: "0.99" } }), /would be read as gamma/],
    [{ parameters: { x: unit, T: unit, Τ: unit } }, /T and Τ look alike/],
    [{ definitions: { x1: "0", "x₁": "1" } }, /look alike/],
    [holding("integral(φ, ϕ, 0, 1) >= 0", { parameters: { φ: unit } }), /look alike/],
    [{ definitions: { Ιnfinity: "1" } }, /is reserved/],
  ] as const)
    assert.throws(() => read(change), { name: "InputError", message });
});

test("decimals are exact", () => {
  assert.ok(check("0.3 >= 0.1 + 0.2 + x", { x: [0, 0] }).valid);
  assert.equal(check("0.3 >= 0.1 + 0.2 + 1e-30 * x", { x: unit }).status, "invalid");
});

test("a step function is left-continuous, and only values that occur together are compared", () => {
  const steps = { shape: { pieces: "step" }, knots: [0, 0.5, 1], values: [0, 1] };
  // f(x) + f(1 − x) is 1 everywhere but at x = 1/2.
  assert.deepEqual(check("f(x) + f(1 - x) >= 1", { x: unit }, steps).at, { x: 0.5 });
  assert.ok(check("f(x) + f(1 - x) <= 1", { x: unit }, steps).valid);
  assert.ok(check("f(x) >= 1", { x: unit }, { ...steps, where: "x > 0.5" }).valid);
  assert.equal(check("f(x) >= 1", { x: unit }, { ...steps, where: "x >= 0.5" }).status, "invalid");
});

test("what the rules cannot settle is undecided, with the place", () => {
  const { valid, status, at } = check("(x - 1/3) ** 2 >= 0", { x: unit });
  assert.deepEqual([valid, status], [false, "undecided"]);
  assert.ok(Math.abs(at!.x - 1 / 3) < 1e-6);
  assert.equal(check("e >= 2.71828182845904523536", { x: unit }).status, "undecided");
});

test("when time runs out, the result is undecided", () => {
  const inequality = { name: "t", parameters: { x: unit }, f: { end: 1 }, cases: [{ holds: "f(x) >= 0" }] };
  const { status, reason } = verifyCertificate(claim(inequality, 0), { seconds: 1e-9 });
  assert.deepEqual([status, reason], ["undecided", "the time limit of 1e-9 s ran out"]);
});

test("the shape of f is verified, exactly", () => {
  const reason = (shape, values) => check("1 >= 0", { x: unit }, { shape, knots: [0, 0.5, 1], values }).reason;
  assert.equal(reason({ monotone: "increasing" }, [0, "1/e", "exp(-1)"]), null);
  assert.match(reason({ monotone: "increasing" }, [0, 0.5, "0.5 - 1e-30"])!, /decreases at f.values\[2\], at 1/);
  assert.match(reason({ monotone: "decreasing" }, [1, 0, 0.1])!, /increases/);
  assert.equal(reason({ curvature: "concave" }, [0, "1/e", "2/e"]), null);
  assert.match(reason({ curvature: "concave" }, [0, "0.5 - 1e-30", 1])!, /not concave at f.values\[1\], at 1\/2/);
  assert.match(reason({ curvature: "concave" }, [0, 1, "1 - 1e-30"])!, /not concave at f.values\[2\]/);
  assert.equal(reason({ curvature: "concave", tail: undefined }, [0, 1, 0]), null);
  assert.match(reason({ curvature: "convex" }, [0, 0, 1])!, /not convex at f.values\[2\]/);
  assert.match(reason({ range: unit }, ["-1e-30", 0, 1])!, /below its range at f.values\[0\]/);
  assert.match(reason({ range: unit }, [0, 1.1, 1])!, /above its range/);
  assert.equal(reason({ range: endless }, [0, 1e9, 1]), null);
  assert.match(reason({ range: endless }, [0, -1, 1])!, /below its range/);
  assert.match(reason({ range: [-Infinity, 0] }, [-1e9, 0, 1])!, /above its range at f.values\[2\]/);
  assert.equal(reason({ tail: "1 - 1/e" }, [0, 0, "1 - exp(-1)"]), null);
  assert.match(reason({ tail: "1 - 1/e" }, [0, 0, 0.63212055883])!, /f\(1\) is above/);
  assert.match(reason({ tail: "1 - 1/e" }, [0, 0, 1 - 1 / Math.E])!, /too close to call/);
  assert.equal(reason({ pinned: [[0.25, 0.1]] }, [0, 0.2, 1]), null);
  assert.match(reason({ pinned: [[0.25, 0.11]] }, [0, 0.2, 1])!, /f\(1\/4\) is below/);
});

test("an f that does not fit the statement is malformed", () => {
  const run = (knots, values) => () => check("1 >= 0", { x: unit }, { knots, values });
  assert.throws(run([0, 0.5], [0, 1]), /f.knots must end at 1/);
  assert.throws(run([0.1, 1], [0, 1]), /f.knots\[0\]/);
  assert.throws(run([0, 0.5, 0.5, 1], [0, 0, 1, 1]), /f.knots\[2\]/);
  assert.throws(run([0, "1/e", 1], [0, 0, 1]), /f.knots\[1\]: it must be a rational/);
  assert.throws(run([0, 1], [0]), /f.values must have 2 entries/);
  assert.throws(run([0, 1], [0, "gamma"]), /f.values\[1\]/);
});

const huangZhang = {
  name: "as the post writes it",
  parameters: { l: [0, Infinity], p: [0, 1] },
  f: { end: 1, monotone: "increasing", range: [0, 1], tail: "1 - 1/e" },
  definitions: { mass: "exp(-l) * p + integral(exp(-t) * max(p - (l - t), 0), t, 0, l)" },
  cases: [{ holds: "integral(exp(-t) * f(t), t, 0, l) + mass * (1 - f(l)) >= gamma * p" }],
} as const;
const knots = linspace(0, 1, 61);
const f = { pieces: "linear", knots, values: knots.map(huangZhangSplit) } as const;

test("certify gives the highest Γ for Huang and Zhang's own f; a raised Γ or a nudged f fails, with the place", () => {
  const certificate = certify(huangZhang, f, 0.5761);
  const gamma = Number(certificate.gamma);
  assert.ok(gamma >= 0.57609 && gamma < 0.5761, certificate.gamma);
  assert.deepEqual(
    [certificate.f.knots[1], certificate.f.knots[3], certificate.f.values[60]],
    ["1/60", "0.05", "1 - 1/e"],
  );
  assert.ok(verifyCertificate(JSON.parse(JSON.stringify(certificate))).valid);

  const raised = verifyCertificate({ ...certificate, gamma: `${certificate.gamma} + 1e-7` });
  assert.equal(raised.status, "invalid");
  assert.ok(slackOf(huangZhang, f, gamma + 1e-7)(raised.at!) < 0);

  const values = certificate.f.values.map((value, i) => (i === 30 ? `${value} + 1e-4` : value));
  const nudged = verifyCertificate({ ...certificate, f: { ...certificate.f, values } });
  assert.equal(nudged.status, "invalid");
  assert.ok(Math.abs(nudged.at!.l - 0.5) < 1 / 60 && nudged.at!.p > 0.9, nudged.reason!);
});

test("certify mends rounding errors in the shape, and refuses a wrong shape", () => {
  const shaped = (values) => ({ pieces: "linear" as const, knots: [0, 0.3, 0.6, 1], values });
  const mended = certify(huangZhang, shaped([0.5, 0.5 - 1e-10, 1 - 1 / Math.E + 1e-10, 0.63212056]), 0.5);
  assert.deepEqual([mended.gamma, mended.f.values], ["0.5000000", ["0.5", "0.5", "1 - 1/e", "1 - 1/e"]]);
  assert.throws(() => certify(huangZhang, shaped([0.5, 0.4, 0.6, 1 - 1 / Math.E]), 0.5), /CheckError.*f decreases/);
  assert.throws(() => certify(huangZhang, f, NaN), /gamma/);
  assert.throws(() => certify(huangZhang, { ...f, knots: knots.map((x) => 2 * x) }, 0.5), /f.knots must end at 1/);
  const impossible = { ...huangZhang, cases: [{ holds: "f(l) >= 0.6 + gamma * p" }] };
  assert.throws(() => certify(impossible, f, 0.5), /CheckError: no certificate.*l = 0/);
});

test("certify copes with a tight case that does not involve gamma", async () => {
  const problems: [string, string, number, readonly [number, number]][] = [
    // The secretary problem, ski rental, and ski rental again for −f, which must be shifted the other way.
    ["x * f(x) <= 1 - integral(f(t), t, 0, x)", "integral(t * f(t), t, 0, 1)", 1 / Math.E, [0, Infinity]],
    [
      "integral((1 + t) * f(t), t, 0, x) + x * integral(f(t), t, x, 1) <= x",
      "integral(f(t), t, 0, 1)",
      1 - 1 / Math.E,
      [0, Infinity],
    ],
    [
      "integral((1 + t) * f(t), t, 0, x) + x * integral(f(t), t, x, 1) >= -x",
      "-integral(f(t), t, 0, 1)",
      1 - 1 / Math.E,
      [-Infinity, 0],
    ],
  ];
  for (const [holds, objective, value, range] of problems) {
    const cases = [{ holds }, { holds: `${objective} >= gamma` }];
    const inequality = { name: "t", parameters: { x: [0, 1] as const }, f: { end: 1, range }, cases };
    const best = await bestRatio(inequality, { grid: 50 });
    const certificate = certify(inequality, best.f, best.gamma);
    const gamma = Number(certificate.gamma);
    assert.ok(verifyCertificate(certificate).valid);
    assert.ok(gamma <= value && gamma > value - 1e-3 && gamma > best.gamma - 2e-6, `${holds}: ${gamma}`);
  }
});
