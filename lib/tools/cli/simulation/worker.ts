// One thread of `simulate`. It takes the next unplayed runs until none are left.
import { parentPort, workerData } from "node:worker_threads";
import { methodsOf, type AlgorithmName } from "../../../algorithms/catalogue";
import type { OnlineAlgorithm } from "../../../algorithms/online";
import { playRuns } from "../../../algorithms/chance";
import { InputError } from "../../../numerics/errors";
import { describeFailure, isModulePath, loadModule } from "../../load-module";
import type { Assignment } from "./threads";

/** A built-in's name as it is, or the function in a user's module, whose errors then name the file. */
async function resolve(name: string): Promise<AlgorithmName | OnlineAlgorithm> {
  if (!isModulePath(name)) return name as AlgorithmName;
  const algorithm = await loadModule(name);
  if (typeof algorithm !== "function") throw new InputError(`${name}: it must export a function of one arrival`);
  return (arrival) => {
    try {
      return algorithm(arrival);
    } catch (error) {
      throw new InputError(describeFailure(name, error));
    }
  };
}

async function work({ graph, algorithms, range, taken, rewards }: Assignment): Promise<void> {
  const methods = [];
  for (const name of algorithms) methods.push(methodsOf(await resolve(name)));
  // A module that drew from it would give runs that no seed repeats, and a wrong exact value. Only this thread is bound.
  Math.random = () => {
    throw new InputError("Math.random follows no seed: use the arrival's random, or return a list to draw from");
  };
  if (range === "exact") return methods.forEach(({ exact }, a) => (rewards[a][0] = exact(graph)));
  const runners = methods.map(({ runner }) => runner(graph));
  const step = Math.max(...runners.map(({ width }) => width));
  for (let i = Atomics.add(taken, 0, step); i < range.runs; i = Atomics.add(taken, 0, step)) {
    runners.forEach((runner, a) => playRuns(runner, range.seed, range.firstRun + i, rewards[a].subarray(i, i + step)));
  }
}

// An error loses its class between threads, so a refusal travels as its message.
work(workerData)
  .then(
    () => null,
    (error: unknown) => (error instanceof InputError ? error.message : Promise.reject(error)),
  )
  .then((refusal) => {
    parentPort?.postMessage(refusal);
    // This flushes the thread's output, and ends it even if a user's module has left a timer running.
    process.exit();
  });
