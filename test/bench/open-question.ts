// Searches for hard instances at a fixed p. Run it with `npx ts-node test/bench/open-question.ts`.
// It prints the tables of docs/open-question.md, and the same ones on every run.
import { anneal } from "../../lib/search/anneal";
import {
  drawInteger,
  exactReward,
  layeredInstance,
  makeInstance,
  matchingLp,
  randomStream,
  range,
  searchStaircase,
  simulate,
} from "../../lib/index";

const least = (items, cost) => items.map((item) => [cost(item), item]).reduce((a, b) => (b[0] < a[0] ? b : a))[1];
const interval = ({ mean, standardError }, digits, scale) =>
  `${(mean * scale).toFixed(digits)} ± ${(standardError * scale).toFixed(digits)}`;

function print(title, rows) {
  const columns = Object.keys(rows[0]);
  const lines = [columns, columns.map(() => "---"), ...rows.map(Object.values)];
  console.log(`\n${title}\n\n${lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n")}`);
}

function staircases(n) {
  const rows = [1, 2, 3, 4, 5, 10, 100].map((K) => {
    const { design, ratio } = searchStaircase(K, 400 * K, "search");
    const [classes, p] = [design.shares.length, 1 / K];
    const reward = simulate(layeredInstance(design, n, p), { runs: 1000, seed: `confirm ${classes} ${p}` });
    return { p: `1/${K}`, classes, limit: ratio.toFixed(6), simulated: interval(reward, 5, 1 / n) };
  });
  print(`Staircases, simulated at n = ${n}`, rows);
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

staircases(10_000);
void smallInstances();
