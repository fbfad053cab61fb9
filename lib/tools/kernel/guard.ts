// Preloaded into each kernel that we start. It changes nothing in how cells run.
import net from "node:net";
import vm from "node:vm";
import { isMainThread, Worker, workerData } from "node:worker_threads";
import { COMPILED } from "./cell-failure";

/**
 * Ends the kernel's process group once the process that started it is gone, even by SIGKILL. That process holds the
 * other end of a pipe on descriptor 3. This runs on a thread, since a cell may keep the main one for ever.
 */
function dieWithParent(): void {
  new net.Socket({ fd: 3, writable: false })
    .on("error", () => undefined)
    .on("close", () => process.kill(process.platform === "win32" ? process.pid : -process.pid, "SIGKILL"))
    .resume();
}

/** A stack trace points into a cell's compiled code, which tslab shows to nobody. So we send it when the cell throws. */
function reportCompiledCode(): void {
  const run = vm.runInThisContext;
  vm.runInThisContext = (code, options) => {
    if (!code.includes("__tslab__.exports")) return run(code, options);
    const report = (): boolean => process.stderr.write(COMPILED + code);
    try {
      const result = run(code, options);
      if (result instanceof Promise) result.catch(report);
      return result;
    } catch (error) {
      report();
      throw error;
    }
  };
}

if (isMainThread) {
  // A process that a cell forks must not load this file again.
  process.execArgv = [];
  Error.stackTraceLimit = 50;
  reportCompiledCode();
  new Worker(__filename, { workerData: __filename }).unref();
} else if (workerData === __filename) dieWithParent();
