// tslab's server and executor, with the replies that the Jupyter protocol asks for.
import { setImmediate, setTimeout as sleep } from "node:timers/promises";
import type { Socket } from "zeromq";
import { hooks, Interrupted, requireAsTslab, ts } from "./compiler";
import { describe, type Failure, TypeScriptError } from "./failure";
import { onSigint, STOPPING } from "./sigint";

interface Request {
  readonly content: { code: string; cursor_pos: number; silent?: boolean; stop_on_error?: boolean; restart?: boolean };
  createReply(): { header: object; signAndSend(key: string, socket: Socket): void };
}

/** The milliseconds for which a failed cell waits for the rest of a "Run All", so as to turn it away. */
const STRAGGLERS = 200;

const jupyter = requireAsTslab("./jupyter");

function raise(error: unknown): never {
  throw error;
}

/** tslab prints what goes wrong, and goes on after a `@module` cell. This executor throws instead. */
function createExecutor(): unknown {
  const converter = requireAsTslab("./converter").createConverter();
  const node = {
    ...converter,
    addModule(name: string, source: string, meta: object) {
      const diagnostics = converter.addModule(name, source, meta);
      return diagnostics.length > 0 ? raise(new TypeScriptError(diagnostics, source, name)) : [];
    },
    convert(declarations: string, source: string) {
      const converted = converter.convert(declarations, source);
      if (converted.diagnostics.length > 0) throw new TypeScriptError(converted.diagnostics, source);
      // tslab overlooks an `await` that is followed by a bracket.
      converted.hasToplevelAwait ||= /\bawait [([]/.test(converted.output);
      return converted;
    },
  };
  const converters = { node, browser: node, close: converter.close };
  return requireAsTslab("./executor").createExecutor(process.cwd(), converters, { log: console.log, error: raise });
}

export class Server extends jupyter.ZmqServer {
  private queue: Promise<unknown> = Promise.resolve();
  private received = 0;
  /** The requests up to this one were waiting when a cell failed. */
  private aborted = 0;
  private abandon?: (error: unknown) => void;
  private report?: (thrown: unknown) => void;

  constructor(connectionFile: string) {
    super(new jupyter.JupyterHandlerImpl(createExecutor(), false), connectionFile);
    onSigint((stack) => this.abandon?.(Object.assign(new Interrupted(), { stack })));
    const stray = (error: unknown): unknown =>
      error === STOPPING || error instanceof Interrupted || this.report?.(error);
    process.on("uncaughtException", stray).on("unhandledRejection", stray);
  }

  /**
   * zeromq refuses to send on a socket that is still binding, or while another message is pending, and tslab waits for
   * neither. So a request that comes as the kernel starts is never answered, and a cell that prints a few hundred times
   * hangs. Bound at once, and without a timeout or a limit, a socket is always ready.
   */
  bindSocket(socket: Socket, port: number): void {
    const { transport, ip } = this.connInfo;
    Object.assign(socket, { sendTimeout: 0, sendHighWaterMark: 0 }).bindSync(`${transport}://${ip}:${port}`);
  }

  handleKernelInfo(socket: Socket, request: Request): void {
    const info = this.handler.handleKernel();
    const language_info = { ...info.language_info, version: ts.version, pygments_lexer: "typescript" };
    const implementation_version = requireAsTslab("./util").getVersion();
    const mended = { status: "ok", implementation_version, language_info, help_links: [], debugger: false };
    this.send(socket, request, "kernel_info_reply", { ...info, ...mended });
  }

  handleCommInfoRequest(socket: Socket, request: Request): void {
    this.send(socket, request, "comm_info_reply", { status: "ok", comms: {} });
  }

  handleShutdown(socket: Socket, request: Request): void {
    this.send(socket, request, "shutdown_reply", { status: "ok", restart: Boolean(request.content.restart) });
  }

  /** tslab's Shift-Tab knows only the name under the cursor. Where there is none, this describes the enclosing call. */
  handleInspect(socket: Socket, request: Request): void {
    const { code, cursor_pos } = request.content;
    const open: number[] = [];
    for (const { 0: bracket, index } of code.slice(0, cursor_pos).matchAll(/[()]/g)) {
      if (bracket === "(") open.push(index);
      else open.pop();
    }
    const reply = this.handler.handleInspect({ code, cursor_pos });
    const wider = !reply.found && open.length > 0 && this.handler.handleInspect({ code, cursor_pos: open.at(-1)! - 1 });
    this.send(socket, request, "inspect_reply", wider || reply);
  }

  handleExecute(socket: Socket, request: Request): Promise<unknown> {
    const number = ++this.received;
    return (this.queue = this.queue.then(async () => {
      const outcome = number > this.aborted ? await this.execute(request) : { status: "aborted" };
      this.send(socket, request, "execute_reply", { ...outcome, execution_count: hooks.count });
    }));
  }

  /** What is printed or thrown after a cell has ended goes to the latest cell. */
  private async execute(request: Request): Promise<object> {
    const { code, silent, stop_on_error = true } = request.content;
    const publish = (type: string, content: object): unknown => silent || this.send(this.iopub, request, type, content);
    for (const name of ["stdout", "stderr"] as const) {
      process[name].write = this.handler.createWriteToIopub(name, (_: string, text: string) =>
        publish("stream", { name, text }),
      );
    }
    jupyter.lastWriteDisplayData = (content: object, update: boolean) =>
      publish(update ? "update_display_data" : "display_data", content);
    let failure: Failure | undefined;
    this.report = (thrown) => publish("error", (failure = describe(thrown)));
    if (!silent) publish("execute_input", { code, execution_count: ++hooks.count });
    await this.run(code).catch(this.report);
    // Node reports a promise that failed unawaited only once the task in hand is over.
    await setImmediate();
    if (!failure) return { status: "ok", payload: [], user_expressions: {} };
    if (stop_on_error) this.aborted = await sleep(STRAGGLERS).then(() => this.received);
    return { status: "error", ...failure };
  }

  private async run(code: string): Promise<void> {
    const { executor } = this.handler;
    if (requireAsTslab("./metadata").getCodeMetadata(code).mode === "browser") raise("tslab runs no @browser cell");
    try {
      await new Promise((resolve, reject) => {
        this.abandon = reject;
        // A forced stop ends all that is on the stack, so the cell starts on a stack of its own.
        void setImmediate().then(() => executor.execute(code).then(resolve, reject));
      });
    } catch (error) {
      const early = (error as NodeJS.ErrnoException)?.code === "ERR_SCRIPT_EXECUTION_INTERRUPTED";
      if (!early && !(error instanceof Interrupted)) throw error;
      hooks.interrupts++;
      executor.interrupt();
      // A module that was stopped as it loaded must load again.
      for (const [file, cached] of Object.entries(require.cache)) if (!cached?.loaded) delete require.cache[file];
      throw early ? new Interrupted() : error;
    }
  }

  private send(socket: Socket, request: Request, msg_type: string, content: object): void {
    const reply = request.createReply();
    Object.assign(reply, { header: { ...reply.header, msg_type }, content }).signAndSend(this.connInfo.key, socket);
  }
}
