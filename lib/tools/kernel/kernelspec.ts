import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { InputError } from "../../numerics/errors";
import { PACKAGE_NAME, PACKAGE_ROOT, PLOTLY_FILE } from "../package/location";
import { writeWhole } from "../write-whole";

/** The user's own Jupyter data folder, by the rules of `jupyter_core.paths.jupyter_data_dir`. */
export function jupyterDataFolder(
  platform: string,
  env: Readonly<Record<string, string | undefined>>,
  home: string,
): string {
  const { join } = platform === "win32" ? path.win32 : path.posix;
  if (env.JUPYTER_DATA_DIR) return env.JUPYTER_DATA_DIR;
  const platformDirs = !/^(no|n|false|off|0|0\.0)$/i.test(env.JUPYTER_PLATFORM_DIRS ?? "no");
  if (platform === "darwin") return join(home, "Library", platformDirs ? "Application Support" : "", "Jupyter");
  if (platform !== "win32") return join(env.XDG_DATA_HOME || join(home, ".local", "share"), "jupyter");
  if (platformDirs) return join(env.LOCALAPPDATA || join(home, "AppData", "Local"), "Jupyter");
  return env.APPDATA ? join(env.APPDATA, "jupyter") : join(env.JUPYTER_CONFIG_DIR || join(home, ".jupyter"), "data");
}

/**
 * Registers the kernel for this user or, given a prefix such as a virtual environment, under that, and returns the
 * folder of the kernelspec. Jupyter serves that folder's files, which is how a page gets Plotly with no network.
 */
export function installKernel(prefix?: string): string {
  if (prefix === "") throw new InputError("--prefix must name a folder, and is empty");
  const data = prefix
    ? path.join(prefix, "share", "jupyter")
    : jupyterDataFolder(process.platform, process.env, os.homedir());
  const folder = path.resolve(data, "kernels", PACKAGE_NAME);
  const spec = {
    argv: [process.execPath, path.join(PACKAGE_ROOT, "dist", "tools", "kernel", "kernel.js"), "{connection_file}"],
    display_name: `TypeScript (${PACKAGE_NAME})`,
    language: "typescript",
  };
  fs.mkdirSync(folder, { recursive: true });
  writeWhole(path.join(folder, "plotly.js"), fs.readFileSync(PLOTLY_FILE));
  writeWhole(path.join(folder, "kernel.json"), `${JSON.stringify(spec, null, 2)}\n`);
  return folder;
}
