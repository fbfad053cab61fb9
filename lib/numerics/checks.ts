import { CheckError } from "./errors";
import type { Estimate } from "./statistics";

const rounded = (value: number, digits: number): string => String(Number(Number(value).toPrecision(digits)));

/** Two numbers, to six digits or to two more than it takes to tell them apart. */
function toldApart(x: number, y: number): [string, string] {
  const shared = Math.ceil(Math.log10(Math.abs(y / (x - y))));
  const digits = Number.isFinite(shared) ? Math.min(Math.max(shared + 2, 6), 17) : 6;
  return [rounded(x, digits), rounded(y, digits)];
}

/** Throws unless `holds`. `what` states the claim being checked. */
export function assertTrue(holds: boolean, what: string): void {
  if (!holds) throw new CheckError(`check failed: ${what}`);
}

/** Throws unless |actual − expected| ≤ tolerance. NaN is close to nothing. */
export function assertClose(actual: number, expected: number, tolerance = 1e-9, what = "two routes agree"): void {
  if (Math.abs(actual - expected) <= tolerance) return;
  const [got, wanted] = toldApart(actual, expected);
  assertTrue(false, `${what}: ${got} is not within ${rounded(tolerance, 2)} of ${wanted}`);
}

/** Throws unless low ≤ high. `what` states the claim being checked. */
export function assertAtMost(low: number, high: number, what: string): void {
  if (!(low <= high)) assertTrue(false, `${what}: ${toldApart(low, high).join(" is above ")}`);
}

/** Throws unless a simulated mean lies within four standard errors of `expected`, plus a known `bias` of the model. */
export function assertConsistent(
  simulated: Pick<Estimate, "mean" | "standardError">,
  expected: number,
  bias = 0,
  what = "simulation agrees with theory",
): void {
  const rounding = 1e-12 * Math.max(1, Math.abs(expected));
  assertClose(simulated.mean, expected, 4 * simulated.standardError + bias + rounding, what);
}
