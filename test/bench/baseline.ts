import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { ROOT, scratch } from "../helpers";

/** The first release, against which some rows are timed. */
export const FIRST_RELEASE = "23c30ec";

let folder = process.env.BASELINE;

/** The first release's folder and command. It is built from git on first use, unless $BASELINE names a built copy. */
export function baseline() {
  if (!folder) {
    folder = scratch();
    const archive = execFileSync("git", ["archive", FIRST_RELEASE], { cwd: ROOT, maxBuffer: 1 << 28 });
    execFileSync("tar", ["-x", "-C", folder], { input: archive });
    fs.symlinkSync(path.join(ROOT, "node_modules"), path.join(folder, "node_modules"), "junction");
    execFileSync("npm", ["run", "--silent", "build"], { cwd: folder });
  }
  return { folder, binary: path.join(folder, "dist", "cli", "main.js") };
}
