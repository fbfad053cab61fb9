import fs from "node:fs";
import path from "node:path";
import { InputError } from "../../numerics/errors";
import { linkPackage } from "./link";
import { BUNDLED_NOTEBOOKS } from "./location";
import { writeWhole } from "../write-whole";

/**
 * Copies the bundled notebooks into `folder`, and makes the package importable there. If either file of a pair
 * exists, it is `kept` and neither is copied: a fresh twin beside an edited notebook would pass for an edit.
 */
export function initFolder(folder: string): { copied: string[]; kept: string[] } {
  if (fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory() === false) {
    throw new InputError(`cannot copy the notebooks to ${folder}: it is not a folder`);
  }
  fs.mkdirSync(folder, { recursive: true });
  const notebooksIn = (place: string): string[] => fs.readdirSync(place).filter((file) => /\.(md|ipynb)$/i.test(file));
  const stem = (file: string): string => path.parse(file).name.toLowerCase();
  const [bundled, present] = [notebooksIn(BUNDLED_NOTEBOOKS), notebooksIn(folder)];
  const copied = bundled.filter((file) => !present.map(stem).includes(stem(file)));
  for (const file of copied) writeWhole(path.join(folder, file), fs.readFileSync(path.join(BUNDLED_NOTEBOOKS, file)));
  linkPackage(folder);
  return { copied, kept: present.filter((file) => bundled.map(stem).includes(stem(file))) };
}
