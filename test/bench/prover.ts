import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { balanceInequality } from "../../lib";
import { BINARY, scratch } from "../helpers";
import { baseline } from "./baseline";
import { timed, type Row } from "./row";

/** Ranking when all vertices arrive online. Its value is the root of x·eˣ = 1. */
const FULLY_ONLINE = `import type { Inequality } from "stochastic-rewards";

const statement: Inequality = {
  name: "fully-online",
  parameters: { u: [0, 1], v: [0, 1], w: [0, 1] },
  where: "v <= w",
  f: { end: 1, monotone: "increasing", range: [0, 1] },
  definitions: { active: "integral(f(y), y, 0, u) + integral(f(y), y, 0, v)", passive: "1 - v - (1 - w) * f(w)" },
  cases: [
    { holds: "active + (1 - u) * (1 - v) >= gamma" },
    { holds: "active + (1 - u) * (passive + v * f(u)) >= gamma" },
    { holds: "active + (1 - u) * (passive + v * (1 - f(w))) >= gamma" },
  ],
};
export default statement;
`;

/** The median time of some runs of a command, whole process, and the JSON that it printed. */
function run(binary: string, args: string[], times = 3) {
  const runs = Array.from({ length: times }, () => timed(process.execPath, [binary, ...args, "--json"]));
  return { ...JSON.parse(runs[0].stdout), seconds: runs.map((run) => run.seconds).sort((a, b) => a - b)[times >> 1] };
}

export function proverRows(): Row[] {
  const folder = scratch();
  const [ours, theirs, plain, three] = ["ours.json", "theirs.json", "plain.cjs", "three.ts"].map((name) =>
    path.join(folder, name),
  );
  // The first release cannot ask for concavity, so it solves and verifies the statement without it.
  const statement = { ...balanceInequality, f: { ...balanceInequality.f, curvature: undefined } };
  fs.writeFileSync(plain, `module.exports = ${JSON.stringify(statement).replace("null", "Infinity")};`);
  fs.writeFileSync(three, FULLY_ONLINE);
  const old = baseline().binary;

  const solved = run(BINARY, ["ratio", "balance", "--certificate", ours]);
  const solvedBefore = run(old, ["ratio", plain, "--grid", "48", "--certificate", theirs], 1);
  assert.equal(solved.certified, solvedBefore.certified);
  const [verified, verifiedBefore] = [run(BINARY, ["verify", ours]), run(old, ["verify", theirs], 1)];
  const online = run(BINARY, ["ratio", three]);
  assert.ok(Math.abs(online.gamma + Math.log(online.gamma)) < 5e-4, `${online.gamma} is the root of x·eˣ = 1`);
  const blockAtom = run(BINARY, ["ratio", "block-atom", "--certificate", ours]);

  const row = (work: string, baseline: string, ours, theirs, target: Row["target"]): Row => ({
    work,
    baseline,
    ours: ours.seconds,
    theirs: theirs.seconds,
    target,
  });
  return [
    row("ratio balance --certificate", "the first release", solved, solvedBefore, { faster: 5 }),
    row("verify of that certificate", "the first release", verified, verifiedBefore, { faster: 8 }),
    row("ratio with three parameters", "ratio block-atom --certificate", online, blockAtom, { within: 5 }),
  ];
}
