import { drawBudgets, hazard, oneByOne, rewardOf, type Runner } from "../chance";
import { checkTries } from "../limits";
import type { Graph } from "../online";

/** The algorithm `random`. A batch lists its available neighbours once, and strikes off those that succeed. */
export function uniformRunner(graph: Graph): Runner {
  checkTries("random", graph);
  const { weights, counts, start, neighbour, probability } = graph;
  const hazards = probability.map(hazard);
  const budgets = new Float64Array(weights.length);
  const open = new Uint32Array(weights.length);
  return oneByOne((chance) => {
    const random = chance.coins();
    drawBudgets(budgets, chance);
    for (let v = 0; v < counts.length; v++) {
      let size = 0;
      for (let e = start[v]; e < start[v + 1]; e++) if (budgets[neighbour[e]] >= 0) open[size++] = e;
      for (let left = counts[v]; left > 0 && size > 0; left--) {
        const place = Math.floor(random() * size);
        if ((budgets[neighbour[open[place]]] -= hazards[open[place]]) < 0) open[place] = open[--size];
      }
    }
    return rewardOf(weights, budgets);
  });
}
