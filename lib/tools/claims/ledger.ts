import { CheckError, checkNumber, InputError } from "../../numerics/errors";
import { lpEquivalence } from "./benchmarks";
import type { Claim, Finding } from "./claim";
import { alphaExpectation } from "./duals";
import { descendingDensity, prefixInvariance, proposition, structuralLemma } from "./phantom";
import { balanceRatio, blockAtomValue, huangZhangClosedForm, scriptValue } from "./ratios";
import { thresholdLimit, thresholdMoments } from "./thresholds";
import { zGraphCurve, zGraphLeastRatio } from "./z-graph";

/** The claims of the post, in the order of the book. */
const CLAIMS: readonly Claim[] = [
  thresholdMoments,
  thresholdLimit,
  lpEquivalence,
  alphaExpectation,
  huangZhangClosedForm,
  zGraphLeastRatio,
  zGraphCurve,
  prefixInvariance,
  structuralLemma,
  descendingDensity,
  proposition,
  blockAtomValue,
  scriptValue,
  balanceRatio,
];

/** A claim with what its check found. */
export interface LedgerRow extends Finding {
  readonly id: string;
  readonly statement: string;
}

async function earn({ id, statement, verdict, check }: Claim): Promise<LedgerRow> {
  try {
    const finding = await check();
    if (finding.verdict !== verdict) {
      throw new CheckError(`recorded as ${verdict}, but its check finds it ${finding.verdict}. ${finding.evidence}`);
    }
    return { id, statement, verdict, evidence: finding.evidence, value: checkNumber("its value", finding.value) };
  } catch (error) {
    throw new CheckError(`claim ${id}: ${error instanceof Error ? error.message : error}`, { cause: error });
  }
}

/** Runs the check of every claim, or of those named, and throws a CheckError at the first that loses its verdict. */
export async function runLedger(
  ids: readonly string[] = [],
  progress?: (done: number, total: number, id: string) => void,
): Promise<LedgerRow[]> {
  const known = CLAIMS.map((claim) => claim.id);
  const unknown = ids.find((id) => !known.includes(id));
  if (unknown !== undefined) throw new InputError(`no claim is named "${unknown}"; there are ${known.join(", ")}`);
  const chosen = CLAIMS.filter((claim) => ids.length === 0 || ids.includes(claim.id));
  const rows: LedgerRow[] = [];
  for (const claim of chosen) {
    progress?.(rows.length, chosen.length, claim.id);
    rows.push(await earn(claim));
  }
  return rows;
}
