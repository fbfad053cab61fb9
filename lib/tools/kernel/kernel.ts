// The kernel's entry point: `node kernel.js CONNECTION_FILE`. It starts tslab, with a few small mends. They reach into
// tslab, which is why its version is pinned.
import Module from "node:module";
import path from "node:path";
import { setImmediate } from "node:timers/promises";
import v8 from "node:v8";
import type { Socket } from "zeromq";
import { foundFrom } from "../package/link";
import { PACKAGE_NAME, PACKAGE_ROOT } from "../package/location";

const requireAsTslab = Module.createRequire(require.resolve("tslab"));

/** Makes Node and tslab's compiler both act as if `folder`/node_modules held a link to this package. */
function pretendLinked(folder: string): void {
  // The compiler writes paths with forward slashes on every system.
  const [link, root] = [path.join(folder, "node_modules", PACKAGE_NAME), PACKAGE_ROOT].map((file) =>
    file.replaceAll(path.sep, "/"),
  );
  const follow = (file: string): string => (`${file}/`.startsWith(`${link}/`) ? root + file.slice(link.length) : file);
  const { sys } = requireAsTslab("@tslab/typescript-for-tslab");
  for (const method of ["fileExists", "directoryExists", "readFile", "realpath"]) {
    const original = sys[method];
    sys[method] = (file: string, ...rest: unknown[]) => original(follow(file), ...rest);
  }
  const loader = Module as unknown as {
    _resolveFilename(request: string, parent: unknown, ...rest: unknown[]): string;
  };
  const resolve = loader._resolveFilename;
  // Asked for from this module, the package's name refers to the package itself.
  loader._resolveFilename = (request, parent, ...rest) =>
    resolve.call(Module, request, request.split("/")[0] === PACKAGE_NAME ? module : parent, ...rest);
}

/**
 * zeromq refuses to send on a socket that is still binding, or while another message is pending, and tslab waits for
 * neither. So a request that comes as the kernel starts is never answered, and a cell that prints a few hundred times
 * hangs. Bound at once, and without a timeout or a limit, a socket is always ready.
 */
function sendAtOnce(): void {
  requireAsTslab("./jupyter").ZmqServer.prototype.bindSocket = function (socket: Socket, port: number) {
    const { transport, ip } = this.connInfo;
    Object.assign(socket, { sendTimeout: 0, sendHighWaterMark: 0 }).bindSync(`${transport}://${ip}:${port}`);
  };
}

/** Node reports a promise that failed unawaited only once the task in hand is over, so a cell must not end before. */
function awaitRejections(): void {
  const handler = requireAsTslab("./jupyter").JupyterHandlerImpl.prototype;
  const execute = handler.handleExecuteImpl;
  handler.handleExecuteImpl = function (...request: unknown[]) {
    return execute.apply(this, request).finally(() => setImmediate());
  };
}

/** tslab's Shift-Tab knows only the name under the cursor. Where there is none, this describes the enclosing call. */
function inspectEnclosingCall(): void {
  const handler = requireAsTslab("./jupyter").JupyterHandlerImpl.prototype;
  const inspect = handler.handleInspect;
  handler.handleInspect = function (request: { code: string; cursor_pos: number }) {
    const reply = inspect.call(this, request);
    const open: number[] = [];
    for (const { 0: bracket, index } of request.code.slice(0, request.cursor_pos).matchAll(/[()]/g)) {
      if (bracket === "(") open.push(index);
      else open.pop();
    }
    return reply.found || open.length === 0 ? reply : inspect.call(this, { ...request, cursor_pos: open.at(-1)! - 1 });
  };
}

// A cell's LP is mostly solved sooner than V8 can optimise the solver, so that waits until it has run for longer.
v8.setFlagsFromString("--wasm-tiering-budget=1000000000");
// Most of tslab's compiler runs too briefly to repay optimising, so that waits too. Later Nodes lack this flag.
if (process.versions.node.startsWith("20.")) v8.setFlagsFromString("--interrupt-budget=1000000");
if (!foundFrom(process.cwd())) pretendLinked(process.cwd());
sendAtOnce();
awaitRejections();
inspectEnclosingCall();
requireAsTslab("./main").startKernel({ configPath: process.argv[2], enableFindLocal: false });
