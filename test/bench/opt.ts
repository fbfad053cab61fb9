import assert from "node:assert/strict";
import { simulate } from "../../dist";
import { quickOpt } from "../../dist/lp/bounds";
import { drawShape, SHAPES } from "../lp/shapes";
import type { Row } from "./row";

async function cpuTimed(work) {
  const began = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(began);
  return { result, seconds: (user + system) / 1e6 };
}

/** What `simulate` spends on OPT at a million edges, against its 1000 runs of Balance. Of those, 50 are timed. */
export async function optRows(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const name of ["sparse", "ratings", "over-loaded", "wide probabilities", "batches"]) {
    const instance = drawShape(SHAPES[name], 1e6);
    const opt = await cpuTimed(() => quickOpt(instance));
    const { lower, upper } = opt.result.bracket;
    // The difference leaves out what is prepared once.
    const few = await cpuTimed(() => simulate(instance, { runs: 5 }));
    const more = await cpuTimed(() => simulate(instance, { runs: 55 }));
    assert.ok(upper <= 1.005 * lower && more.result.mean < upper, `${name}: from ${lower} to ${upper}`);
    rows.push({
      work: `OPT with unequal probabilities, a million edges: ${name}`,
      baseline: "1000 runs of Balance",
      ours: opt.seconds,
      theirs: 20 * (more.seconds - few.seconds),
      target: { within: 1 },
      note: `CPU time, the runs scaled from 50; the bracket is ${(100 * (upper / lower - 1)).toFixed(2)}% wide`,
    });
  }
  return rows;
}
