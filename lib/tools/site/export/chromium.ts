import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { Browser } from "playwright-core";
import { InputError } from "../../../numerics/errors";

const COMMANDS = [
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
  "microsoft-edge",
  "chrome.exe",
];

const ADVICE =
  "Install Chromium, Google Chrome or Microsoft Edge (on Debian: apt install chromium), " +
  "or set CHROMIUM_PATH to the executable of one of them.";

/** Where a browser may be: on the PATH, then where its installer puts it on macOS and on Windows. */
function candidates(env: NodeJS.ProcessEnv): string[] {
  const within = (folders: (string | undefined)[], files: string[]): string[] =>
    folders.flatMap((folder) => (folder ? files.map((file) => path.join(folder, file)) : []));
  const applications = ["Chromium", "Google Chrome", "Microsoft Edge"].map(
    (name) => `${name}.app/Contents/MacOS/${name}`,
  );
  const programs = [
    "Chromium/Application/chrome.exe",
    "Google/Chrome/Application/chrome.exe",
    "Microsoft/Edge/Application/msedge.exe",
  ];
  return [
    ...within((env.PATH ?? "").split(path.delimiter), COMMANDS),
    ...within(["/Applications", path.join(os.homedir(), "Applications")], applications),
    ...within([env.ProgramFiles, env["ProgramFiles(x86)"], env.LOCALAPPDATA], programs),
  ];
}

/** The executable of a Chromium-based browser. Without one, it throws an error that says what to install. */
export function findChromium(): string {
  const setting = process.env.CHROMIUM_PATH;
  const found = (setting ? [setting] : candidates(process.env)).find(
    (file) => fs.existsSync(file) && fs.statSync(file).isFile(),
  );
  if (found) return found;
  const cause = setting ? `CHROMIUM_PATH is ${setting}, which is not a file` : "none was found";
  throw new InputError(`drawing figures to files needs a browser, and ${cause}. ${ADVICE}`);
}

/** Starts a headless browser that makes no connections of its own. Its sandbox is on, except as root, where it cannot be. */
export async function launchChromium(): Promise<Browser> {
  const executablePath = findChromium();
  const { chromium } = await import("playwright-core");
  try {
    return await chromium.launch({
      executablePath,
      chromiumSandbox: process.getuid?.() !== 0,
      args: ["--disable-gpu", "--disable-quic"],
    });
  } catch (error) {
    throw new InputError(
      `the browser ${executablePath} did not start (${(error as Error).message.split("\n")[0]}). ${ADVICE}`,
    );
  }
}
