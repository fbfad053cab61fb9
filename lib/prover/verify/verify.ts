import { exactConstant } from "../language/expand";
import { floatFunction } from "../language/float-form";
import { normalForm } from "../language/normal-form";
import { coordinates } from "../language/polyhedron";
import { pointText, within } from "../language/statement";
import { cellsOf } from "./cells";
import { clock, OutOfTime } from "./clock";
import { describeClaim } from "./describe";
import { checkCertificate, type Certificate } from "./format";
import { boxAround, findObstacle } from "./nonnegative";
import { real } from "./real";
import { exactFunction } from "./shape";
import { rangeOver } from "./smooth";

/** The outcome of checking a certificate. It concerns the inequality, and says nothing of any algorithm. */
export interface Verification {
  /** Whether `statement` is proved. */
  readonly valid: boolean;
  /** "invalid" means proved false. "undecided" means neither proved nor refuted. */
  readonly status: "valid" | "invalid" | "undecided";
  /** The Γ that the certificate claims, in floating point. It is exact in `statement`. */
  readonly gamma: number;
  /** What the certificate claims. */
  readonly statement: string;
  /** Unless valid: what went wrong, and where. */
  readonly reason: string | null;
  /** The parameters at which the inequality fails or is undecided. Where f jumps, it may fail only just beside them. */
  readonly at: Readonly<Record<string, number>> | null;
  /** The number of cells that had to be examined one by one: parts of the domain on which the slack is smooth. */
  readonly cells: number;
}

/** A time limit, and a function that is called about once a second until then. */
export interface Patience {
  readonly seconds?: number;
  readonly progress?: () => void;
}

/**
 * Proves or refutes a certificate for all real parameters in its domain, in exact and interval arithmetic.
 * After `seconds` it gives up as undecided. A certificate that is malformed throws an InputError.
 */
export function verifyCertificate(certificate: Certificate, { seconds = 60, progress }: Patience = {}): Verification {
  const tick = clock(seconds, progress);
  checkCertificate(certificate);
  const { parameters, shape, regions } = normalForm(certificate.inequality);
  const gamma = within("gamma", () => exactConstant(certificate.gamma));
  const { pieces, demands } = exactFunction(certificate.f, shape);

  let cells = 0;
  const outcome = (status: Verification["status"], reason: string | null, point?: number[]): Verification => ({
    valid: status === "valid",
    status,
    gamma: floatFunction(gamma)([]),
    statement: describeClaim(certificate),
    reason,
    at: point ? Object.fromEntries(parameters.map((name, i) => [name, point[i]])) : null,
    cells,
  });

  // A doubt does not end the search, since a refutation may still follow. It does rule out "valid".
  let doubt: [string, number[]?] | undefined;
  for (const [excess, fault] of demands) {
    const { lo, hi } = real(excess).enclosure;
    if (hi < 0) return outcome("invalid", fault);
    if (!(lo >= 0)) doubt ??= [`too close to call whether ${fault}`];
  }
  try {
    for (const region of regions) {
      for (const [cell, slack] of cellsOf(region, pieces, gamma, tick)) {
        cells++;
        const obstacle = findObstacle(slack, cell, tick);
        if (!obstacle) continue;
        const point = coordinates(obstacle.vertex);
        const place = `cases[${region.case}] at ${pointText(parameters, point)}`;
        if (obstacle.status === "invalid") {
          const { hi } = rangeOver(slack, boxAround(obstacle.vertex));
          const sign = hi < 0 ? `falls to ${hi.toExponential(2)}` : "is negative";
          return outcome("invalid", `the slack ${sign} in ${place}`, point);
        }
        doubt ??= [`the slack cannot be told from 0 in ${place}`, point];
      }
    }
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
    doubt ??= [`the time limit of ${seconds} s ran out`];
  }
  return doubt ? outcome("undecided", ...doubt) : outcome("valid", null);
}
