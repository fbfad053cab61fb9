import assert from "node:assert/strict";
import { test } from "node:test";
import * as library from "../../../lib";
import { assertClose, balanceCertificate, balanceSplit, provedUpperEnd, range, sum } from "../../../lib";

test("the stored certificate is valid, and is of the built-in inequality", () => {
  const stored = library.parseCertificate(library.certificateText(balanceCertificate));
  const builtIn = library.parseCertificate(
    library.certificateText({ ...balanceCertificate, inequality: library.balanceInequality }),
  );
  assert.deepEqual(stored, builtIn);
  const { valid, gamma } = library.verifyCertificate(stored, { seconds: 600 });
  assert.ok(valid && gamma >= 0.580254);
  assertClose(balanceSplit(0), 1 - gamma, 1e-6);
  assertClose(balanceSplit(2), 1 - 1 / Math.E, 1e-15);
});

/** The classes with ℓ_j = j/steps and κ(j) = ⌊0.41 j⌋, each `factor` times as large as its condition asks. */
function design(J, steps, factor) {
  const classes = range(J).map((i) => ({ leaves: Math.floor((41 * (i + 1)) / 100), load: (i + 1) / steps, share: 0 }));
  for (let j = J; j >= 1; j--) {
    const pool = 1 + sum(classes.filter(({ leaves }) => leaves >= j).map(({ share }) => share));
    const b = (j - classes[j - 1].leaves) / steps;
    classes[j - 1].share = (factor * pool * Math.exp(-j / steps) * Math.expm1(1 / steps)) / (1 - b);
  }
  return classes;
}

test("6500 phases give the upper end 0.5803454", () => {
  assertClose(provedUpperEnd(design(6500, 10_000, 1 + 1e-8)), 0.5803454, 5e-8);
});

test("with no phase the bound is that of one block, from above", () => {
  const excess = provedUpperEnd([]) - (1 - 1 / Math.E);
  assert.ok(excess > 0 && excess < 1e-12);
});

test("classes that are too small, or out of order, prove nothing", () => {
  assert.throws(() => provedUpperEnd(design(65, 100, 1 - 1e-9)), { name: "CheckError", message: /^phase 65: / });
  const [first, second] = design(2, 10, 2);
  assert.throws(() => provedUpperEnd([first, { ...second, leaves: 2 }]), /classes\[1\]\.leaves/);
  assert.throws(() => provedUpperEnd([second, first]), /classes\[1\]\.load/);
});
