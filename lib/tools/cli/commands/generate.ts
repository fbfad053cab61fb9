import { once } from "node:events";
import { setTimeout } from "node:timers/promises";
import type { Command } from "commander";
import { blockAtomInstance } from "../../../post/06-lp-for-f/hard-instance";
import { zGraphMinimum } from "../../../post/04-z-graph";
import { interruptible } from "../../interrupt";
import { randomGraph, triangularGraph, unitBatch, zGraph, type RandomGraphSpec } from "../../../model/families";
import { instanceJsonPieces } from "../../../files/write";
import type { Instance } from "../../../model/instance";
import { checkInteger } from "../../../numerics/errors";
import { writeWhole } from "../../write-whole";
import { numberFlag } from "../flags";
import { probabilityFlag } from "../instance-flags";

interface Flags extends Omit<RandomGraphSpec, "offline" | "degree"> {
  readonly n: number;
  readonly k?: number;
  readonly degree?: number;
  readonly out?: string;
}

async function print(instance: Instance, out: string | undefined): Promise<void> {
  if (out !== undefined && out !== "-") {
    return interruptible(async () => {
      writeWhole(out, instanceJsonPieces(instance));
      await setTimeout(10); // Ctrl-C is heard only now, so it leaves no temporary file behind.
    });
  }
  for (const piece of instanceJsonPieces(instance)) {
    if (!process.stdout.write(piece)) await once(process.stdout, "drain");
  }
}

/** Says so if a batch of whole arrivals cannot bring exactly one unit of load. */
function noteBatch(p: number): number {
  const load = unitBatch(p) * p;
  if (load > 1 + 1e-9) {
    console.error(
      `note: 1/p is not whole, so a batch has ${unitBatch(p)} arrivals and the load ${load.toPrecision(6)}`,
    );
  }
  return p;
}

export function register(program: Command): void {
  const generate = program.command("generate").description("print an instance of a known family as JSON");
  const family = (name: string, summary: string, build: (flags: Flags) => Instance | Promise<Instance>): Command =>
    generate
      .command(name)
      .description(summary)
      .option("--n <count>", "the number of offline vertices", numberFlag, 100)
      .option("--p <probability>", "the probability of each edge", probabilityFlag, 0.01)
      .option("--seed <seed>", "names the random draws, in a family that has any", "1")
      .option("--out <file>", "write to this file, whole or not at all")
      .option("--json", "print one JSON value, as is done anyway")
      .action(async (flags: Flags) => print(await build({ ...flags, n: checkInteger("n", flags.n, 1) }), flags.out));
  const varied: typeof family = (...args) =>
    family(...args)
      .option("--min-p <probability>", "draw each probability uniformly between this and --p", probabilityFlag)
      .option("--max-weight <weight>", "draw each weight uniformly between 1 and this", numberFlag);

  varied("zgraph", "the Z-graph G(n, k)", ({ n, k = Math.round(zGraphMinimum().share * n), p, ...variation }) =>
    zGraph(n, k, noteBatch(p), variation),
  ).option("--k <count>", "how many batches see all later vertices (default: the hardest share of n)", numberFlag);
  varied("triangular", "the upper-triangular graph G(n, n)", ({ n, p, ...variation }) =>
    triangularGraph(n, noteBatch(p), variation),
  );
  family("block-atom", "the hard instance from the dual of the block-and-atom LP", ({ n, p }) =>
    blockAtomInstance(n, noteBatch(p)),
  );
  varied("random", "each online vertex sees a random set", ({ n, degree = Math.min(n, 10), ...flags }) =>
    randomGraph({ offline: n, degree, ...flags }),
  )
    .option("--online <count>", "the number of online vertices (default: n)", numberFlag)
    .option("--degree <count>", "the number of neighbours of each (default: 10, or n if less)", numberFlag)
    .option("--count <count>", "how many copies of each arrive (default: 1)", numberFlag);
}
