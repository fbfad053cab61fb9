import path from "node:path";
import { BINARY, ROOT, scratch } from "../helpers";
import { baseline } from "./baseline";
import { type Row, timed } from "./row";

/** The whole book, against the first release's eight notebooks. The two take turns, and each keeps its best time. */
export function bookRows(): Row[] {
  const build = (binary, folder) =>
    timed(process.execPath, [binary, "book", path.join(folder, "notebooks"), "--out", scratch()]).seconds;
  const turns = [1, 2].map(() => [build(BINARY, ROOT), build(baseline().binary, baseline().folder)]);
  const [ours, theirs] = [0, 1].map((side) => Math.min(...turns.map((turn) => turn[side])));
  return [{ work: "the whole book", baseline: "the first release's", ours, theirs, target: { within: 1 } }];
}
