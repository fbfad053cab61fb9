/** What we find of a claim in the post. */
export type Verdict = "reproduced" | "corrected" | "refuted" | "open";

/** What a check found. Its verdict follows from what it computed. */
export interface Finding {
  readonly verdict: Verdict;
  /** The number that we compute for this claim. */
  readonly value: number;
  /** Markdown, one or two sentences with the computed numbers: what `value` is, and what kind of evidence backs it. */
  readonly evidence: string;
}

/** A claim of the post, with the check that earns its verdict. */
export interface Claim {
  readonly id: string;
  /** Markdown: what the post claims, in our words. */
  readonly statement: string;
  /** The verdict that the book reports. The ledger fails unless `check` arrives at the same one. */
  readonly verdict: Verdict;
  /** Computes the finding, and throws a CheckError if two of our own routes disagree. */
  readonly check: () => Finding | Promise<Finding>;
}
