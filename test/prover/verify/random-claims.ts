// Random inequalities of the form "… >= gamma" with random exact functions, for the fuzz tests.
import { drawInteger, linspace, randomStream, range, slackOf } from "../../../lib";
import type { Certificate, Inequality, PiecewiseFunction } from "../../../lib";

/** A certificate for the inequality, with nothing checked. */
export function claim(inequality, gamma, knots: unknown[] = [0, 1], values: unknown[] = [0, 1]): Certificate {
  const f = { knots: knots.map(String), values: values.map(String) };
  return { format: "stochastic-rewards-certificate", version: 1, inequality, gamma: String(gamma), f };
}

export function randomClaim(seed): { inequality: Inequality; f: PiecewiseFunction; tops: number[] } {
  const random = randomStream("claim", seed);
  const pick = <T>(...options: T[]) => options[drawInteger(options.length, random)];
  const number = () => pick("1", "2", "0.5", "0.3", "(1/3)", "(-1)", "(-0.7)", "(-2)", "(1/e)");
  const names = ["x", "y", "z"].slice(0, pick(1, 2, 2, 2, 2, 3));
  const name = () => pick(...names);
  const bounded = () => pick(...names.slice(1), "0.5");
  const endless = random() < 0.3;
  // Where x has no end it appears only under a decaying exponential or in f, so that the slack stays bounded.
  const any = endless ? bounded : name;
  const place = () =>
    pick(name(), `x + ${bounded()}`, `1 - ${any()}`, `max(x - ${bounded()}, 0)`, `${name()} / 2`, "0.25");
  const weight = () =>
    pick(
      "1",
      any(),
      `${any()} * ${any()}`,
      `(${any()} - 0.4) ** 2`,
      `exp(${any()} - x)`,
      "x * exp(-x)",
      `min(${name()}, 0.6)`,
    );
  const kernel = () => pick("1", "t", `max(${any()} - t, 0)`, `(t - ${any()}) ** 2`, "exp(t / 2)");
  const integrand = () => pick("f(t)", "(1 - f(t))", `f(t + ${bounded()})`, "integral(f(s), s, 0, t)", "1");
  const atom = () =>
    pick(
      "1",
      `f(${place()})`,
      `f(${place()})`,
      `integral(exp(-t) * ${kernel()} * ${integrand()}, t, ${pick("0", place())}, ${place()})`,
    );
  // A bowl moves the least value away from the vertices of the cells.
  const bowl = () =>
    pick("0", `9 * (${any()} - 0.43) ** 2`, `9 * (${any()} - ${any()} / 2 - 0.17) ** 2`, "-9 * x * exp(-x / 2)");
  const term = () => `${number()} * ${weight()} * ${atom()}`;
  const holds = () => `${[bowl(), bowl(), ...range(pick(1, 2, 3)).map(term)].join(" + ")} >= gamma`;
  const border = `${pick("0.5", "0.25", `${bounded()} + 0.1`)}`;
  const cases = pick(
    [{ holds: holds() }],
    [{ holds: holds() }, { holds: holds() }],
    [
      { when: `x < ${border}`, holds: holds() },
      { when: `x >= ${border}`, holds: holds() },
    ],
  );
  const pieces = pick("linear" as const, "step" as const);
  const few = [0, ...[0.1, 0.25, 0.3, 0.5, 0.65, 0.75, 0.9].filter(() => random() < 0.5), 1];
  const knots = pick(few, range(17).map((i) => i / 16)); // prettier-ignore
  // Rough, or smooth so that many cells are settled at once, or straight but for one knot that those must not hide.
  const odd = pick(...knots);
  const height = pick<(x: number) => number>(
    () => drawInteger(101, random) / 100,
    (x) => Math.round(4e6 * x * (1 - x)) / 1e6,
    (x) => (x === odd ? pick(0, 1) : 0.5),
  );
  const values = knots.slice(pieces === "step" ? 1 : 0).map(height);
  const parameters = Object.fromEntries(names.map((n) => [n, [0, endless && n === "x" ? Infinity : 1] as const]));
  const inequality: Inequality = { name: `random ${seed}`, parameters, f: { end: 1, pieces, tail: "free" }, cases };
  return { inequality, f: { pieces, knots, values }, tops: names.map((n) => (endless && n === "x" ? 6 : 1)) };
}

const grid = (sides: number[][]): number[][] =>
  sides.reduce<number[][]>((points, side) => points.flatMap((x) => side.map((c) => [...x, c])), [[]]);

/**
 * The lowest left side found on a dense grid and then by a shrinking random search, and where. Samples keep off the
 * jumps of f, where rounding may put them on the wrong side.
 */
export function lowestSample({ inequality, f, tops }, seed) {
  const random = randomStream("search", seed);
  const left = slackOf(inequality, f, 0);
  const inside = (c: number, top: number) => Math.min(Math.max(c, 1e-10 * random()), top - 1e-10 * random());
  let [best, least] = [tops, Infinity];
  const visit = (near: number[], radius: number) => {
    const x = near.map((c, i) => inside(c + radius * (random() - 0.5), tops[i]));
    const value = left(named(x));
    if (value < least) [best, least] = [x, value];
  };
  for (const x of grid(tops.map((top) => linspace(0, top, [0, 1001, 41, 11][tops.length])))) visit(x, 1e-7);
  for (const step of range(1500)) visit(best, 0.2 * 0.988 ** step);
  return { best, least };
}

/** A point by the names of the parameters. */
export const named = (x: number[]) => Object.fromEntries(x.map((c, i) => ["xyz"[i], c]));
