// The search for a certificate. None of it needs to be trusted: whatever it returns, the verifier has accepted.
import { CheckError, checkInteger, checkNumber, InputError } from "../../numerics/errors";
import { floatForm, type FloatShape } from "../language/float-form";
import { checkPiecewise, type PiecewiseFunction } from "../language/piecewise";
import type { Constant, Inequality } from "../language/statement";
import { CERTIFICATE_FORMAT, certificateText, MOST_KNOTS, parseCertificate, versionFor } from "../verify/format";
import type { Certificate } from "../verify/format";
import { verifyCertificate, type Verification } from "../verify/verify";

/** Γ is given to this many decimals. */
const DECIMALS = 7;

/** A value of f this close to one that the shape fixes is taken to be that value. */
const TOLERANCE = 1e-7;

/** A lower Γ cannot mend a rounding error in a case that does not involve Γ. Moving f by one of these often does. */
const SHIFTS = [0, -1e-8, 1e-8, -1e-6, 1e-6];

/** A knot as a short decimal, or as the fraction with a small denominator that it was meant to be, such as 1/3. */
function exactKnot(x: number): string {
  const near = (y: number): boolean => Math.abs(x - y) <= 1e-14 * x;
  if (near(Number(x.toFixed(9)))) return String(Number(x.toFixed(9)));
  for (let d = 3; d <= 10_000; d++) if (near(Math.round(x * d) / d)) return `${Math.round(x * d)}/${d}`;
  return String(x);
}

/**
 * The knots at which f clearly bends the way that it should. Where it runs straight, rounding would bend it the wrong
 * way, so those knots go, unless they are pinned.
 */
function corners({ knots, values }: PiecewiseFunction, { curvature, pinned }: FloatShape): number[] {
  const kept: number[] = [];
  const isStraight = (a: number, b: number, c: number): boolean => {
    const chord = values[a] + ((values[c] - values[a]) * (knots[b] - knots[a])) / (knots[c] - knots[a]);
    const bulge = (values[b] - chord) * (curvature === "concave" ? 1 : -1);
    return bulge < 1e-11 && bulge > -TOLERANCE && !pinned.some(([x]) => Math.abs(x - knots[b]) < 1e-12);
  };
  for (const i of knots.keys()) {
    while (kept.length > 1 && isStraight(kept.at(-2)!, kept.at(-1)!, i)) kept.pop();
    kept.push(i);
  }
  return kept;
}

/** f with exact knots and values, rid of the rounding errors that would break its shape. */
function exactPieces(inequality: Inequality, shape: FloatShape, f: PiecewiseFunction): Certificate["f"] {
  const { end, range, tail, pinned = [] } = inequality.f;
  const fixed: [Constant, number][] = [
    ...pinned.map(([, y], i): [Constant, number] => [y, shape.pinned[i][1]]),
    ...(range ?? []).map((y, i): [Constant, number] => [y, shape.range[i]]),
  ];
  if (typeof shape.tail === "number") fixed.unshift([tail!, shape.tail]);
  const direction = { increasing: 1, decreasing: -1, neither: 0 }[shape.monotone ?? "neither"];
  let previous = f.values[0];
  const values = f.values.map((value): [Constant, number] => {
    const backwards = direction * (previous - value);
    if (!(backwards > 0 && backwards <= TOLERANCE)) previous = value;
    return fixed.find(([, y]) => Math.abs(y - previous) <= TOLERANCE) ?? [Number(previous.toFixed(12)), previous];
  });
  const knots = [...f.knots.slice(0, -1).map(exactKnot), String(end)];
  if (!shape.curvature) return { knots, values: values.map(([text]) => String(text)) };
  const kept = corners({ ...f, values: values.map(([, y]) => y) }, shape);
  return { knots: kept.map((i) => knots[i]), values: kept.map((i) => String(values[i][0])) };
}

/** f moved up by about `shift`. The values that its shape fixes stay put, and no two values change their order. */
function shifted(f: PiecewiseFunction, { range, tail, pinned }: FloatShape, shift: number): PiecewiseFunction {
  const fixed = [...range, ...pinned.map(([, y]) => y), ...(typeof tail === "number" ? [tail] : [])];
  return {
    ...f,
    values: f.values.map((value) => value + shift * Math.min(1, ...fixed.map((y) => Math.abs(value - y)))),
  };
}

/**
 * The claim for f with the highest Γ that the verifier accepts, up to `top` units of the last decimal. If it accepts
 * none, the lowest that was tried, with the reason.
 */
function highestClaim(inequality: Inequality, f: Certificate["f"], top: number): [Certificate, Verification] {
  const claim = (units: number): Certificate => {
    const gamma = (units / 10 ** DECIMALS).toFixed(DECIMALS);
    return { format: CERTIFICATE_FORMAT, version: versionFor(inequality), inequality, gamma, f };
  };
  // Step down in growing strides until one Γ is accepted, and then bisect between it and the last one refused.
  const bottom = top > 0 ? 0 : top - 10 ** DECIMALS;
  let [accepted, refused] = [top, top + 1];
  let outcome = verifyCertificate(claim(accepted));
  for (let stride = 1; outcome.at && accepted > bottom; stride *= 4) {
    [accepted, refused] = [Math.max(bottom, accepted - stride), accepted];
    outcome = verifyCertificate(claim(accepted));
  }
  while (outcome.valid && refused - accepted > 1) {
    const middle = Math.floor((accepted + refused) / 2);
    const trial = verifyCertificate(claim(middle));
    if (trial.valid) [accepted, outcome] = [middle, trial];
    else refused = middle;
  }
  return [claim(accepted), outcome];
}

/**
 * A certificate for the inequality with an exact copy of f, which is shifted by up to 1e-6 if no Γ suits it as it is.
 * Its Γ is the highest with seven decimals, up to `gamma`, that the verifier accepts. If there is none, it throws a
 * CheckError that says why.
 */
export function certify(inequality: Inequality, f: PiecewiseFunction, gamma: number): Certificate {
  const { shape } = floatForm(inequality);
  checkPiecewise(f);
  checkInteger("f.knots.length", f.knots.length, 2, MOST_KNOTS);
  if (f.pieces !== shape.pieces) throw new InputError(`f.pieces must be "${shape.pieces}", as in the inequality`);
  if (Math.abs(f.knots.at(-1)! - shape.end) > 1e-12 * shape.end)
    throw new InputError(`f.knots must end at ${shape.end}`);
  const top = Math.floor(checkNumber("gamma", gamma, -1e6, 1e6) * 10 ** DECIMALS + 1e-6);

  let failure: string | undefined;
  for (const shift of SHIFTS) {
    const [certificate, outcome] = highestClaim(
      inequality,
      exactPieces(inequality, shape, shifted(f, shape, shift)),
      top,
    );
    // A copy that survives JSON, with "Infinity" as text.
    if (outcome.valid) return parseCertificate(certificateText(certificate));
    failure ??= `with gamma = ${certificate.gamma}, ${outcome.reason}`;
    // With no place to blame, the shape of f is wrong or time ran out, and a shift will not help.
    if (!outcome.at) break;
  }
  throw new CheckError(`no certificate for ${inequality.name}: ${failure}`);
}
