import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { hazard } from "../../lib/algorithms/chance";
import { balanceRule } from "../../lib/algorithms/definitions";
import { discount, loadAtDiscount } from "../../lib/algorithms/discount";
import { makeLeap, sureTries } from "../../lib/algorithms/fast/leap";
import { loadAfter } from "../../lib/algorithms/fast/scored";
import { simulateRewards } from "../../lib/algorithms/simulate";
import { makeInstance } from "../../lib/model/instance";
import { linspace, range, sum } from "../../lib/numerics/arrays";
import { assertClose } from "../../lib/numerics/checks";

test("a load after many tries has the bits that adding them one by one gives", () => {
  // An odd multiple of a small power of 2 lies halfway between two doubles in some binade.
  const halfway = fc.tuple(fc.nat(2 ** 30), fc.integer({ min: 42, max: 58 })).map(([k, e]) => (2 * k + 1) / 2 ** e);
  const p = fc.oneof(halfway, fc.constantFrom(1, 0.1, 0.25, 1e-3, 1e-5, 1e-9, 1e-17));
  const belowPower = fc.tuple(fc.integer({ min: -6, max: 5 }), fc.nat(2 ** 30)).map(([e, k]) => 2 ** e - k * 1e-13);
  const load = fc.oneof(belowPower, fc.constantFrom(0, 0.3, 1));
  const same = fc.property(load, p, fc.nat(5000), (load, p, times) => {
    let added = load;
    for (let i = 0; i < times; i++) added += p;
    assert.equal(loadAfter(load, p, times), added);
  });
  fc.assert(same, { seed: 1, numRuns: 3000 });
});

test("the load is found from its discount, even one that has been rounded a few times", () => {
  for (const load of [...linspace(0, 1, 4097), ...linspace(0, 1, 20011), ...linspace(0.999, 1, 1001)]) {
    for (const rounding of [1 - 2 ** -50, 1, 1 + 2 ** -50])
      assertClose(loadAtDiscount(discount(load) * rounding), load, 1e-11);
  }
  assert.deepEqual([0.9, 0.1].map(loadAtDiscount), [0, 1]);
});

/** The tries that a leap is sure of, in one batch that finds each vertex at a load and some tries from success. */
function leapTries(vertices, count, share) {
  const column = (key) => Float64Array.from(vertices, (u) => u[key]);
  const graph = makeInstance({
    offline: vertices.length,
    weights: [...column("weight")],
    arrivals: [{ sees: range(vertices.length), p: [...column("probability")], count }],
  });
  const hazards = graph.probability.map(hazard);
  const leap = makeLeap(graph, {
    hazards,
    loads: column("load"),
    budgets: column("needs").map((needs, u) => (needs - 0.5) * hazards[u]),
    priority: Float64Array.from(vertices, (u: any) => (u.needs > 0 ? u.weight * discount(u.load) : -Infinity)),
  });
  leap.share = share;
  leap.search(0);
  const listed = leap.edges.subarray(0, leap.size);
  return vertices.map(({ probability }, u) => (listed.includes(u) ? sureTries(leap.least[u], probability) : 0));
}

function plainTries(vertices, count) {
  const state = vertices.map((u) => ({ ...u, tries: 0 }));
  for (let i = 0; i < count; i++) {
    const u: any = balanceRule({ available: state.filter((u) => u.tries < u.needs) } as any);
    if (u) Object.assign(u, { tries: u.tries + 1, load: u.load + u.probability });
  }
  return state.map((u) => u.tries);
}

test("a leap makes no try that Balance does not, and leaves the heap only a few", () => {
  const vertices = fc.tuple(fc.constantFrom(0.02, 1e-3, 1e-5, 1e-9), fc.constantFrom(0, 0.5, 1, 3)).chain(([p, load]) =>
    fc.array(
      fc.record({
        weight: fc.constantFrom(0, 1, 1, 1, 1 + 2 ** -52, 1 + p, 1 + 30 * p, 2),
        probability: fc.constantFrom(p, p, p, 2 * p),
        load: fc.constantFrom(0, 0, 1e-15, p, -p, 7.5 * p, -40 * p).map((offset) => Math.max(0, load + offset)),
        needs: fc.constantFrom(0, 1, 2, 17, 90, 1000),
      }),
      { minLength: 1, maxLength: 12, size: "max" },
    ),
  );
  const share = fc.constantFrom(1e-4, 0.1, 1);
  const sound = fc.property(vertices, fc.integer({ min: 20, max: 400 }), share, (vertices, count, share) => {
    const [sure, plain] = [leapTries(vertices, count, share), plainTries(vertices, count)];
    sure.forEach((tries, u) => assert.ok(tries <= plain[u]));
    assert.ok(sum(plain) - sum(sure) <= 4 + 2 * vertices.length);
  });
  fc.assert(sound, { seed: 1, numRuns: 1500 });
});

test("a leap allows for the rounding that millions of tries add to a load", () => {
  for (const probability of [1e-9, 1.3e-9]) {
    const vertices = [1, 2].map((k) => ({ weight: 1 / k, probability: k * probability, load: 33, needs: 1e7 }));
    const sure = leapTries(vertices, 3e6, 0.1);
    // The scores are flat and equal, so the lesser load gets each try.
    const [loads, plain] = [Float64Array.of(33, 33), [0, 0]];
    for (let i = 0; i < 3e6; i++) {
      const u = loads[1] < loads[0] ? 1 : 0;
      loads[u] += vertices[u].probability;
      plain[u]++;
    }
    sure.forEach((tries, u) => assert.ok(tries <= plain[u] && tries > plain[u] - 50));
  }
});

test("a leap over batches of 10^8 plays the runs of the water line, where an idle vertex alone has a weight", () => {
  const arrivals = range(12).map((j) => ({ sees: range(12).slice(j), p: 1e-8, count: 1e8 }));
  const [leaping, level] = [2, 1].map((idle) =>
    simulateRewards(makeInstance({ offline: 13, weights: [...Array(12).fill(1), idle], arrivals }), { runs: 300 }),
  );
  assert.deepEqual(leaping, level);
});
