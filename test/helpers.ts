import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

export const ROOT = path.resolve(__dirname, "..");
export const BINARY = path.join(ROOT, "dist", "tools", "cli", "main.js");

/** Runs the built command line, and returns its status, stdout and stderr. */
export function cli(args: string[], options = {}) {
  return spawnSync(process.execPath, [BINARY, ...args], { encoding: "utf8", maxBuffer: 1 << 28, ...options });
}

/** A new folder, with a space and a non-ASCII letter in its name, that is removed when the test file ends. */
export function scratch() {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "stochastic réwards ")));
  scratches.push(folder);
  return folder;
}

const scratches: string[] = [];
process.on("exit", () => scratches.forEach((folder) => fs.rmSync(folder, { recursive: true, force: true })));
