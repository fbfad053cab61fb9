import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertAtMost,
  assertClose,
  assertConsistent,
  assertTrue,
  bisect,
  CheckError,
  estimate,
  integrate,
  linspace,
} from "../../lib";
import { drawExponential, drawInteger, drawPoisson, randomStream, repeat } from "../../lib/numerics/random";

test("a stream is fixed by its names, and by all of them", () => {
  assert.equal(randomStream(7, 1)(), randomStream("7", "1")());
  assert.equal(new Set([randomStream(1, 23)(), randomStream(12, 3)(), randomStream(123)()]).size, 3);
  assert.deepEqual(
    repeat(5, "s", (random) => random()).slice(0, 3),
    repeat(3, "s", (random) => random()),
  );
  assert.throws(() => randomStream(undefined), /seed must be/);
});

test("draws have the right moments, and neighbouring runs are uncorrelated", () => {
  const mean = (draw) => estimate(repeat(20_000, "moments", draw));
  assertConsistent(
    mean((random) => drawExponential(random) ** 2),
    2,
  );
  assertConsistent(
    mean((random) => drawPoisson(2.5, random) ** 2),
    2.5 + 2.5 ** 2,
  );
  assertConsistent(
    mean((random) => drawInteger(6, random)),
    2.5,
  );
  const firsts = repeat(20_000, 1, (random) => random() - 0.5);
  assertConsistent(estimate(firsts.slice(1).map((x, i) => x * firsts[i])), 0);
});

test("an estimate by hand", () => {
  assert.deepEqual(estimate([1, 3]), { mean: 2, standardError: 1, variance: 2, runs: 2 });
  assert.throws(() => estimate([1]), /samples/);
  assert.throws(() => estimate([1, NaN]), /samples/);
});

test("quadrature takes smooth, kinked, jumping and reversed integrals", () => {
  assertClose(integrate(Math.exp, 0, 3), Math.exp(3) - 1, 1e-11);
  assertClose(
    integrate((x) => Math.max(x - 0.3, 0), 0, 1),
    0.245,
    1e-12,
  );
  assertClose(
    integrate((x) => Number(x > 1 / 3), 0, 1),
    2 / 3,
    1e-12,
  );
  assertClose(integrate(Math.cos, 1, 0), -Math.sin(1), 1e-12);
  assert.throws(() => integrate((x) => 1 / x, 0, 1), /f\(0\) = Infinity/);
});

test("bisection returns the side that holds", () => {
  const root = bisect((x) => x * x <= 2, 0, 2);
  assert.ok(root * root <= 2 && Math.SQRT2 - root <= 1e-12);
  assert.throws(() => bisect(() => false, 0, 1), /true at low/);
});

test("a grid ends exactly where it should", () => {
  assert.deepEqual(linspace(0, 1, 5), [0, 0.25, 0.5, 0.75, 1]);
  assert.equal(linspace(0.1, 0.7, 4)[3], 0.7);
});

test("the checks can fail, on NaN too", () => {
  assert.throws(() => assertTrue(false, "so"), CheckError);
  assert.throws(() => assertClose(1, 1.1, 0.05), CheckError);
  assert.throws(() => assertClose(NaN, NaN, Infinity), CheckError);
  assert.throws(() => assertConsistent({ mean: 1, standardError: 0.1 }, 1.5), CheckError);
  assertConsistent({ mean: 1, standardError: 0.1 }, 1.5, 0.2);
});

test("a failed check gives both values, with enough digits to tell them apart and no more", () => {
  const fails = (check, message) => assert.throws(check, { name: "CheckError", message: `check failed: ${message}` });
  fails(() => assertClose(0.1 + 0.2, 1 / 3, 1 / 300, "thirds"), "thirds: 0.3 is not within 0.0033 of 0.333333");
  fails(() => assertClose(1 + 1e-9 / 3, 1, 1e-12, "near"), "near: 1.00000000033 is not within 1e-12 of 1");
  fails(() => assertAtMost(2 / 3, 0, "small"), "small: 0.666667 is above 0");
  fails(() => assertAtMost(NaN, 1, "small"), "small: NaN is above 1");
  assertAtMost(1, 1, "equal");
});
