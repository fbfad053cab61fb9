// The claims of the post. Each is checked in one place: the cell of the book that is tagged `claim:ID`.
import { type Finding, FINDING_MIME } from "../figures/finding";
import { CheckError, InputError } from "../numerics/errors";
import { executeAll, type RunOptions } from "./kernel/execute";
import { type Cell, type NotebookFile, tagsOf } from "./notebook/notebook";

/** A claim, with the verdict that the checks of its cell earn, and what that cell found. Texts are Markdown. */
export interface LedgerRow {
  readonly id: string;
  readonly statement: string;
  readonly verdict: "reproduced" | "corrected" | "refuted";
  readonly evidence: string;
  readonly value: number;
  /** What `value` is, in plain words. */
  readonly quantity: string;
}

const tex = String.raw;

/** Each claim's verdict, and what the post states, in our words and in the order of the book. */
const CLAIMS: Readonly<Record<string, readonly [LedgerRow["verdict"], string]>> = {
  "threshold-moments": [
    "reproduced",
    tex`The threshold has mean $1$, variance $1-p$ and tail $(1-p)^{\lfloor x/p\rfloor}$.`,
  ],
  "threshold-limit": [
    "reproduced",
    tex`As $p \to 0$ the threshold tends to $\mathrm{Exp}(1)$, for unequal probabilities too.`,
  ],
  "lp-equivalence": ["reproduced", tex`The matching LP and the configuration LP agree as $p \to 0$.`],
  "alpha-expectation": [
    "reproduced",
    tex`$\mathbb E\,\alpha_u = \int_0^{\ell^\infty} e^{-\theta} f(\theta)\,d\theta$.`,
  ],
  "huang-zhang-ratio": [
    "reproduced",
    tex`Huang and Zhang's inequality gives $\Gamma \approx 0.576$, with a closed form for $f$.`,
  ],
  "zgraph-minimum": ["reproduced", tex`On the Z-graph, the least value of $\mathbb E[M]/n$ tends to 0.583845.`],
  "zgraph-curve": ["corrected", tex`$\mathbb E[M]/n \to 1-e^{-\alpha}(\alpha+(1-\alpha)/e)$ with $\alpha = k/n$.`],
  "prefix-invariance": ["reproduced", tex`The real and the phantom run agree while the clock is below $\theta_u$.`],
  "structural-lemma": [
    "reproduced",
    tex`At most $(\ell^\infty - \theta_u)/p$ arrivals are matched in one of the two runs only.`,
  ],
  "descending-density": ["refuted", tex`$(\mu_S - \mu_S^\theta)((a, b]) \le b - a$ on $(\theta_u, \ell^\infty]$.`],
  proposition: [
    "refuted",
    tex`For fixed $\theta_{-u}$, $\mathbb E \sum_{v \in S} \beta_v \ge ` +
      tex`\int_{\ell^\infty - L}^{\ell^\infty} e^{-\ell} (1 - f(\ell))\,d\ell + (1 - L)(1 - f(\ell^\infty))$.`,
  ],
  "block-atom-ratio": ["corrected", tex`The LP for $f$ on Example 3 gives $\Gamma = 0.5804535653$.`],
  "script-ratio": ["corrected", "The appended script is the code for the LP of Example 3."],
  "balance-ratio": [
    "reproduced",
    "Stochastic Balance is 0.580-competitive for vanishing, equal probabilities (implied, never stated).",
  ],
};

const checks = (cell: Cell, id: string): boolean => tagsOf(cell).includes(`claim:${id}`);

/** The row of a claim, if its cell is among these executed notebooks and has called `conclude`. */
function rowOf(id: string, notebooks: readonly NotebookFile[]): LedgerRow | undefined {
  const cells = notebooks.flatMap(({ cells }) => cells.filter((cell) => checks(cell, id)));
  for (const output of cells.flatMap(({ outputs = [] }) => outputs)) {
    if (output.output_type !== "display_data") continue;
    const finding = output.data[FINDING_MIME] as Finding | undefined;
    if (finding?.claim !== id) continue;
    const [verdict, statement] = CLAIMS[id];
    const evidence = String(output.data["text/markdown"]).replace(/\s+/g, " ");
    return { id, statement, verdict, evidence, value: finding.value, quantity: finding.quantity };
  }
  return undefined;
}

/**
 * The rows of the claims named, or of all. Where the notebooks that are already `executed` lack a claim, the `bundled`
 * one that has it is run as far as its cell. A check that fails on the way throws a CheckError.
 */
export async function runLedger(
  ids: readonly string[],
  { executed, bundled }: Readonly<Record<"executed" | "bundled", readonly NotebookFile[]>>,
  options: RunOptions,
): Promise<LedgerRow[]> {
  const known = Object.keys(CLAIMS);
  const unknown = ids.find((id) => !known.includes(id));
  if (unknown !== undefined) throw new InputError(`no claim is named "${unknown}"; there are ${known.join(", ")}`);
  const chosen = known.filter((id) => ids.length === 0 || ids.includes(id));
  const lacking = chosen.filter((id) => !rowOf(id, executed));
  const needed = bundled.map((notebook) => {
    const last = notebook.cells.map((cell) => lacking.some((id) => checks(cell, id))).lastIndexOf(true);
    return { ...notebook, cells: notebook.cells.slice(0, last + 1) };
  });
  const all = [...executed, ...(await executeAll(needed, options))];
  return chosen.map((id) => {
    const row = rowOf(id, all);
    if (!row) throw new CheckError(`claim ${id}: no cell that is tagged claim:${id} calls conclude for it`);
    return row;
  });
}
