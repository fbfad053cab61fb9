// The kernel's entry point: `node kernel.js CONNECTION_FILE [--unattended]`. It starts tslab, with some mends. They
// reach into tslab, which is why its version is pinned.
import Module from "node:module";
import path from "node:path";
import v8 from "node:v8";
import { Worker } from "node:worker_threads";
import { foundFrom } from "../package/link";
import { CELL_PACKAGES } from "../package/location";
import { ts } from "./compiler";
import { Server } from "./server";

/** Makes Node and tslab's compiler both act as if `folder`/node_modules held a link to our copy of a package. */
function pretendLinked(folder: string, name: string): void {
  const target = path.dirname(require.resolve(`${name}/package.json`));
  // The compiler writes paths with forward slashes on every system.
  const [link, root] = [path.join(folder, "node_modules", name), target].map((file) => file.replaceAll(path.sep, "/"));
  const follow = (file: string): string => (`${file}/`.startsWith(`${link}/`) ? root + file.slice(link.length) : file);
  const sys = ts.sys as unknown as Record<string, (...args: unknown[]) => unknown>;
  for (const method of ["fileExists", "directoryExists", "readFile", "realpath"]) {
    const original = sys[method];
    sys[method] = (file, ...rest) => original(follow(String(file)), ...rest);
  }
  const loader = Module as unknown as {
    _resolveFilename(request: string, parent: unknown, ...rest: unknown[]): string;
  };
  const resolve = loader._resolveFilename;
  // Asked for from this module, the name refers to our copy.
  loader._resolveFilename = (request, parent, ...rest) =>
    resolve.call(Module, request, request.split("/")[0] === name ? module : parent, ...rest);
}

/** Doc comments are most of the text that the compiler parses as it starts. They serve only a reader at a keyboard. */
function skipDocComments(): void {
  const { readFile } = ts.sys;
  ts.sys.readFile = (file) =>
    file.endsWith(".d.ts") ? readFile(file)?.replace(/^ *\/\*\*[^]*?\*\//gm, "") : readFile(file);
}

// A cell's LP is mostly solved sooner than V8 can optimise the solver, so that waits until it has run for longer.
v8.setFlagsFromString("--wasm-tiering-budget=1000000000");
// Inlining array methods, again and again, costs the compiler and the verifier more than it saves.
v8.setFlagsFromString("--no-turbo-inline-array-builtins");
// Most of tslab's compiler runs too briefly to repay optimising, so that waits too. Later Nodes lack this flag.
if (process.versions.node.startsWith("20.")) v8.setFlagsFromString("--interrupt-budget=1000000");
for (const name of CELL_PACKAGES) if (!foundFrom(process.cwd(), name)) pretendLinked(process.cwd(), name);
if (process.argv[3] === "--unattended") {
  new Worker(require.resolve("./guard")).unref();
  skipDocComments();
}
Error.stackTraceLimit = 100;
new Server(process.argv[2]).init().catch((error: unknown) => {
  console.error(error);
  process.exit(1);
});
