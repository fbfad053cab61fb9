import type { SingleBar } from "cli-progress";

/** Prints the one JSON value of a `--json` run. */
export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, null, 2));
}

/** Reports that `done` of `total` units of work are finished. */
export type Progress = (done: number, total: number, label?: string) => void;

/**
 * Runs `work` under a progress bar, which goes to stderr and only on a terminal. Elsewhere the label goes there as a
 * plain line, at most once in `logSeconds`, and by default never.
 */
export async function withProgress<T>(work: (progress: Progress) => T | Promise<T>, logSeconds = Infinity): Promise<T> {
  let logged = performance.now();
  const log: Progress = (_done, _total, label) => {
    if (performance.now() - logged < 1000 * logSeconds) return;
    logged = performance.now();
    console.error(label);
  };
  if (!process.stderr.isTTY) return work(log);
  const { SingleBar } = await import("cli-progress");
  const format = "{bar} {percentage}% {label}";
  const bar: SingleBar = new SingleBar({ format, barsize: 24, clearOnComplete: true, linewrap: true });
  bar.start(1, 0, { label: "" });
  try {
    return await work((done, total, label = "") => {
      bar.setTotal(total);
      bar.update(done, { label });
    });
  } finally {
    bar.stop();
  }
}
