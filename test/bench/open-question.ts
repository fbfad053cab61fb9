// The long version of notebook 5's open question. Run it with `npx ts-node test/bench/open-question.ts`.
// It prints the tables of docs/open-question.md, and the same ones on every run. Whatever a noisy search selects is
// measured again on a seed that the search never saw.
import { anneal } from "../../lib/search/anneal";
import {
  averagedDuals,
  averagedDualsCeiling,
  blockAtomBySweep,
  drawInteger,
  exactReward,
  layeredInstance,
  makeInstance,
  matchingLp,
  piecewiseAt,
  randomStream,
  range,
  searchLayered,
  searchStaircase,
  simulate,
} from "../../lib/index";

const { gamma, f: knots } = blockAtomBySweep(4000);
const f = piecewiseAt(knots);

const least = (items, cost) => items.map((item) => [cost(item), item]).reduce((a, b) => (b[0] < a[0] ? b : a))[1];
const interval = ({ mean, standardError }, digits, scale = 1) =>
  `${(mean * scale).toFixed(digits)} ± ${(standardError * scale).toFixed(digits)}`;
const millionths = (value) => (1e6 * (value - gamma)).toFixed(2);

function print(title, rows) {
  const columns = Object.keys(rows[0]);
  const lines = [columns, columns.map(() => "---"), ...rows.map(Object.values)];
  console.log(`\n${title}\n\n${lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n")}`);
}

function drainedPools() {
  const levels = [0.1, 0.3, 0.6, 1, 2, 3, 4, 5];
  const shapes = levels.flatMap((level) =>
    [0.5, 1, 1.5].flatMap((ratio) =>
      [0, 0.3, 0.6].map((block) => ({ level, lead: ratio * level, block, exposed: 1 - block })),
    ),
  );
  const rows = [1, 3, 10, 30, 100].map((pool) => {
    const scan = shapes.map((shape) => ({ ...shape, pool, ...averagedDuals({ ...shape, pool }, f, 2000, "scan") }));
    const confirmed = (key, digits) => {
      const family = least(scan, (point) => point[key].mean);
      const again = averagedDuals(family, f, 100_000, `confirm ${pool} ${key}`)[key];
      return `${interval(again, digits)} at (${[family.level, family.lead, family.block].map((x) => +x.toFixed(2)).join(", ")})`;
    };
    return { pool, "least excess": confirmed("excess", 4), "least E[α + Σβ]": confirmed("total", 5) };
  });
  print(`Drained pools: ${shapes.length} choices of (level, lead, block) for each size`, rows);
}

function slivers() {
  const familyOf = (pool, [lead, block, exposed, gap]) => ({ pool, level: lead + block - gap, lead, block, exposed });
  const rows = [8, 16, 32].map((pool) => {
    const landscape = {
      start: [0.25, 0.36, 0.005, 0.001],
      cost: (shape) => averagedDualsCeiling(familyOf(pool, shape), f),
      neighbour: (shape, random) => shape.map((x, i) => x * (1 + (i < 2 ? 0.02 : 0.3) * (2 * random() - 1) ** 3)),
      temperature: 1e-7,
    };
    const shape = anneal(landscape, 600, randomStream("sliver", pool)).map((x) => +x.toPrecision(3));
    const { total } = averagedDuals(familyOf(pool, shape), f, 150_000, `confirm sliver ${pool}`);
    return {
      pool,
      "lead, block, exposed, gap": shape.join(", "),
      "upper bound": millionths(landscape.cost(shape)),
      simulated: interval({ ...total, mean: total.mean - gamma }, 2, 1e6),
    };
  });
  print("Slivers: E[α + Σβ] − Γ, in millionths", rows);
}

function confirmation({ design, ratio }, n, p, runs) {
  const reward = simulate(layeredInstance(design, n, p), { runs, seed: `confirm ${design.shares.length} ${p}` });
  return { classes: design.shares.length, limit: ratio.toFixed(6), simulated: interval(reward, 5, 1 / n) };
}

function layeredDesigns() {
  const blind = [4, 8, 16].map((classes) => {
    const finds = range(2).map((seed) => searchLayered(classes, 150_000, seed));
    return {
      start: "private arrivals",
      ...confirmation(
        least(finds, (found) => found.ratio),
        10_000,
        0.001,
        1000,
      ),
    };
  });
  const refined = [20, 100].map((K) => {
    const found = searchLayered(searchStaircase(K, 400 * K, "search").design, 60_000, "refine");
    return { start: "a staircase", ...confirmation(found, 10_000, 0.001, 1000) };
  });
  print("Layered designs as p → 0, simulated at n = 10,000 and p = 0.001", [...blind, ...refined]);
}

function staircases() {
  const rows = [1, 2, 3, 4, 5, 10, 100].map((K) => ({
    p: `1/${K}`,
    ...confirmation(searchStaircase(K, 400 * K, "search"), 10_000, 1 / K, 1000),
  }));
  print("Staircases at a fixed p, simulated at n = 10,000", rows);
}

/** Graphs in which each of n vertices owns K arrivals. A step moves one arrival in the order, or toggles one edge. */
function smallGraphs(n, K) {
  const instanceOf = (arrivals) =>
    makeInstance({ offline: n, arrivals: arrivals.map(({ sees }) => ({ sees, p: 1 / K })) });
  const neighbour = (arrivals, random) => {
    const others = [...arrivals];
    const from = drawInteger(others.length, random);
    const [{ owner, sees }] = others.splice(from, 1);
    const toggled = random() < 0.7 ? drawInteger(n, random) : owner;
    const changed = range(n).filter((u) => u === owner || sees.includes(u) !== (u === toggled));
    others.splice(toggled === owner ? drawInteger(arrivals.length, random) : from, 0, { owner, sees: changed });
    return others;
  };
  const start = range(n * K).map((i) => ({ owner: i % n, sees: [i % n] }));
  const landscape = { start, cost: (arrivals) => exactReward(instanceOf(arrivals)) / n, neighbour, temperature: 0.01 };
  const finds = range(3).map((seed) => anneal(landscape, 2500, randomStream("small", seed)));
  return instanceOf(least(finds, landscape.cost));
}

async function smallInstances() {
  const rows = [];
  for (const K of [1, 2, 3, 4, 6]) {
    const instances = [2, 3, 4, 5].map((n) => smallGraphs(n, K));
    const instance = least(instances, (each) => exactReward(each) / each.weights.length);
    const opt = await matchingLp(instance);
    const reward = simulate(instance, { runs: 200_000, seed: `confirm small ${K}` });
    const exact = (exactReward(instance) / opt).toFixed(6);
    rows.push({ p: `1/${K}`, n: instance.weights.length, exact, simulated: interval(reward, 4, 1 / opt) });
  }
  print("Graphs with 2 to 5 offline vertices, against the matching LP", rows);
}

async function main() {
  console.log(`Γ = ${gamma.toFixed(8)}`);
  for (const part of [drainedPools, slivers, layeredDesigns, staircases, smallInstances]) {
    await part();
    console.error(`${Math.round(process.cpuUsage().user / 1e6)} s of CPU so far`);
  }
}

void main();
