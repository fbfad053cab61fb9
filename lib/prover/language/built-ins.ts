// The inequalities that come with the package. They are ordinary statements: a user's own is written the same way.
import type { Inequality } from "./statement";

/** f is non-decreasing, and 1 − 1/e from load 1 onwards. */
const FIXED_TAIL = { end: 1, monotone: "increasing", range: [0, 1], tail: "1 - 1/e" } as const;

/** Huang and Zhang's inequality for Stochastic Balance with vanishing, equal probabilities; p stands for p_u(S). */
export const huangZhangInequality: Inequality = {
  name: "huang-zhang",
  description:
    "With the structural lemma of Huang and Zhang (arXiv 2002.01802, Section 3), which is cited and not checked, " +
    "it makes Stochastic Balance gamma-competitive against the LP benchmark for vanishing, equal probabilities.",
  parameters: { l: [0, Infinity], p: [0, 1] },
  f: FIXED_TAIL,
  definitions: { alpha: "integral(exp(-t) * f(t), t, 0, l)" },
  cases: [
    { when: "p <= l", holds: "alpha + (exp(p - l) - exp(-l)) * (1 - f(l)) >= gamma * p" },
    { when: "p >= l", holds: "alpha + (1 - l + p - exp(-l)) * (1 - f(l)) >= gamma * p" },
  ],
};

/** The post's Example 3: S is a block of length b from the load a, and then an atom of mass 1 − b. */
export const blockAtomInequality: Inequality = {
  name: "block-atom",
  description: "It proves no competitive ratio: it rests on the Descending Density Lemma, which is false.",
  parameters: { a: [0, Infinity], b: [0, 1] },
  f: FIXED_TAIL,
  definitions: { before: "integral(exp(-t) * f(t), t, 0, a)" },
  cases: [{ holds: "before + exp(-a) * (1 - exp(-b)) + (1 - b) * (1 - f(a + b)) >= gamma" }],
};

/**
 * What the proof of notebook 9 leaves to be computed. The first case is Example 3 less a correction, `loss`, for the
 * arrivals that wait; the last says that 1 − f + f′ ≤ 1 − 0.55x, which bounds the cost of a wait.
 */
export const balanceInequality: Inequality = {
  name: "balance",
  description:
    "With the written proof of notebook 9, which has not been peer-reviewed, it makes Stochastic Balance " +
    "gamma-competitive against OPT for unit weights, a fixed tie order and equal probabilities p, as p tends to 0.",
  parameters: { a: [0, Infinity], b: [0, 1], t: [0, 0.8] },
  where: "t <= a + b",
  f: { end: 0.8, monotone: "increasing", curvature: "concave", range: [0, 1], tail: "1 - 1/e" },
  definitions: {
    own: "integral(exp(-x) * f(x), x, 0, a) + exp(-a) * (1 - exp(-b))",
    loss: "integral((1 - 0.55 * x) * (min(x, a) - 1 + exp(-min(x, a))) - f(a + b) + f(x), x, t, a + b)",
  },
  cases: [
    { when: "a + b <= 0.8", holds: "own + (1 - b) * (1 - f(a + b)) - loss >= gamma" },
    { when: "a + b <= 0.8", holds: "own - loss >= gamma * b" },
    { when: "a + b >= 0.8 && a <= 0.4", holds: "own + (1 - b) * (2 - a - exp(-a)) / e >= gamma" },
    { when: "a + b >= 0.8 && a >= 0.4", holds: "own + (1 - b) * exp(-a - 1/2) * (3/2 - exp(-a)) >= gamma" },
    { when: "b == 0 && a <= 0.8", holds: "f(a) - f(t) <= integral(f(x) - 0.55 * x, x, t, a)" },
  ],
};

/** The inequality of the script appended to the post: Huang and Zhang's, with 1 − f(t) inside the last integral. */
export const scriptInequality: Inequality = {
  name: "script",
  description: "It proves no competitive ratio: no lemma backs it, and Balance earns less on the block-atom instance.",
  parameters: { l: [0, Infinity], p: [0, 1] },
  f: FIXED_TAIL,
  definitions: {
    alpha: "integral(exp(-t) * f(t), t, 0, l)",
    beta: "exp(-l) * p * (1 - f(l)) + integral(exp(-t) * max(p - (l - t), 0) * (1 - f(t)), t, 0, l)",
  },
  cases: [{ holds: "alpha + beta >= gamma * p" }],
};

/** Ranking, after Devanur, Jain and Kleinberg (SODA 2013), inequality (1). Its value is 1 − 1/e. */
export const rankingInequality: Inequality = {
  name: "ranking",
  description:
    "With Lemma 3 of Devanur, Jain and Kleinberg (SODA 2013), which is cited and not checked, it makes Ranking " +
    "gamma-competitive for online bipartite matching, in which every try succeeds.",
  parameters: { y: [0, 1] },
  f: { end: 1, monotone: "increasing", range: [0, 1], pinned: [[1, 1]] },
  cases: [{ holds: "integral(f(t), t, 0, y) + 1 - f(y) >= gamma" }],
};

/** Huang and Zhang's inequality (14), for vertex weights and unequal probabilities. Its value is (1 + e^−2)/2. */
export const huangZhangUnequalInequality: Inequality = {
  name: "huang-zhang-unequal",
  description:
    "With Section 4 of Huang and Zhang (arXiv 2002.01802), which is cited and not checked, and if f(0) = 1 - gamma, " +
    "it gives their algorithm's ratio against the LP benchmark for vertex weights and vanishing, unequal probabilities.",
  parameters: { l: [0, 1] },
  f: FIXED_TAIL,
  cases: [{ holds: "1 - exp(-l) + (1 - f(l)) - integral(1 - f(t), t, 0, l) >= gamma" }],
};

/** Property (d) of Goyal and Udwani's scaling function, here f, for vertex weights and unequal probabilities. */
export const goyalUdwaniInequality: Inequality = {
  name: "goyal-udwani",
  description:
    "It is property (d) of Goyal and Udwani (arXiv 1905.12778, Section 4), whose benchmark is the stochastic " +
    "offline optimum. It gives no ratio alone: their proof also needs f to fall strictly, and as fast as 1/x.",
  parameters: { x: [0, Infinity] },
  f: { end: 8, monotone: "decreasing", range: [0, 1], tail: "free" },
  cases: [{ holds: "1 - exp(-x) * (1 - (x + 1) * f(x)) - integral(exp(-t) * f(t), t, 0, x) >= gamma" }],
};

/** The built-in inequalities, each with the grid that the command line uses unless it is told otherwise. */
export const BUILT_INS: readonly { readonly inequality: Inequality; readonly grid: number }[] = [
  { inequality: huangZhangInequality, grid: 128 },
  { inequality: balanceInequality, grid: 48 },
  { inequality: blockAtomInequality, grid: 100 },
  { inequality: scriptInequality, grid: 100 },
  { inequality: rankingInequality, grid: 200 },
  { inequality: huangZhangUnequalInequality, grid: 200 },
  { inequality: goyalUdwaniInequality, grid: 800 },
];

/** What a statement says, as a text that ignores its labels, the order of its fields and quotes around its numbers. */
function content(inequality: Inequality): string {
  return JSON.stringify({ ...inequality, name: undefined, description: undefined }, (_, value) => {
    if (typeof value === "number") return String(value);
    if (typeof value === "string") return value.replace(/\s/g, "");
    if (typeof value !== "object" || Array.isArray(value)) return value;
    return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
  });
}

/** The built-in that a well-formed statement repeats word for word, under whatever name. */
export function sameBuiltIn(statement: Inequality): Inequality | undefined {
  return BUILT_INS.find(({ inequality }) => content(inequality) === content(statement))?.inequality;
}

/** A warning if the statement has the name or the description of a built-in, but not its wording. */
export function borrowedLabel(statement: Inequality): string | undefined {
  const lender = BUILT_INS.find(
    ({ inequality }) => inequality.name === statement.name || inequality.description === statement.description,
  )?.inequality;
  if (!lender || lender === sameBuiltIn(statement)) return undefined;
  return `This statement differs from the built-in ${lender.name}, whose name or description it carries.`;
}
