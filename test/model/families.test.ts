import assert from "node:assert/strict";
import { test } from "node:test";
import { randomGraph, triangularGraph, unitBatch, zGraph } from "../../lib/model/families";
import { edgesOf, makeInstance } from "../../lib/model/instance";
import { range } from "../../lib/numerics/arrays";
import { assertConsistent } from "../../lib/numerics/checks";
import { estimate } from "../../lib/numerics/statistics";

const batches = (...sets) => makeInstance({ offline: 3, arrivals: sets.map((sees) => ({ sees, p: 0.25, count: 4 })) });

test("the Z-graph and the triangular graph are as defined", () => {
  assert.deepEqual(zGraph(3, 0, 0.25), batches([0], [1], [2]));
  assert.deepEqual(zGraph(3, 1, 0.25), batches([0, 1, 2], [1], [2]));
  assert.deepEqual(triangularGraph(3, 0.25), batches([0, 1, 2], [1, 2], [2]));
});

test("a batch has the fewest arrivals that bring one unit of load", () => {
  for (let m = 1; m < 1000; m++) assert.equal(unitBatch(1 / m), m);
  assert.deepEqual([0.3, 0.9, 0.003].map(unitBatch), [4, 2, 334]);
});

test("a random graph has uniform neighbourhoods, and the same edges in all regimes", () => {
  const spec = { offline: 4, online: 6000, degree: 2, p: 0.5, seed: 1 };
  const plain = randomGraph(spec);
  const sets = range(6000).map((v) => edgesOf(plain, v).reduce((key, edge) => key + edge.offline, ""));
  assert.deepEqual([...new Set(sets)].sort(), ["01", "02", "03", "12", "13", "23"]);
  for (const set of new Set(sets)) assertConsistent(estimate(sets.map((other) => Number(other === set))), 1 / 6);
  assertConsistent(estimate(sets.slice(1).map((set, v) => Number(set === sets[v]))), 1 / 6);

  const varied = randomGraph({ ...spec, minP: 0.1, maxWeight: 3, count: 2 });
  assert.deepEqual(varied.neighbour, plain.neighbour);
  assertConsistent(estimate(varied.probability), 0.3);
  assert.ok(varied.probability.every((p) => p >= 0.1 && p <= 0.5) && varied.counts.every((count) => count === 2));
  assert.ok(varied.weights.every((weight) => weight > 1 && weight < 3));
  assert.notDeepEqual(randomGraph({ ...spec, seed: 2 }).neighbour, plain.neighbour);
});

test("a Z-graph takes weights and unequal probabilities, and keeps its edges and batches", () => {
  const variation = { minP: 0.05, maxWeight: 3, seed: 1 };
  const [plain, varied] = [zGraph(200, 70, 0.25), zGraph(200, 70, 0.25, variation)];
  assert.deepEqual({ ...varied, weights: plain.weights, probability: plain.probability }, plain);
  assertConsistent(estimate(varied.probability), 0.15);
  assertConsistent(estimate(varied.weights), 2);
  assert.ok(varied.probability.every((p) => p >= 0.05 && p <= 0.25));
  assert.deepEqual(zGraph(200, 70, 0.25, { maxWeight: 3, seed: 1 }), { ...plain, weights: varied.weights });
  assert.notDeepEqual(zGraph(200, 70, 0.25, { ...variation, seed: 2 }).weights, varied.weights);
  assert.deepEqual(triangularGraph(5, 0.25, variation), zGraph(5, 5, 0.25, variation));
  assert.throws(() => triangularGraph(5, 0.01, variation), /minP must be/);
});

test("bad arguments are named, and absurd sizes refused", () => {
  assert.throws(() => zGraph(3, 4, 0.5), /k must be/);
  assert.throws(() => zGraph(3, 1, NaN), /p must be/);
  assert.throws(() => triangularGraph(1e6, 0.5), /500,000,500,000 edges are over the limit/);
  const spec = { offline: 4, degree: 2, p: 0.5, seed: 1 };
  for (const [name, value] of Object.entries({ degree: 5, online: 0, p: 2, minP: 0.6, maxWeight: 0, count: 1.5 })) {
    assert.throws(() => randomGraph({ ...spec, [name]: value }), new RegExp(`: ${name} must be`));
  }
  assert.throws(() => randomGraph({ ...spec, offline: 1e12 }), /over the limit/);
});
