// `npm run bench`: the speed table of docs/benchmarks.md. It exits with 1 if a row misses its target.
import os from "node:os";
import { Argument, program } from "commander";
import { batchRows } from "./batches";
import { bookRows } from "./book";
import { liveRows } from "./live";
import { optRows } from "./opt";
import { proverRows } from "./prover";
import { ratioRows } from "./ratio";
import type { Row } from "./row";
import { scaleRows, sparseRows, threadRows, zGraphRows } from "./simulate";

const GROUPS = {
  zgraph: zGraphRows,
  sparse: sparseRows,
  threads: threadRows,
  batches: batchRows,
  scale: scaleRows,
  opt: optRows,
  ratio: ratioRows,
  prover: proverRows,
  book: bookRows,
  live: liveRows,
};

const time = (seconds) => (seconds < 1 ? `${(seconds * 1000).toPrecision(3)} ms` : `${seconds.toPrecision(3)} s`);
const gigabytes = (bytes) => `${(bytes / 1e9).toFixed(2)} GB`;

/** Prints a row, and returns whether it holds. */
function report({ work, baseline, ours, theirs, target, memory, note }: Row) {
  const within = target && "within" in target;
  const fast = !target || (within ? ours / theirs <= target.within : theirs / ours >= target.faster);
  const holds = fast && (!memory || memory.peak < memory.limit);
  const measured = within ? `${(ours / theirs).toPrecision(3)}× the time` : `${(theirs / ours).toPrecision(3)}× faster`;
  const aim = target ? ` (target: ${within ? `at most ${target.within}` : `at least ${target.faster}`}×)` : "";
  console.log(`${target ? (holds ? "ok  " : "MISS") : "    "} ${work}, against ${baseline}: ${measured}${aim}`);
  console.log(`     ${time(ours)} against ${time(theirs)}${note ? `; ${note}` : ""}`);
  if (memory) console.log(`     peak memory ${gigabytes(memory.peak)} (target: under ${gigabytes(memory.limit)})`);
  return holds;
}

program
  .name("npm run bench --")
  .addArgument(new Argument("[groups...]", "the rows to measure; all by default").choices(Object.keys(GROUPS)))
  .option("--script <file>", "the post's Python script; without it, its row is left out")
  .option("--python <program>", "a Python that has SciPy", "python3")
  .action(async (chosen, options) => {
    console.log(`${os.cpus()[0].model}, ${os.availableParallelism()} cores, Node ${process.version}`);
    for (const name of chosen.length ? chosen : Object.keys(GROUPS)) {
      if (name === "ratio" && !options.script) console.log("     The row against SciPy needs --script FILE.");
      for (const row of await GROUPS[name](options)) if (!report(row)) process.exitCode = 1;
    }
  })
  .parseAsync();
