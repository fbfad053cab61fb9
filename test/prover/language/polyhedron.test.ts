import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { affine } from "../../../lib/prover/language/affine";
import { clip, orthant } from "../../../lib/prover/language/polyhedron";
import * as Q from "../../../lib/numerics/rational";

const cofactor = (m: number[][], j: number) => (-1) ** j * determinant(m.map((row) => row.filter((_, k) => k !== j)));
const determinant = ([top, ...rest]: number[][]): number =>
  top?.reduce((sum, x, j) => sum + x * cofactor(rest, j), 0) ?? 1;
const dot = (a: number[], b: number[]) => a.reduce((sum, x, i) => sum + x * b[i], 0);
const direction = (y: number[]) => y.map((x) => x / Math.max(...y.map(Math.abs))).join();

/** The extreme rays of the cone {y: row·y ≥ 0} in four dimensions, from every three rows by Cramer's rule. */
function extremeRays(rows: number[][]) {
  const triples = rows.flatMap((a, i) => rows.slice(0, i).flatMap((b, j) => rows.slice(0, j).map((c) => [a, b, c])));
  return triples
    .map((m) => [0, 1, 2, 3].map((j) => cofactor(m, j)))
    .flatMap((y) => [y, y.map((x) => -x)])
    .filter((y) => y.some(Boolean) && rows.every((row) => dot(row, y) >= 0));
}

test("clipping gives the vertices and rays that brute force finds, degenerate or not", () => {
  const row = fc.array(fc.integer({ min: -2, max: 2 }), { minLength: 4, maxLength: 4 });
  const walls = [0, 1, 2, 3].map((i) => [0, 1, 2, 3].map((j) => Number(i === j)));
  fc.assert(
    fc.property(fc.array(fc.tuple(row, fc.boolean()), { maxLength: 6 }), (cuts) => {
      const clipped = cuts
        .map(([c, strict]) => ({ affine: affine(c.map((x) => Q.of(x))), strict }))
        .reduce(clip, orthant([Q.ZERO, Q.ZERO, Q.ZERO]));
      const rays = extremeRays([...walls, ...cuts.map(([c]) => c)]);
      const empty =
        !rays.some((y) => y[0] > 0) || cuts.some(([c, strict]) => strict && rays.every((y) => dot(c, y) === 0));
      const expected = empty ? [] : [...new Set(rays.map(direction))];
      assert.deepEqual(clipped.map(({ at }) => direction(at.map(Number))).sort(), expected.sort());
    }),
    { seed: 1, numRuns: 500 },
  );
});
