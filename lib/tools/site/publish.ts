// Puts a book into a folder that may hold an earlier book, and other people's files.
import fs from "node:fs";
import path from "node:path";
import { InputError } from "../../numerics/errors";
import { writeWhole } from "../write-whole";
import { lookUp } from "../notebook/notebook";

/** Lists the files that a build wrote. Only those may the next build replace or remove. */
const MANIFEST = ".book.json";
const FORMAT = "stochastic-rewards-book";

function ownedFiles(folder: string): string[] {
  const file = path.join(folder, MANIFEST);
  if (!fs.existsSync(file)) return [];
  let manifest: unknown;
  try {
    manifest = JSON.parse(fs.readFileSync(file, "utf8"));
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
  }
  const files = lookUp(manifest, "files");
  const isInside = (name: unknown): boolean =>
    typeof name === "string" && !path.isAbsolute(name) && !name.split(/[\\/]/).includes("..");
  if (lookUp(manifest, "format") === FORMAT && lookUp(manifest, "version") !== 1) {
    throw new InputError(
      `${folder} holds a book from a newer version of this package; remove it, or choose another --out`,
    );
  }
  if (lookUp(manifest, "format") === FORMAT && Array.isArray(files) && files.every(isInside)) return files;
  throw new InputError(`${file} is damaged; remove the book in ${folder}, or choose another --out`);
}

/** Throws unless the files `names` can be written under `folder` without replacing anything but an earlier book's. */
export function checkDestination(folder: string, names: Iterable<string>): void {
  const owned = new Set(ownedFiles(folder));
  for (const name of names) {
    const file = path.join(folder, name);
    let parent = path.dirname(file);
    while (!fs.existsSync(parent)) parent = path.dirname(parent);
    if (!fs.statSync(parent).isDirectory()) throw new InputError(`cannot write the book: ${parent} is not a folder`);
    const existing = fs.lstatSync(file, { throwIfNoEntry: false });
    if (existing && (!owned.has(name) || existing.isDirectory())) {
      throw new InputError(`${file} is not part of an earlier book, and will not be replaced; choose another --out`);
    }
  }
}

function writeManifest(folder: string, files: Iterable<string>): void {
  const manifest = { format: FORMAT, version: 1, files: [...new Set(files)].sort() };
  writeWhole(path.join(folder, MANIFEST), `${JSON.stringify(manifest, null, 2)}\n`);
}

function removeStale(folder: string, name: string): void {
  if (!fs.lstatSync(path.join(folder, name), { throwIfNoEntry: false })?.isFile()) return;
  fs.unlinkSync(path.join(folder, name));
  for (let parent = path.dirname(name); parent !== "."; parent = path.dirname(parent)) {
    if (fs.readdirSync(path.join(folder, parent)).length === 0) fs.rmdirSync(path.join(folder, parent));
  }
}

/** Writes all the files aside and only then moves them into place, so that a full disk leaves the earlier book whole. */
export function publish(folder: string, files: ReadonlyMap<string, string | Buffer>): void {
  const names = [...files.keys()];
  checkDestination(folder, names);
  const earlier = ownedFiles(folder);
  fs.mkdirSync(folder, { recursive: true });
  const staging = fs.mkdtempSync(path.join(folder, ".staging-"));
  try {
    [...files.values()].forEach((content, i) => fs.writeFileSync(path.join(staging, String(i)), content));
    writeManifest(folder, [...earlier, ...names]);
    // Stale files go first: where case does not tell names apart, one of them may be a new file's namesake.
    earlier.filter((name) => !files.has(name)).forEach((name) => removeStale(folder, name));
    names.forEach((name, i) => {
      fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
      fs.renameSync(path.join(staging, String(i)), path.join(folder, name));
    });
    writeManifest(folder, names);
  } finally {
    fs.rmSync(staging, { recursive: true });
  }
}
