import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { InputError, piecewiseAt, slackOf } from "../../../lib";
import { floatForm } from "../../../lib/prover/language/float-form";

const base = { name: "test", parameters: { l: [0, Infinity], p: [0, 1] }, f: { end: 1, tail: "free" } };
const stating = (holds, more = {}): any => ({ ...base, cases: [{ holds }], ...more });
const f = { pieces: "linear", knots: [0, 0.3, 1], values: [0.4, 0.5, 0.6] } as const;

function refuses(inequality, message) {
  assert.throws(() => floatForm(inequality), InputError, String(message));
  assert.throws(() => floatForm(inequality), { message });
}

test("a positive part inside an integral unfolds into Huang and Zhang's two cases", () => {
  const inequality = stating("exp(-l) * p + integral(exp(-t) * max(p - (l - t), 0), t, 0, l) >= gamma * p");
  assert.equal(floatForm(inequality).regions.length, 2);
  const slack = slackOf(inequality, f, 0.5);
  assert.ok(Math.abs(slack({ l: 2, p: 0.5 }) - (Math.exp(-1.5) - Math.exp(-2) - 0.25)) < 1e-15);
  assert.ok(Math.abs(slack({ l: 0.2, p: 0.5 }) - (1.3 - Math.exp(-0.2) - 0.25)) < 1e-15);
});

test("closed form and quadrature agree, for either kind of f", () => {
  const steps = { pieces: "step", knots: [0, 0.3, 1], values: [0.2, 0.7] } as const;
  const definitions = { a: "integral(f(t), t, 0, l)", b: "2 * a - f(p)" };
  for (const left of [
    "integral(t ** 2 * exp(t / 2 - p) * f(2 * l - t), t, l / 3, l)",
    "integral(f(l) * max(t - p, 0) + min(t, 0.4) * f(t), t, l, 0)",
    "integral(t * b, t, 0, p) / exp(l)",
  ]) {
    for (const g of [f, steps]) {
      const inequality = stating(`${left} >= gamma`, { definitions });
      for (const point of [
        { l: 0.2, p: 0.7 },
        { l: 1.7, p: 0.25 },
      ]) {
        const gap = slackOf(inequality, g, 0.5)(point) - slackOf(inequality, piecewiseAt(g), 0.5)(point);
        assert.ok(Math.abs(gap) < 1e-9, `${left}: ${gap}`);
      }
    }
  }
});

test("operators bind as they do in JavaScript", () => {
  const operand = fc.constantFrom("l", "p", "2", "0.5", "-p", "l ** 2", "(1 - p) ** 3", "p / 4", "-(l ** 2)");
  const tail = fc.array(fc.tuple(fc.constantFrom("+", "-", "*", "/ 2 *", "/ 2 ** 2 -"), operand), { maxLength: 2 });
  fc.assert(
    fc.property(operand, tail, (head, rest) => {
      const text = [head, ...rest.flat()].join(" ");
      const expected = new Function("l", "p", `return ${text}`)(1.3, 0.7);
      return Math.abs(slackOf(stating(`0 <= ${text}`), f, 0)({ l: 1.3, p: 0.7 }) - expected) < 1e-12;
    }),
    { seed: 1, numRuns: 150 },
  );
});

test("where cases overlap, the slack is the least", () => {
  const cases = [{ holds: "l >= gamma" }, { when: "l <= 1", holds: "p >= gamma" }];
  const slack = slackOf(stating("", { cases }), f, 0);
  assert.deepEqual([slack({ l: 0.5, p: 0.25 }), slack({ l: 0.25, p: 0.5 }), slack({ l: 2, p: 0 })], [0.25, 0.25, 2]);
  assert.throws(() => slack({ l: 1, p: 2 }), /l = 1, p = 2 is outside the domain/);
  assert.throws(() => slack({ l: 1 }), /p must be a finite number/);
});

test("a bad formula is refused, with the cause and the place", () => {
  const faults = {
    "f(l) * f(p) >= gamma": /^inequality "test": cases\[0\].holds: not linear/,
    "gamma * f(l) >= 1": /not linear/,
    "1 / f(l) >= gamma": /not linear/,
    "exp(f(l)) >= gamma": /not linear: the argument of exp/,
    "min(f(l), p) >= gamma": /not linear: an argument of min/,
    "f(l * p) >= gamma": /not supported: the argument of f/,
    "f(l) / l >= gamma": /not supported: a divisor/,
    "f(l) / (p - p) >= gamma": /division by zero/,
    "f(x) >= gamma": /unknown name x: here there are l, p/,
    "constructor >= gamma": /unknown name constructor/,
    "log(l) >= gamma": /unknown function log/,
    "f(l, p) >= gamma": /f is written f\(x\)/,
    "integral(f(l), l, 0, 1) >= gamma": /name l is already in use/,
    "integral(f(t), t, 0, t) >= gamma": /unknown name t/,
    "l ^ 2 >= gamma": /x \*\* 2/,
    "-l ** 2 >= gamma": /ambiguous/,
    "e ** l >= gamma": /exp\(x\)/,
    "2 (1 - p) >= gamma": /\* (is )?missing/,
    "(1 - p)(1 - l) >= gamma": /\* is missing/,
    "gamma p <= 1": /\* missing/,
    "1 − p >= gamma": /unexpected character "−"/,
    "f(l >= gamma": /character \d+/,
    "f(l) - gamma": /expected a comparison/,
    "f(l) > gamma": /with >= or <=/,
    "0 <= f(l) <= gamma": /not chained/,
    "process.exit(1) >= 0": /unknown function/,
    "f(l - p) >= gamma": /at l = .* it needs f below 0/,
    "((l + p + 1) ** 9) ** 9 >= gamma": /too large/,
    "(((7 ** 9) ** 9) ** 9) ** 9 >= gamma": /too large/,
    "integral(exp(-t) * f(t), t, l, Infinity) >= gamma": /not supported: Infinity may only end/,
    "f(l) => gamma": /lone =/,
    "1e999 >= gamma": /moderate size/,
  };
  for (const [holds, message] of Object.entries(faults)) refuses(stating(holds), message);
});

test("a bad statement is refused, with the cause and the place", () => {
  const holds = "f(l) >= gamma";
  const when = (...conditions) => ({ cases: conditions.map((condition) => ({ when: condition, holds })) });
  const doubling = Object.fromEntries(
    Array.from({ length: 32 }, (_, i) => [`d${i}`, i ? `d${i - 1} + d${i - 1}` : "l"]),
  );
  const faults: [object, RegExp][] = [
    [when("p < l", "p > l"), /no case covers l = ([\d.]+), p = \1$/],
    [when("l <= 1000"), /no case covers l = 1000\.5/],
    [when("p <= 1", "p > 1"), /cases\[1\].when: no point/],
    [when("p * l <= 1"), /cases\[0\].when: not supported/],
    [{ f: { end: 1 } }, /beyond f.end: give f a tail/],
    [{ f: { end: 1, monotonic: "increasing" } }, /inequality.f has no field "monotonic"/],
    [{ f: { end: 1, monotone: true } }, /inequality.f.monotone must be "increasing" or/],
    [{ f: { end: 1, range: [Infinity, 1] } }, /f.range: not supported: Infinity/],
    [{ f: { end: 0 } }, /f.end must be above 0/],
    [{ f: { end: 1, tail: "1 - l" } }, /f.tail: unknown name l/],
    [{ f: { end: 1, pinned: [[2, 1]] } }, /f.pinned/],
    [{ f: undefined }, /inequality.f is missing/],
    [{ parameters: { l: [1, 0] } }, /domain is empty/],
    [{ parameters: { l: [-Infinity, 0] } }, /parameters.l: the lower end must be finite/],
    [{ parameters: { l: [0, NaN] } }, /parameters.l/],
    [{ parameters: { e: [0, 1] } }, /"e" is reserved/],
    [{ name: "two\nlines" }, /inequality.name/],
    [{ definitions: { a: "b", b: "a" }, cases: [{ holds: "b >= gamma" }] }, /in b: in a: unknown name b/],
    [{ definitions: { a: "t" }, cases: [{ holds: "integral(a, t, 0, l) >= gamma" }] }, /in a: unknown name t/],
    [{ definitions: doubling, cases: [{ holds: "d31 >= gamma" }] }, /too large/],
  ];
  for (const [change, message] of faults) refuses(stating(holds, change), message);
  assert.equal(floatForm(stating(holds, when("p < l", "p == l", "p > l"))).regions.length, 3);
});

test("a piecewise function keeps its last value, and a step function is left-continuous", () => {
  assert.deepEqual([0, 1, 5].map(piecewiseAt({ pieces: "linear", knots: [0, 2], values: [1, 2] })), [1, 1.5, 2]);
  assert.deepEqual([0, 1, 1.1, 5].map(piecewiseAt({ pieces: "step", knots: [0, 1, 2], values: [3, 4] })), [3, 3, 4, 4]);
  assert.throws(() => piecewiseAt({ pieces: "step", knots: [0, 1], values: [3, 4] }), /f.values.length/);
  assert.throws(() => piecewiseAt({ pieces: "linear", knots: [0, 0], values: [3, 4] }), /f.knots/);
});
