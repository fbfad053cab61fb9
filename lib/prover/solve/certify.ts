// The search for a certificate. None of it needs to be trusted: whatever it returns, the verifier has accepted.
import { CheckError, checkInteger, checkNumber, checkPositive, InputError } from "../../numerics/errors";
import { floatForm, type FloatShape } from "../language/float-form";
import { normalForm } from "../language/normal-form";
import { checkPiecewise, type PiecewiseFunction } from "../language/piecewise";
import type { Inequality } from "../language/statement";
import { CERTIFICATE_FORMAT, certificateText, MOST_KNOTS, parseCertificate, versionFor } from "../verify/format";
import type { Certificate } from "../verify/format";
import { verifyCertificate, type Patience, type Verification } from "../verify/verify";
import { equationsOf, meetEquations } from "./equations";

type Fixed = readonly [text: string, value: number];

/** Γ is given to this many decimals. */
const DECIMALS = 7;

/** A value of f this close to one that the shape fixes is taken to be that value. */
const TOLERANCE = 1e-7;

/** A lower Γ cannot mend an error in a case that does not involve Γ. Moving f by one of these often does. */
const SHIFTS = [0, ...[1e-8, 1e-7, 1e-6, 3e-6, 1e-5, 3e-5, 1e-4, 3e-4, 1e-3].flatMap((size) => [-size, size])];

/** A knot as a short decimal, or as the fraction with a small denominator that it was meant to be, such as 1/3. */
function exactKnot(x: number): string {
  const near = (y: number): boolean => Math.abs(x - y) <= 1e-14 * x;
  if (near(Number(x.toFixed(9)))) return String(Number(x.toFixed(9)));
  for (let d = 3; d <= 10_000; d++) if (near(Math.round(x * d) / d)) return `${Math.round(x * d)}/${d}`;
  return String(x);
}

/**
 * The knots at which f clearly bends the way that it should. Where it runs straight, rounding would bend it the wrong
 * way, so those knots go, unless f is flat or pinned there.
 */
function corners({ knots, values }: PiecewiseFunction, { curvature, pinned }: FloatShape): number[] {
  const kept: number[] = [];
  const isStraight = (a: number, b: number, c: number): boolean => {
    const chord = values[a] + ((values[c] - values[a]) * (knots[b] - knots[a])) / (knots[c] - knots[a]);
    const bulge = (values[b] - chord) * (curvature === "concave" ? 1 : -1);
    const isFlat = values[a] === values[b] && values[b] === values[c];
    return bulge < 1e-11 && bulge > -TOLERANCE && !isFlat && !pinned.some(([x]) => Math.abs(x - knots[b]) < 1e-12);
  };
  for (const i of knots.keys()) {
    while (kept.length > 1 && isStraight(kept.at(-2)!, kept.at(-1)!, i)) kept.pop();
    kept.push(i);
  }
  return kept;
}

/** The values that the shape names, each as it is written and in floating point. */
function fixedValues({ f: { range, tail, pinned = [] } }: Inequality, shape: FloatShape): Fixed[] {
  return [
    ...(typeof shape.tail === "number" ? [[String(tail), shape.tail] as const] : []),
    ...pinned.map(([, y], i): Fixed => [String(y), shape.pinned[i][1]]),
    ...(range ?? []).map((y, i): Fixed => [String(y), shape.range[i]]),
  ];
}

/**
 * f moved up by about `shift`, with exact knots and values, and rid of the rounding errors that would break its shape.
 * The fixed values stay put, and no two values change their order.
 */
function exactPieces(inequality: Inequality, shape: FloatShape, f: PiecewiseFunction, shift: number): Certificate["f"] {
  const fixed = fixedValues(inequality, shape);
  const direction = { increasing: 1, decreasing: -1, neither: 0 }[shape.monotone ?? "neither"];
  let previous = f.values[0];
  const values = f.values.map((value): Fixed => {
    const backwards = direction * (previous - value);
    if (!(backwards > 0 && backwards <= TOLERANCE)) previous = value;
    const moved = previous + shift * Math.min(1, ...fixed.map(([, y]) => Math.abs(y - previous)));
    return fixed.find(([, y]) => Math.abs(y - previous) <= TOLERANCE) ?? [String(Number(moved.toFixed(12))), moved];
  });
  const knots = [...f.knots.slice(0, -1).map(exactKnot), String(inequality.f.end)];
  if (!shape.curvature) return { knots, values: values.map(([text]) => text) };
  const kept = corners({ ...f, values: values.map(([, y]) => y) }, shape);
  return { knots: kept.map((i) => knots[i]), values: kept.map((i) => values[i][0]) };
}

/** The highest number of units up to `top` that `check` accepts. If it accepts none, why it refused `top`. */
function highestClaim(check: (units: number) => Verification, top: number): number | Verification {
  // Step down in growing strides until one Γ is accepted, and then bisect between it and the last one refused.
  const bottom = top > 0 ? 0 : top - 10 ** DECIMALS;
  const first = check(top);
  let [accepted, refused, outcome] = [top, top + 1, first];
  for (let stride = 1; outcome.at && accepted > bottom; stride *= 4) {
    [accepted, refused] = [Math.max(bottom, accepted - stride), accepted];
    outcome = check(accepted);
  }
  while (outcome.valid && refused - accepted > 1) {
    const middle = Math.floor((accepted + refused) / 2);
    if (check(middle).valid) accepted = middle;
    else refused = middle;
  }
  return outcome.valid ? accepted : outcome.at ? first : outcome;
}

/**
 * A certificate for the inequality with an exact copy of f, which is shifted by up to 1e-3 if no Γ suits it as it is.
 * Its Γ is the highest with seven decimals, up to `gamma`, that the verifier accepts within `seconds`. If there is
 * none, it throws a CheckError that says why.
 */
export function certify(
  inequality: Inequality,
  f: PiecewiseFunction,
  gamma: number,
  { seconds = 120, progress }: Patience = {},
): Certificate {
  const deadline = performance.now() + 1000 * checkPositive("seconds", seconds);
  const { shape, regions } = floatForm(inequality);
  checkPiecewise(f);
  checkInteger("f.knots.length", f.knots.length, 2, MOST_KNOTS);
  if (f.pieces !== shape.pieces) throw new InputError(`f.pieces must be "${shape.pieces}", as in the inequality`);
  if (Math.abs(f.knots.at(-1)! - shape.end) > 1e-12 * shape.end)
    throw new InputError(`f.knots must end at ${shape.end}`);
  const top = Math.floor(checkNumber("gamma", gamma, -1e6, 1e6) * 10 ** DECIMALS + 1e-6);
  const equations = equationsOf(normalForm(inequality).regions);
  const fixed = fixedValues(inequality, shape).map(([text]) => text);
  const cases = inequality.cases.map((entry, i) =>
    regions.some((region) => region.case === i && region.hasGamma) ? { ...entry, holds: "0 >= 0" } : entry,
  );
  const verify = (certificate: Certificate): Verification => {
    progress?.();
    return verifyCertificate(certificate, { seconds: Math.max(1e-9, (deadline - performance.now()) / 1000), progress });
  };

  let failure: string | undefined;
  for (const shift of SHIFTS) {
    const format = { format: CERTIFICATE_FORMAT, version: versionFor(inequality), inequality } as const;
    const exact = exactPieces(inequality, shape, f, shift);
    const claim = (units: number): Certificate =>
      meetEquations({ ...format, gamma: (units / 10 ** DECIMALS).toFixed(DECIMALS), f: exact }, equations, fixed);
    // The cases without Γ go first, alone: if one of them fails, no other Γ need be tried.
    const others = verify({ ...claim(top), inequality: { ...inequality, cases } });
    const found = others.valid ? highestClaim((units) => verify(claim(units)), top) : others;
    // A copy that survives JSON, with "Infinity" as text.
    if (typeof found === "number") return parseCertificate(certificateText(claim(found)));
    if (performance.now() >= deadline) throw new CheckError(`no certificate for ${inequality.name}: the time ran out`);
    failure ??= found.at ? `${found.reason}; no lower gamma or slightly shifted f mends it` : found.reason!;
    // With no place to blame, the shape of f is wrong, and a shift will not help.
    if (!found.at && shift === 0) break;
  }
  const hint =
    equations.length > 0
      ? ". An equation must be met exactly: if a weight such as exp(-t) forbids that, relax it to <= or >="
      : "";
  throw new CheckError(`no certificate for ${inequality.name}: ${failure}${hint}`);
}
