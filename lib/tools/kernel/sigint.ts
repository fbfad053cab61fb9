// tslab heeds an interrupt only until a cell's first `await`. After that, code that never yields can be reached only
// from another thread: one takes the signal, and has V8's inspector stop whatever the main thread is running.
import { Session } from "node:inspector";
import Module from "node:module";
import vm from "node:vm";
import { parentPort, Worker, workerData } from "node:worker_threads";

/** The milliseconds that the main thread gets to answer by itself. */
const GRACE = 50;

/** Calls `interrupt` at each SIGINT, with the stack of the code that had to be stopped for it, if any. */
export function onSigint(interrupt: (stack?: string) => void): void {
  const pending = new Int32Array(new SharedArrayBuffer(4));
  const renewHighs = renewableHighs();
  let stopped: string | undefined;
  let renewing = false;
  const stopByForce = (): void => {
    const trace = { stack: "" };
    Error.captureStackTrace(trace, stopByForce);
    // The compiler and the server must finish what they are doing. The thread will ask again.
    const ours = /node_modules.(@?tslab|zeromq)/.test(trace.stack) || trace.stack.includes(__dirname);
    const theirs = trace.stack.includes("compiled-cell-") || (!ours && /[/\\].*\.[cm]?js:|wasm:/.test(trace.stack));
    if (!theirs || renewing || !Atomics.load(pending, 0)) return;
    stopped = trace.stack;
    // Stopped code runs no `finally`, so Node must forget the callback in hand, as it does at an uncaught exception.
    (process as unknown as { _fatalException(error: unknown): void })._fatalException(STOPPING);
    const session = new Session();
    session.connect();
    session.post("Runtime.terminateExecution");
  };
  Object.assign(globalThis, { __stopByForce__: stopByForce });
  const worker = new Worker(__filename, { workerData: { pending } }).on("message", async () => {
    renewing = stopped !== undefined;
    if (renewing) await renewHighs();
    interrupt(stopped);
    [stopped, renewing] = [undefined, false];
    Atomics.store(pending, 0, 0);
  });
  worker.unref();
}

/** The uncaught exception that stands for a forced stop. */
export const STOPPING = Symbol("stopping");

function relay(signalled: boolean): void {
  const { pending } = workerData;
  if (signalled && !Atomics.exchange(pending, 0, 1)) parentPort?.postMessage("SIGINT");
  while (Atomics.wait(pending, 0, 1, GRACE) === "timed-out") {
    const session = new Session();
    session.connectToMainThread();
    session.post("Runtime.evaluate", { expression: "__stopByForce__()" });
    session.disconnect();
  }
  Atomics.wait(pending, 0, 0);
}

/** HiGHS, once stopped part way, cannot be trusted. The result puts a new one behind all its users. */
function renewableHighs(): () => Promise<unknown> {
  const renewals: (() => Promise<void>)[] = [];
  const load = Module.prototype.require;
  Module.prototype.require = function (id: string) {
    const loaded = load.call(this, id);
    if (id !== "highs") return loaded;
    return (settings: unknown) =>
      new Promise((resolve, reject) => {
        const front = {};
        const renew = (): Promise<void> =>
          loaded(settings).then((highs: object) => resolve(Object.setPrototypeOf(front, highs)), reject);
        renewals.push(renew);
        void renew();
      });
  };
  return () => Promise.all(renewals.map((renew) => renew()));
}

// A thread hears a signal only as the end of a script that runs with `breakOnSigint`.
for (let signalled = false; workerData?.pending; signalled = true) {
  Object.assign(globalThis, { relay });
  try {
    vm.runInThisContext(`relay(${signalled})`, { breakOnSigint: true });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_INTERRUPTED") throw error;
  }
}
