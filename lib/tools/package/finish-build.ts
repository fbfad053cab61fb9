// What `npm run build` does after the compiler.
import fs from "node:fs";
import path from "node:path";
import { bundleScripts } from "../live/bundle";
import { linkPackage } from "./link";
import { BROWSER_SCRIPTS, BUNDLED_NOTEBOOKS, PACKAGE_ROOT } from "./location";

/** The kernelspecs that version 1.0.0 installed hold this path. */
const OLD_KERNEL = path.join(PACKAGE_ROOT, "dist", "package", "kernel.js");

/** Removes from a folder of dist what was compiled from a file that has left lib, for the compiler does not. */
function prune(folder: string): void {
  for (const entry of fs.readdirSync(path.join(PACKAGE_ROOT, "dist", folder), { withFileTypes: true })) {
    const [output, source] = ["dist", "lib"].map((root) => path.join(PACKAGE_ROOT, root, folder, entry.name));
    if (entry.name.startsWith(".") || output === BROWSER_SCRIPTS) continue;
    if (!fs.existsSync(source.replace(/\.(js|d\.ts)$/, ".ts"))) fs.rmSync(output, { recursive: true });
    else if (entry.isDirectory()) prune(path.join(folder, entry.name));
  }
}

prune("");
fs.mkdirSync(path.dirname(OLD_KERNEL));
fs.writeFileSync(OLD_KERNEL, 'require("../tools/kernel/kernel.js");\n');
// This lets the notebooks of a checkout import the package by name.
linkPackage(BUNDLED_NOTEBOOKS);
void bundleScripts();
