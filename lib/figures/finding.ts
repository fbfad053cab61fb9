import { checkNumber } from "../numerics/errors";
import { host } from "./display";
import type { Markdown } from "./prose";

/** What the cell of a claim has found. The table of claims shows these very numbers. */
export interface Finding {
  /** The id of the claim, as in the cell's tag `claim:ID`. */
  readonly claim: string;
  readonly value: number;
  /** What `value` is, in a few plain words. */
  readonly quantity: string;
  /** One or two sentences with the computed numbers, which say what kind of evidence they are. */
  readonly evidence: Markdown;
}

/** The MIME type under which a notebook stores a finding. */
export const FINDING_MIME = "application/vnd.stochastic-rewards.finding.v1+json";

/** Displays the evidence for a claim, and hands the finding to the table of claims. Call it after the cell's checks. */
export function conclude({ claim, value, quantity, evidence }: Finding): void {
  const finding = { claim, value: checkNumber("value", value), quantity };
  host.display({ "text/markdown": evidence.markdown, [FINDING_MIME]: finding });
}
