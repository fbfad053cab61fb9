import assert from "node:assert/strict";
import { test } from "node:test";
import { huangZhangRatio, huangZhangSplit as f } from "../../../lib/post/03-dual-analysis/huang-zhang";
import { linspace } from "../../../lib/numerics/arrays";
import { integrate } from "../../../lib/numerics/calculus";
import { assertClose } from "../../../lib/numerics/checks";

test("the closed form gives the reference values", () => {
  assertClose(huangZhangRatio(), 0.5761015881656921, 1e-13);
  assertClose(1 - f(0), 0.5761015881656921, 1e-13);
  assertClose(f(0.25), 0.5137469572200394, 1e-13);
  assertClose(f(0.5), 0.5767009779993902, 1e-13);
  assertClose(f(0.75), 0.6167806628585459, 1e-13);
  assert.equal(f(7), 1 - Math.exp(-1));
});

test("between the tabulated loads, f makes the inequality tight at p = 1", () => {
  const gamma = huangZhangRatio();
  for (const load of linspace(0.001, 0.9999, 23)) {
    const alpha = integrate((x) => Math.exp(-x) * f(x), 0, load);
    assertClose(alpha + (2 - load - Math.exp(-load)) * (1 - f(load)), gamma, 1e-12);
  }
});

test("a load out of range is named", () => {
  for (const load of [-0.1, NaN]) assert.throws(() => f(load), /load must be/);
});
