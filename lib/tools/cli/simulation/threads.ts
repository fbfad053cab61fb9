import path from "node:path";
import { Worker } from "node:worker_threads";
import type { Graph } from "../../../algorithms/online";
import type { RunOptions } from "../../../algorithms/simulate";
import { InputError } from "../../../numerics/errors";
import type { Progress } from "../output";

/** What to compute: some algorithms, each a built-in's name or a module's path, on a range of runs or exactly. */
export interface Job {
  readonly graph: Graph;
  readonly algorithms: readonly string[];
  readonly range: Required<RunOptions> | "exact";
}

/** A job in shared memory. Each reward has its own place, so it does not matter which thread plays which run. */
export interface Assignment extends Job {
  /** Its one entry counts the runs that threads have taken. */
  readonly taken: Int32Array;
  /** For each algorithm, the reward of each run, or NaN until it is played. An exact value counts as one run. */
  readonly rewards: readonly Float64Array[];
}

function shared<T>(Type: { new (buffer: SharedArrayBuffer): T; BYTES_PER_ELEMENT: number }, length: number): T {
  return new Type(new SharedArrayBuffer(length * Type.BYTES_PER_ELEMENT));
}

function share<T extends Float64Array | Uint32Array>(array: T): T {
  const copy = array instanceof Float64Array ? shared(Float64Array, array.length) : shared(Uint32Array, array.length);
  copy.set(array);
  return copy as T;
}

function assign({ graph, algorithms, range }: Job, runs: number): Assignment {
  return {
    graph: {
      weights: share(graph.weights),
      counts: share(graph.counts),
      start: share(graph.start),
      neighbour: share(graph.neighbour),
      probability: share(graph.probability),
    },
    algorithms,
    range,
    taken: shared(Int32Array, 1),
    rewards: algorithms.map(() => shared(Float64Array, runs).fill(NaN)),
  };
}

/** Settles when the worker has done its part. What a user's algorithm prints goes to stderr, clear of the result. */
function finished(worker: Worker): Promise<void> {
  worker.stdout.on("data", (text) => process.stderr.write(text));
  return new Promise((resolve, reject) => {
    let refusal: string | null = "an algorithm ended its thread before the runs were finished";
    worker.on("message", (message) => (refusal = message));
    worker.on("error", reject);
    worker.on("exit", () => (refusal === null ? resolve() : reject(new InputError(refusal))));
  });
}

/**
 * The rewards of each algorithm, run by run. Even one thread is a worker, which leaves this one free to draw progress
 * and to hear Ctrl-C. That stops the workers at once, and the rewards then end before the first unfinished run.
 */
export async function runJob(
  job: Job,
  threads: number,
  progress: Progress,
): Promise<{ rewards: Float64Array[]; interrupted: boolean }> {
  const runs = job.range === "exact" ? 1 : job.range.runs;
  const assignment = assign(job, runs);
  const workers = Array.from(
    { length: Math.min(threads, runs) },
    () => new Worker(path.join(__dirname, "worker.js"), { workerData: assignment, stdout: true }),
  );
  let interrupt = (): void => undefined;
  const interruption = new Promise<void>((resolve) => (interrupt = resolve));
  process.on("SIGINT", interrupt);
  const timer = setInterval(() => {
    const begun = Math.min(assignment.taken[0], runs);
    progress(begun, runs, job.range === "exact" ? "computing the exact value" : `run ${begun} of ${runs}`);
  }, 100);
  try {
    await Promise.race([Promise.all(workers.map(finished)), interruption]);
  } finally {
    clearInterval(timer);
    await Promise.all(workers.map((worker) => worker.terminate()));
    process.off("SIGINT", interrupt);
  }
  const unfinished = assignment.rewards[assignment.rewards.length - 1].findIndex(Number.isNaN);
  const rewards = assignment.rewards.map((all) => all.subarray(0, unfinished < 0 ? runs : unfinished));
  return { rewards, interrupted: unfinished >= 0 };
}
