const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Runs `work` with a signal that Ctrl-C aborts. Once `work` has cleaned up, the process dies as it was told to. */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const abort = (name: NodeJS.Signals): void => controller.abort(name);
  for (const name of SIGNALS) process.once(name, abort);
  try {
    return await work(controller.signal);
  } finally {
    for (const name of SIGNALS) process.off(name, abort);
    if (controller.signal.aborted) process.kill(process.pid, controller.signal.reason);
  }
}

/** Runs tasks side by side. The first failure aborts the others, and is thrown once they have all ended. */
export async function together<T extends readonly unknown[]>(
  outer: AbortSignal,
  tasks: { readonly [K in keyof T]: (signal: AbortSignal) => Promise<T[K]> },
): Promise<T> {
  const failure = new AbortController();
  const signal = AbortSignal.any([outer, failure.signal]);
  const results = await Promise.all(tasks.map((task) => task(signal).catch((error: unknown) => failure.abort(error))));
  signal.throwIfAborted();
  return results as unknown as T;
}
