import { once } from "node:events";
import { parentPort, Worker, workerData } from "node:worker_threads";
import { CheckError } from "../../numerics/errors";
import type { LedgerRow } from "./ledger";

/** Runs the ledger on a thread of its own, which leaves this one free to serve kernels and signals. */
export async function runLedgerInThread(signal: AbortSignal): Promise<LedgerRow[]> {
  const worker = new Worker(__filename, { workerData: __filename });
  try {
    const [rows] = await once(worker, "message", { signal });
    return rows;
  } catch (error) {
    // An error loses its class between threads, but keeps its name.
    throw error instanceof Error && error.name === CheckError.name ? new CheckError(error.message) : error;
  } finally {
    await worker.terminate();
  }
}

if (workerData === __filename) {
  void import("./ledger.js").then(async ({ runLedger }) => parentPort?.postMessage(await runLedger()));
}
