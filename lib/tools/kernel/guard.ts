// Preloaded into each kernel that we start. It changes nothing in how cells run.
import net from "node:net";
import { isMainThread, Worker, workerData } from "node:worker_threads";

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

if (isMainThread) {
  // A process that a cell forks must not load this file again.
  process.execArgv = [];
  new Worker(__filename, { workerData: __filename }).unref();
} else if (workerData === __filename) dieWithParent();
