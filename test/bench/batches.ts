import assert from "node:assert/strict";
import { createRequire } from "node:module";
import path from "node:path";
import { range, simulateRewards, triangularGraph } from "../../dist";
import { baseline, FIRST_RELEASE } from "./baseline";
import type { Row } from "./row";

const REGIMES = {
  weights: () => ({ maxWeight: 2 }),
  "unequal probabilities": (p) => ({ minP: p / 2 }),
  "weights and unequal probabilities": (p) => ({ maxWeight: 2, minP: p / 2 }),
};

/** The rewards, and the CPU seconds per run, the preparation of the fast path included. */
function played(simulator, instance, runs) {
  const began = process.cpuUsage();
  const rewards = simulator(instance, { runs });
  const { user, system } = process.cpuUsage(began);
  return { rewards, seconds: (user + system) / 1e6 / runs };
}

/** Balance on the triangular graph, in the three regimes that have no common water line. */
export function batchRows(): Row[] {
  const released = createRequire(__filename)(path.join(baseline().folder, "dist")).simulateRewards;
  // V8 compiles the first simulation of a process for its own arrays, which would favour whichever case came first.
  for (const simulator of [simulateRewards, released])
    played(simulator, triangularGraph(300, 1e-3, { maxWeight: 2, seed: 1 }), 10);
  return Object.entries(REGIMES).flatMap(([regime, vary]) => {
    const [coarse, fine] = [1e-3, 1e-5].map((p) => triangularGraph(300, p, { ...vary(p), seed: "bench" }));
    const turns = range(3).map(() => [
      played(simulateRewards, coarse, 300),
      played(simulateRewards, fine, 300),
      played(released, coarse, 100),
    ]);
    assert.deepEqual(turns[0][0].rewards.slice(0, 100), turns[0][2].rewards);
    const [ours, oursFine, theirs] = range(3).map((side) => Math.min(...turns.map((turn) => turn[side].seconds)));
    const work = (p) => `Balance with ${regime}, triangular, n = 300, p = ${p}`;
    const note = "CPU time a run";
    return [
      { work: work("0.001"), baseline: FIRST_RELEASE, ours, theirs, target: { faster: 3 }, note: `${note}, same runs` },
      { work: work("1e-5"), baseline: "p = 0.001", ours: oursFine, theirs: ours, target: { within: 2 }, note },
    ];
  });
}
