import { type ChildProcess, spawn } from "node:child_process";
import { randomBytes, randomUUID } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Dealer, Subscriber } from "zeromq";
import { CheckError } from "../../numerics/errors";
import { decode, encode, type Message } from "./wire";
import type { Metadata } from "../notebook/notebook";

const LOOPBACK = "127.0.0.1";
const CHANNELS = ["shell", "iopub", "stdin", "control", "hb"];
const START_SECONDS = 120;

/** What a request gave: the kernel's reply, and all that it published meanwhile. */
export interface Answer {
  readonly reply: Metadata;
  readonly published: readonly Message[];
}

/** Another program took a port between our choosing it and the kernel's binding it. */
class PortTaken extends Error {}

/** Ports that the kernels of this process hold or are about to bind. */
const promisedPorts = new Set<number>();

async function freePort(): Promise<number> {
  const server = net.createServer().listen(0, LOOPBACK);
  await once(server, "listening");
  const { port } = server.address() as net.AddressInfo;
  await once(server.close(), "close");
  if (promisedPorts.has(port)) return freePort();
  promisedPorts.add(port);
  return port;
}

/** A tslab kernel in a process of its own, spoken to over the Jupyter protocol on the loopback interface. */
export class Kernel {
  private readonly key = randomBytes(32).toString("hex");
  private readonly session = randomUUID();
  private readonly shell = new Dealer({ linger: 0, reconnectInterval: 20 });
  private readonly iopub = new Subscriber({ linger: 0, reconnectInterval: 20, receiveHighWaterMark: 0 });
  private readonly listeners = new Map<string | undefined, (message: Message) => void>();
  private readonly child: ChildProcess;
  private readonly exited: Promise<unknown>;
  private started = false;
  private fail: (error: unknown) => void = () => undefined;
  /** Never resolves, and is rejected once the kernel can answer no more. */
  private readonly failure = new Promise<never>((_, reject) => (this.fail = reject));

  /** Runs `work` with a fresh kernel whose working directory is `folder`. However that ends, the kernel is gone. */
  static async use<T>(folder: string, signal: AbortSignal, work: (kernel: Kernel) => Promise<T>): Promise<T> {
    const ports = await Promise.all(CHANNELS.map(freePort));
    signal.throwIfAborted();
    const secrets = fs.mkdtempSync(path.join(os.tmpdir(), "stochastic-rewards-"));
    const forget = (): void => fs.rmSync(secrets, { recursive: true, force: true });
    const kernel = new Kernel(folder, path.join(secrets, "connection.json"), ports);
    const abort = (): void => kernel.fail(signal.reason);
    signal.addEventListener("abort", abort);
    try {
      await kernel.within(START_SECONDS, "the kernel did not start", kernel.greet()).finally(forget);
      return await work(kernel);
    } catch (error) {
      if (!(error instanceof PortTaken)) throw error;
    } finally {
      signal.removeEventListener("abort", abort);
      await kernel.stop();
      ports.forEach((port) => promisedPorts.delete(port));
    }
    return Kernel.use(folder, signal, work);
  }

  private constructor(folder: string, connectionFile: string, ports: readonly number[]) {
    const channels = Object.fromEntries(CHANNELS.map((channel, i) => [`${channel}_port`, ports[i]]));
    const connection = { ...channels, transport: "tcp", ip: LOOPBACK, signature_scheme: "hmac-sha256", key: this.key };
    fs.writeFileSync(connectionFile, JSON.stringify(connection), { mode: 0o600 });
    const args = [require.resolve("./kernel"), connectionFile, "--unattended"];
    // Detached, it leads a process group, which lets us end whatever its cells start.
    this.child = spawn(process.execPath, args, {
      cwd: folder,
      env: { ...process.env, FORCE_COLOR: undefined },
      detached: true,
      windowsHide: true,
      stdio: ["ignore", "ignore", "pipe", "pipe"],
    });
    let log = "";
    this.child.stderr?.on("data", (chunk) => {
      log = (log + chunk).slice(-8000);
      if (!this.started && log.includes("EADDRINUSE")) this.fail(new PortTaken());
    });
    this.exited = once(this.child, "exit").then(([code, signal]) => {
      const lastWords = /^(FATAL ERROR|\w*Error).*/m.exec(log)?.[0];
      this.fail(
        new CheckError(`the kernel died (${signal ?? `exit code ${code}`})${lastWords ? `: ${lastWords}` : ""}`),
      );
    }, this.fail);
    this.failure.catch(() => undefined);
    this.shell.connect(`tcp://${LOOPBACK}:${channels.shell_port}`);
    this.iopub.connect(`tcp://${LOOPBACK}:${channels.iopub_port}`);
    this.iopub.subscribe();
    for (const socket of [this.shell, this.iopub]) this.receive(socket).catch(this.fail);
  }

  /** Runs code, and waits for at most `seconds` until the kernel is idle again. */
  execute(code: string, seconds: number): Promise<Answer> {
    const content = { code, silent: false, stop_on_error: false };
    return this.within(seconds, "timeout: the cell did not finish", this.request("execute_request", content).answer);
  }

  private async receive(socket: Dealer | Subscriber): Promise<void> {
    for await (const frames of socket) {
      const message = decode(this.key, frames);
      if (!message) throw new CheckError("a message from the kernel has a wrong signature");
      this.listeners.get(message.parent)?.(message);
    }
  }

  private request(type: string, content: Metadata): { replied: Promise<Metadata>; answer: Promise<Answer> } {
    const { id, frames } = encode(this.key, this.session, type, content);
    const published: Message[] = [];
    let onReply: (reply: Metadata) => void;
    const replied = new Promise<Metadata>((resolve) => (onReply = resolve));
    const idle = new Promise<void>((resolve) =>
      this.listeners.set(id, (message) => {
        if (message.type.endsWith("_reply")) onReply(message.content);
        else if (message.content.execution_state === "idle") resolve();
        else published.push(message);
      }),
    );
    this.shell.send(frames).catch(this.fail);
    return { replied, answer: Promise.all([replied, idle]).then(([reply]) => ({ reply, published })) };
  }

  /** A subscriber misses what is published before it has joined, so we ask until an answer comes on both channels. */
  private async greet(): Promise<void> {
    while (!this.started) {
      const { replied, answer } = this.request("kernel_info_request", {});
      this.started = Boolean(await Promise.race([answer, replied.then(() => sleep(50)), this.failure]));
    }
  }

  private within<T>(seconds: number, complaint: string, work: Promise<T>): Promise<T> {
    const timer = setTimeout(() => this.fail(new CheckError(`${complaint} within ${seconds} s`)), seconds * 1000);
    return Promise.race([work, this.failure]).finally(() => clearTimeout(timer));
  }

  private async stop(): Promise<void> {
    this.shell.close();
    this.iopub.close();
    try {
      process.kill(-Number(this.child.pid), "SIGKILL");
    } catch {
      // The group is gone already, or this is Windows, which has none.
      this.child.kill("SIGKILL");
    }
    await this.exited;
    this.child.stdio.forEach((stream) => stream?.destroy());
  }
}
