import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { makeInstance, playRounds, range, runBalance, threeRuns } from "../../../lib";

const [u, x] = [0, 1];
const seat = (vertex, level, struck = false) => ({ vertex, level, struck });

test("rounds give each arrival the seat that Balance gives it", () => {
  const sees = fc.array(fc.subarray(range(5), { minLength: 1 }), { minLength: 1, maxLength: 25, size: "max" });
  const seats = fc.array(fc.constantFrom(1, 2, 3, 5, Infinity), { minLength: 5, maxLength: 5 });
  const property = fc.property(sees, seats, (sees, seats) => {
    const instance = makeInstance({ offline: 5, arrivals: sees.map((sees) => ({ sees, p: 1 })) });
    const expected = runBalance(instance, seats).steps.map((step) =>
      step.partner === null ? null : seat(step.partner, step.load),
    );
    assert.deepEqual(playRounds({ sees, seats }), expected);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("the three runs of a case that is worked by hand", () => {
  const sees = [[x], ...range(7).map(() => [u, x])];
  const { own, phantom, pruned, real } = threeRuns({ sees, seats: [1, 6], u, S: [5, 6, 7] });
  assert.deepEqual(own, [1, 2, 4, 6]);
  assert.deepEqual(phantom.slice(4), [seat(u, 2), seat(x, 2), seat(u, 3), seat(x, 3)]);
  assert.deepEqual(pruned.slice(4), [seat(x, 3), seat(x, 4), seat(u, 3, true), seat(x, 5)]);
  assert.deepEqual(real.slice(4), [seat(x, 3), seat(x, 4), seat(x, 5), null]);
});

test("a malformed case is refused by name", () => {
  const good = { sees: [[u], [x]], seats: [1, 1], u, S: [0] };
  assert.throws(() => threeRuns({ ...good, S: [1] }), /S must list neighbours of u, each once, got arrival 1/);
  assert.throws(() => threeRuns({ ...good, S: [0, 0] }), /each once/);
  assert.throws(() => threeRuns({ ...good, sees: [[u], [2]] }), /each vertex must be an integer from 0 to 1, got 2/);
  assert.throws(() => threeRuns({ ...good, seats: [0, 1] }), /each number of seats/);
});
