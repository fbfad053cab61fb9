import { InputError } from "../../numerics/errors";

/** An exact constant: a number, which stands for the decimal that prints it, or a formula such as "1 - 1/e". */
export type Constant = number | string;

/** What is asked of the unknown function f. */
export interface FunctionShape {
  /** f is piecewise on [0, end]. */
  readonly end: Constant;
  /** Continuous and piecewise linear (the default), or constant on each interval (knot, next knot]. */
  readonly pieces?: "linear" | "step";
  /** In the weak sense: a constant f is both. */
  readonly monotone?: "increasing" | "decreasing";
  /** In the weak sense, and on all of f's domain: with a tail that is [0, ∞), the join included. Not for steps. */
  readonly curvature?: "concave" | "convex";
  /** The low end may be -Infinity, and the high end Infinity. */
  readonly range?: readonly [Constant, Constant];
  /** From `end` on, f has this value, or any one value if "free". Without a tail, f is not defined beyond `end`. */
  readonly tail?: Constant;
  /** Pairs [x, f(x)], for x in [0, end]. */
  readonly pinned?: readonly (readonly [Constant, Constant])[];
}

/** An inequality, and the part of the domain on which it must hold. */
export interface InequalityCase {
  /** Affine comparisons joined by &&, such as "p <= l". Without it, the whole domain. */
  readonly when?: string;
  /** A comparison or equation, linear in f and gamma, such as "integral(f(t), t, 0, y) + 1 - f(y) >= gamma". */
  readonly holds: string;
}

/** A family of inequalities, linear in an unknown function f and a ratio gamma, as plain data. */
export interface Inequality {
  readonly name: string;
  /** A note for people. It is no part of what is solved or proved. */
  readonly description?: string;
  /** One to four real parameters, each with its closed range. An upper end may be Infinity. */
  readonly parameters: Readonly<Record<string, readonly [Constant, Constant]>>;
  /** Affine comparisons joined by && that cut the domain out of the box, such as "a + b <= 1". */
  readonly where?: string;
  readonly f: FunctionShape;
  /** Names for formulas in the parameters. Each may use those before it. */
  readonly definitions?: Readonly<Record<string, string>>;
  /** Together they must cover the domain. Where several apply, all must hold. */
  readonly cases: readonly InequalityCase[];
}

/** Throws an InputError that names `place` unless the value has a certain form. */
export type Check = (value: unknown, place: string) => void;

/** The check that `accepts` a value, described to the user as `expected`. */
export function form(expected: string, accepts: (value: unknown) => boolean): Check {
  return (value, place) => {
    if (!accepts(value))
      throw new InputError(`${place} ${value === undefined ? "is missing: it " : ""}must be ${expected}`);
  };
}

const object = form("an object", (value) => typeof value === "object" && value !== null && !Array.isArray(value));

/** The check that also accepts a missing value. */
export const optional =
  (check: Check): Check =>
  (value, place) =>
    value === undefined ? undefined : check(value, place);
const oneOf = (...words: string[]): Check =>
  form(`"${words.join('" or "')}"`, (value) => words.includes(value as string));
const text = (limit: number): Check =>
  form(`a text of at most ${limit} characters`, (value) => typeof value === "string" && value.length <= limit);
const constant = form(
  "a number, or a formula of at most 200 characters",
  (value) => typeof value === "number" || (typeof value === "string" && value.length <= 200),
);

/** A list of `least` to `most` entries. */
export function listOf(entry: Check, least: number, most: number): Check {
  const length = least === most ? least : `${least} to ${most}`;
  const list = form(`a list of ${length} entries`, (v) => Array.isArray(v) && v.length >= least && v.length <= most);
  return (value, place) => {
    list(value, place);
    for (const [i, item] of (value as unknown[]).entries()) entry(item, `${place}[${i}]`);
  };
}

/** An object with these fields and no others, so that a misspelt one is never ignored. */
export function fields(checks: Record<string, Check>): Check {
  return (value, place) => {
    object(value, place);
    const unknown = Object.keys(value as object).find((key) => !Object.hasOwn(checks, key));
    if (unknown !== undefined) {
      throw new InputError(`${place} has no field ${quote(unknown)}: its fields are ${Object.keys(checks).join(", ")}`);
    }
    for (const [key, check] of Object.entries(checks))
      check((value as Record<string, unknown>)[key], `${place}.${key}`);
  };
}

/** A user's text, cut short and with its control characters escaped, for a message. */
export const quote = (words: string): string => JSON.stringify(words.slice(0, 80)).replace(/\p{C}/gu, "\uFFFD");

const RESERVED = "f e gamma exp integral max min Infinity true false null this".split(" ");

/** What a name looks like: ϕ as φ, x₁ as x1, and each Greek letter that is drawn like a Latin one as that one. */
const looks = (name: string): string =>
  name.replace(/[^ℓ]/gu, (c) => "ABEZHIKMNOPTYXo"["ΑΒΕΖΗΙΚΜΝΟΡΤΥΧο".indexOf(c)] ?? c.normalize("NFKC"));

/** Throws if the name is one of the others, or could be taken for one. */
export function checkNewName(name: string, others: readonly string[]): void {
  const twin = others.find((other) => looks(other) === looks(name));
  if (twin === name) throw new InputError(`the name ${name} is already in use`);
  if (twin) throw new InputError(`the names ${twin} and ${name} look alike, but are spelt with different characters`);
}

/**
 * Whether a parameter, a definition or a variable of integration may have this name. Other alphabets have letters that
 * are invisible, run from right to left or can spell a look-alike of gamma, so a printed statement could mislead.
 */
export const isFreeName = (name: string): boolean =>
  /^[A-Za-zΑ-Ωα-ωϑϕϵℓ][\wΑ-Ωα-ωϑϕϵℓ₀-₉]{0,39}$/u.test(name) && !RESERVED.includes(looks(name));

function named(entry: Check, least: number, most: number): Check {
  return (value, place) => {
    object(value, place);
    const entries = Object.entries(value as object);
    if (entries.length < least || entries.length > most)
      throw new InputError(`${place} must have ${least} to ${most} entries`);
    for (const [name, item] of entries) {
      if (!isFreeName(name))
        throw new InputError(`${place}: ${quote(name)} is reserved, or is not a name in plain Latin or Greek letters`);
      entry(item, `${place}.${name}`);
    }
  };
}

const pair = listOf(constant, 2, 2);
const formula = text(2000);

/** Checks the fields of an Inequality. Its formulas are checked by `normalForm`. */
export const checkStatement: Check = fields({
  name: form(
    "one line of 1 to 80 characters",
    (value) => typeof value === "string" && /^[^\p{C}\p{Zl}\p{Zp}]{1,80}$/u.test(value),
  ),
  description: optional(text(2000)),
  parameters: named(pair, 1, 4),
  where: optional(formula),
  f: fields({
    end: constant,
    pieces: optional(oneOf("linear", "step")),
    monotone: optional(oneOf("increasing", "decreasing")),
    curvature: optional(oneOf("concave", "convex")),
    range: optional(pair),
    tail: optional(constant),
    pinned: optional(listOf(pair, 0, 32)),
  }),
  definitions: optional(named(formula, 0, 32)),
  cases: listOf(fields({ when: optional(formula), holds: formula }), 1, 32),
});

/** Runs `work`, and puts `place` before the message of any InputError that it throws. */
export function within<T>(place: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
  }
}

/** A point as "l = 0.5, p = 1". */
export function pointText(names: readonly string[], point: readonly number[]): string {
  return names.map((name, i) => `${name} = ${point[i]}`).join(", ");
}
