import fs from "node:fs";
import v8 from "node:v8";
import type { Command } from "commander";
import { parseCertificate } from "../../../prover/verify/format";
import { verifyCertificate, type Verification } from "../../../prover/verify/verify";
import { within } from "../../../prover/language/statement";
import { borrowedLabel, sameBuiltIn } from "../../../prover/language/built-ins";
import { decodeText } from "../../../files/text";
import { checkPositive, InputError } from "../../../numerics/errors";
import { numberFlag } from "../flags";
import { printJson } from "../output";

const MOST_MEGABYTES = 8;

/** The bytes of a file or of standard input. Reading stops as soon as there are too many for a certificate. */
async function readBytes(file: string, name: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  try {
    for await (const chunk of file === "-" ? process.stdin : fs.createReadStream(file)) {
      if ((length += chunk.length) > MOST_MEGABYTES * 1e6)
        throw new Error(`a certificate has at most ${MOST_MEGABYTES} MB`);
      chunks.push(chunk);
    }
  } catch (error) {
    throw new InputError(`cannot read ${name}: ${(error as Error).message.replace(/^\w+: |,.*/gs, "")}`);
  }
  return Buffer.concat(chunks);
}

function report({ status, reason, statement }: Verification): string {
  if (status === "invalid") return `INVALID: ${reason}.\nThe certificate claims this, which is false:\n\n${statement}`;
  if (status === "undecided") return `UNDECIDED: ${reason}.\nThis is neither proved nor refuted:\n\n${statement}`;
  return (
    `VALID: the following is proved.\n\n${statement}\n\n` +
    "This proves the inequality. It proves a competitive ratio only if the lemma behind the inequality holds."
  );
}

export function register(program: Command): void {
  program
    .command("verify")
    .description("prove a certificate's inequality for all real parameters, with no LP solver")
    .argument("<certificate>", "a file written by ratio --certificate, or - for standard input")
    .option("--seconds <s>", "give up as undecided after this long", numberFlag, 60)
    .option("--json", "print one JSON value")
    .action(async (file: string, { seconds, json }: { seconds: number; json?: boolean }) => {
      checkPositive("--seconds", seconds);
      // V8 would spend as long on inlining array methods, again and again, as the verifier spends on its proof.
      v8.setFlagsFromString("--no-turbo-inline-array-builtins");
      const name = file === "-" ? "stdin" : file;
      const certificate = parseCertificate(decodeText(await readBytes(file, name), name), name);
      const verification = within(name, () => verifyCertificate(certificate, { seconds }));
      const builtIn = sameBuiltIn(certificate.inequality)?.name ?? null;
      const origin = builtIn
        ? `The statement is that of the built-in ${builtIn}.`
        : borrowedLabel(certificate.inequality);
      if (json) printJson({ ...verification, builtIn });
      else console.log([report(verification), origin].filter(Boolean).join("\n"));
      if (!verification.valid) process.exitCode = 1;
    });
}
