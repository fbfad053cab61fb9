import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { offlineBounds, quickOpt } from "../../lib/lp/bounds";
import { optBracket } from "../../lib/lp/bracket";
import { configurationByColumns, configurationLp } from "../../lib/lp/configuration";
import { bestFlow } from "../../lib/lp/flow";
import { matchingLp, matchingOptimum, matchingProgram, QUICK } from "../../lib/lp/matching";
import { bestConfiguration } from "../../lib/lp/pricing";
import { roundIndependently } from "../../lib/post/02-lp-benchmarks";
import { stochasticOptimum } from "../../lib/lp/stochastic-optimum";
import { randomGraph, triangularGraph, zGraph } from "../../lib/model/families";
import { edgesOf, makeInstance } from "../../lib/model/instance";
import { range, sum } from "../../lib/numerics/arrays";
import { assertClose, assertConsistent } from "../../lib/numerics/checks";
import { repeat } from "../../lib/numerics/random";
import { estimate } from "../../lib/numerics/statistics";
import { solveLpByTableau } from "./by-tableau";
import { drawShape, SHAPES } from "./shapes";

const chance = fc.constantFrom(0.1, 0.25, 0.3, 1 / 3, 0.45, 0.5, 2 / 3, 0.8137, 1);
/** Small instances with one probability in all, one for each arrival, or one for each edge. */
const instances = fc
  .record({
    regime: fc.nat(2),
    p: chance,
    weights: fc.array(fc.constantFrom(0, 1, 1, 1.5, 4), { minLength: 4, maxLength: 4 }),
    rows: fc.array(fc.tuple(fc.subarray([0, 1, 2, 3]), fc.tuple(chance, chance, chance, chance), fc.nat(1)), {
      maxLength: 4,
    }),
  })
  .map(({ regime, p, weights, rows }) => {
    const arrivals = rows.map(([sees, own, more]) => ({
      sees,
      p: [p, own[0], sees.map((u) => own[u])][regime],
      count: 1 + more,
    }));
    return makeInstance({ offline: 4, weights, arrivals });
  });
const arrivalsOf = (instance) =>
  [...instance.counts].flatMap((count, v) => range(count).map(() => edgesOf(instance, v)));
const forAll = (check) => fc.assert(fc.asyncProperty(instances, check), { seed: 1, numRuns: 150 });

/** The configuration LP with every copy of every arrival apart, and every set listed. */
function everySet(instance) {
  const arrivals = arrivalsOf(instance);
  const rows = range(4 + arrivals.length).map(() => ({ terms: [], upper: 1 }));
  const variables = [];
  for (const u of range(4)) {
    const offers = arrivals.flatMap((edges, v) =>
      edges.filter((edge) => edge.offline === u).map((edge) => ({ v, ...edge })),
    );
    for (const mask of range(2 ** offers.length)) {
      const set = offers.filter((_, i) => (mask >> i) & 1);
      for (const row of [u, ...set.map(({ v }) => 4 + v)]) rows[row].terms.push([variables.length, 1]);
      variables.push({ objective: instance.weights[u] * Math.min(1, sum(set.map((edge) => edge.probability))) });
    }
  }
  return solveLpByTableau({ sense: "max", variables, rows }).value;
}

/** The best policy, by trying every choice after every history. */
function everyPolicy(weights, [edges, ...later], taken = []) {
  if (!edges) return 0;
  const failed = everyPolicy(weights, later as any, taken);
  const open = edges.filter((edge) => !taken.includes(edge.offline));
  const tried = ({ offline: u, probability: p }) =>
    p * (weights[u] + everyPolicy(weights, later as any, [...taken, u])) + (1 - p) * failed;
  return Math.max(failed, ...open.map(tried));
}

test("OPT, by whichever method applies, is the value of the matching LP", () =>
  forAll(async (instance) => {
    const { value } = solveLpByTableau(matchingProgram(instance));
    assertClose(await matchingLp(instance), value, 1e-7);
    const optimum = await matchingOptimum(instance);
    assertClose(optimum.value, value, 1e-7);
    assertClose(
      sum(optimum.x.map((x, e) => x * instance.probability[e] * instance.weights[instance.neighbour[e]])),
      value,
      1e-7,
    );
  }));

test("the bracket holds OPT, however early it is stopped", () =>
  forAll(async (instance) => {
    const { value } = solveLpByTableau(matchingProgram(instance));
    const holds = ({ lower, upper }) => assert.ok(lower <= value && value <= upper, `${lower}, ${value}, ${upper}`);
    holds(await optBracket(instance, 1, async (bracket) => (holds(bracket), false)));
  }));

test("the bracket is narrow on graphs of every shape, and holds the value that HiGHS finds", async () => {
  for (const [name, shape] of Object.entries(SHAPES)) {
    const instance = drawShape(shape, 4000);
    let passes = 1;
    const { lower, upper } = await optBracket(instance, 1, async () => ++passes > 150);
    const { value } = await matchingOptimum(instance);
    assert.ok(lower < value && value < upper && upper < 1.005 * lower, `${name}: ${lower}, ${value}, ${upper}`);
  }
});

test("a flow that is out of reach leaves a bracket too", async (t) => {
  const instance = randomGraph({ offline: 5000, degree: 3, p: 1, maxWeight: 3, seed: 1 });
  const { flowEdges } = QUICK;
  t.after(() => Object.assign(QUICK, { flowEdges }));
  Object.assign(QUICK, { flowEdges: 100 });
  const [{ value, bracket, reason }, opt] = [await quickOpt(instance), await matchingLp(instance)];
  assert.match(reason, /maximum flow/);
  assert.ok(value === null && bracket.lower < opt && opt < bracket.upper && bracket.upper < 1.005 * bracket.lower);
});

test("the configuration LP is that with every set listed, and lies within √p/2 of OPT", () =>
  forAll(async (instance) => {
    const [listed, opt] = [everySet(instance), await matchingLp(instance)];
    for (const { lower, upper } of [await configurationLp(instance), await configurationByColumns(instance)]) {
      assert.equal(lower, upper);
      assertClose(lower, listed, 1e-7);
    }
    assert.ok(listed <= opt + 1e-7 && listed >= (1 - Math.sqrt(Math.max(0, ...instance.probability)) / 2) * opt - 1e-7);
  }));

test("the stochastic optimum is that of the best policy, and at most OPT", () =>
  forAll(async (instance) => {
    assertClose(stochasticOptimum(instance), everyPolicy(instance.weights, arrivalsOf(instance) as any));
    assert.ok(stochasticOptimum(instance) <= (await matchingLp(instance)) + 1e-9);
  }));

test("the flow agrees with HiGHS where supply and demand are about equal, and keeps to its budget", async () => {
  for (const seed of range(24)) {
    const [p, count] = [
      [1, 1],
      [0.1, 9],
      [0.37, 3],
    ][seed % 3];
    const instance = randomGraph({
      offline: 150,
      degree: 2 + (seed % 4),
      p,
      count,
      maxWeight: seed < 12 ? 1 : 9,
      seed,
    });
    assertClose(bestFlow(instance, [{ load: 1, rate: 1 }], 1e6), (await matchingOptimum(instance)).value, 1e-7);
  }
  const hard = randomGraph({ offline: 5000, degree: 3, p: 1, seed: 1 });
  assert.throws(() => bestFlow(hard, [{ load: 1, rate: 1 }], 10), { name: "OutOfReachError" });
});

test("pricing finds the best set, and if it is stopped early its ceiling still holds", () => {
  const offer = fc.record({ p: chance, count: fc.integer({ min: 1, max: 4 }), rate: fc.integer({ min: 0, max: 22 }) });
  fc.assert(
    fc.property(fc.array(offer, { maxLength: 5 }), (drawn) => {
      const offers = drawn.map(({ p, count, rate }) => ({ p, count, price: (p * rate) / 10 }));
      const total = (taken, key) => sum(taken.map((copies, i) => copies * offers[i][key]));
      const profit = (taken) => 2 * Math.min(1, total(taken, "p")) - total(taken, "price");
      const sets = offers.reduce(
        (all, { count }) => all.flatMap((set) => range(count + 1).map((k) => [...set, k])),
        [[]],
      );
      const best = Math.max(...sets.map(profit));
      const { taken, ceiling } = bestConfiguration(2, offers, Infinity);
      assertClose(profit(taken), best);
      assertClose(ceiling, best);
      assert.ok(bestConfiguration(2, offers, 1).ceiling >= best - 1e-9);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("tiny probabilities in huge batches, and weights of any scale, lose no accuracy", async () => {
  const scaled = (size, weight) => {
    const arrivals = [
      { sees: [0, 1], p: [2 / size, 1 / size], count: size },
      { sees: [0], p: 0.25 / size, count: size },
    ];
    return makeInstance({ offline: 2, weights: [weight, weight], arrivals });
  };
  for (const weight of [1e-20, 1, 1e30]) {
    assertClose((await matchingLp(scaled(8e12, weight))) / weight, 1.625);
    const { lower, upper } = await optBracket(scaled(8e12, weight), 1);
    assert.ok(1.617 < lower / weight && lower / weight < 1.625 && 1.625 < upper / weight && upper / weight < 1.633);
    assertClose((await configurationLp(scaled(8e12, weight))).lower / weight, 1.625, 1e-8);
  }
});

test("large instances get the benchmarks within reach, and a reason for the others", async () => {
  const z = await offlineBounds(zGraph(1000, 342, 0.001));
  assert.deepEqual([z.matchingLp, z.configurationLp, z.stochasticOptimum], [1000, 1000, null]);
  assert.deepEqual(Object.keys(z.reasons), ["stochasticOptimum"]);
  assert.deepEqual(z.matchingLpBracket, { lower: 1000, upper: 1000 });
  assertClose(stochasticOptimum(zGraph(500, 0, 0.5)), 375);
  assert.throws(() => stochasticOptimum(triangularGraph(3, 1e-9)), /steps are over the limit/);

  const unequal = randomGraph({ offline: 4000, online: 12_000, degree: 9, minP: 0.01, p: 0.3, maxWeight: 9, seed: 1 });
  const quick = await quickOpt(unequal);
  assert.match(quick.reason, /108,000 edges are over the limit of 20,000/);
  const { reasons, matchingLpBracket, ...values } = await offlineBounds(unequal);
  assert.ok(Object.values(values).every((value) => value === null));
  assert.equal(Object.keys(reasons).length, 3);
  const ends = [quick.bracket.lower, matchingLpBracket.lower, matchingLpBracket.upper, quick.bracket.upper];
  assert.ok(
    ends.every((end, i) => i === 0 || ends[i - 1] < end),
    `the thorough bracket is the narrower: ${ends}`,
  );
});

test("column generation that runs out of work gives a bracket around the value", async () => {
  const instance = randomGraph({ offline: 6, online: 24, degree: 3, minP: 0.05, p: 0.4, seed: 1 });
  const { lower: value } = await configurationLp(instance);
  const { lower, upper } = await configurationByColumns(instance, 0);
  assert.ok(lower < value && value <= upper + 1e-9, `${value} in [${lower}, ${upper}]`);
  for (const end of [lower, upper]) assert.equal(end, Number(end.toPrecision(12)));
});

test("independent rounding has the mean that the binomial law gives, and checks its allocation", () => {
  const instance = makeInstance({ offline: 2, weights: [1, 3], arrivals: [{ sees: [0, 1], p: 2 / 3, count: 3 }] });
  const kept = (share) => 1 - (1 - share) ** 3 - share * (1 - share) ** 2;
  const values = repeat(4000, 1, (random) => roundIndependently(instance, [1.5, 0.75], random));
  assertConsistent(estimate(values), kept(0.5) + 3 * kept(0.25));
  for (const x of [[1], [2, 2], [-1, 1]]) assert.throws(() => roundIndependently(instance, x, () => 0), /x.* must/);
});

test("what rounding overdraws of a full vertex is not paid back as copies along a tiny edge", async () => {
  const arrivals = [
    { sees: [0], p: 0.3 },
    { sees: [0, 1], p: [0.3, 1], count: 4 },
    { sees: [0, 2, 3], p: [1e-20, 1, 0.01], count: 2 },
  ];
  assertClose(await matchingLp(makeInstance({ offline: 4, arrivals })), 3.01);
});
