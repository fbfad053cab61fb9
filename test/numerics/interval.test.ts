import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import * as I from "../../lib/numerics/interval";

/** A finite double, exactly, as a whole number of the smallest double 2^−1074. */
function units(x: number): bigint {
  const bits = new BigUint64Array(new Float64Array([Math.abs(x)]).buffer)[0];
  const [exponent, fraction] = [bits >> 52n, bits % 2n ** 52n];
  return (x < 0 ? -1n : 1n) * (exponent === 0n ? fraction : (fraction + 2n ** 52n) << (exponent - 1n));
}
const ONE = units(1);

/** Whether the interval contains n/d, for d > 0, decided exactly. */
const contains = ({ lo, hi }: I.Interval, n: bigint, d: bigint) =>
  (lo === -Infinity || (lo < Infinity && units(lo) * d <= n * ONE)) &&
  (hi === Infinity || (hi > -Infinity && n * ONE <= units(hi) * d));

const double = fc.oneof(
  fc.double({ noNaN: true, noDefaultInfinity: true }),
  fc.integer().map((n) => n / 1e8),
);
const interval = fc.tuple(double, double).map(([x, y]) => I.hull(I.point(x), I.point(y)));
const options = { seed: 1, numRuns: 3000 };

test("sums and products contain the exact result, through overflow and underflow", () => {
  fc.assert(
    fc.property(interval, interval, (a, b) =>
      [a.lo, a.hi].every((x) =>
        [b.lo, b.hi].every(
          (y) =>
            contains(I.add(a, b), units(x) + units(y), ONE) &&
            contains(I.multiply(a, b), units(x) * units(y), ONE * ONE),
        ),
      ),
    ),
    options,
  );
});

test("a product of several factors is the repeated product", () => {
  fc.assert(
    fc.property(interval, interval, interval, (a, b, c) =>
      assert.deepEqual(I.product(a, [b, c], [2, 1, 2]), [c, b, c].reduce(I.multiply, a)),
    ),
    options,
  );
});

test("a rational is enclosed, whatever its size", () => {
  const size = fc
    .tuple(fc.bigInt(1n, 2n ** 70n), fc.constantFrom(0n, 0n, 500n, 960n, 1100n))
    .map(([n, shift]) => n << shift);
  fc.assert(
    fc.property(size, size, fc.constantFrom(-1n, 0n, 1n), (n, d, sign) =>
      contains(I.fromRational({ n: sign * n, d }), sign * n, d),
    ),
    options,
  );
});

test("exp encloses its Taylor series, summed in 300-bit fixed point, and tightly", () => {
  fc.assert(
    fc.property(fc.integer({ min: -40 * 2 ** 20, max: 40 * 2 ** 20 }), (n) => {
      let sum = 0n;
      for (let [term, k] = [2n ** 300n, 1n]; term !== 0n; term = (term * BigInt(n)) / (k++ << 20n)) sum += term;
      const enclosure = I.exp(I.point(n / 2 ** 20));
      return contains(enclosure, sum, 2n ** 300n) && enclosure.hi / enclosure.lo - 1 < 1e-12;
    }),
    { ...options, numRuns: 1000 },
  );
});

test("zero, signs and infinite ends are kept", () => {
  const positive = { lo: 0, hi: Infinity };
  assert.ok(I.multiply(positive, I.point(0)).hi === 0);
  assert.ok(I.multiply(I.point(1e-200), I.point(1e-200)).lo === 0);
  assert.deepEqual(I.exp({ lo: -Infinity, hi: 0 }), { lo: 0, hi: 1 });
  assert.deepEqual(I.exp(positive), { lo: 1, hi: Infinity });
  assert.deepEqual(I.exp(I.point(1e6)), { lo: Number.MAX_VALUE, hi: Infinity });
  assert.ok(I.exp(I.point(-1e6)).hi > 0);
});
