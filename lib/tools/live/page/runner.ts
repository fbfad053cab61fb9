import type { Output } from "../../notebook/notebook";
import type { Ending, Report, Request } from "../protocol";
import { shared } from "./dom";

/** A worker from a data URL has an origin of its own, so a cell can reach neither the page nor what that stores. */
const BOOT = "data:text/javascript,onmessage = ({ data, ports }) => Function('port', data)(ports[0])";

/** The page's side of the worker, which starts with the first cell and again after each stop. */
export class Runner {
  private link?: { worker: Worker; port: MessagePort };
  private end?: (ending: Ending) => void;
  private show?: (output: Output, id?: string) => void;

  /** Outputs go to `show`, and so do those that come after the cell has ended, until the next one starts. */
  run(source: string, position: number, show: (output: Output, id?: string) => void): Promise<Ending> {
    this.show = show;
    (this.link ??= this.start()).port.postMessage({ source, position } satisfies Request);
    return new Promise((resolve) => (this.end = resolve));
  }

  stop(): void {
    this.link?.worker.terminate();
    this.link?.port.close();
    this.link = undefined;
    if (this.end) this.show!({ output_type: "stream", name: "stderr", text: "Stopped." });
    this.finish("stopped");
  }

  private finish(ending: Ending): void {
    this.end?.(ending);
    this.end = undefined;
  }

  private start(): { worker: Worker; port: MessagePort } {
    const [worker, { port1: port, port2 }] = [new Worker(BOOT), new MessageChannel()];
    const fail = (): void => {
      this.show!({ output_type: "error", ename: "Error", evalue: "the page could not start assets/worker.js" });
      this.finish("failed");
      this.stop();
    };
    worker.onerror = fail;
    shared.loadScript("assets/worker.js").then(() => worker.postMessage(shared.workerSource, [port2]), fail);
    port.onmessage = ({ data }: MessageEvent<Report>) => {
      const sendWasm = (): void => port.postMessage({ wasm: shared.highsWasm } satisfies Request);
      if (this.link?.port !== port) return;
      if (data === "wasm") shared.loadScript("assets/highs.js").then(sendWasm, sendWasm);
      else if ("ending" in data) this.finish(data.ending);
      else this.show!(JSON.parse(data.output), data.id);
    };
    return { worker, port };
  }
}
