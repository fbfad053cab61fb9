import { exactConstant } from "../../prover/language/expand";
import { floatFunction } from "../../prover/language/float-form";
import { piecewiseAt } from "../../prover/language/piecewise";
import type { Certificate } from "../../prover/verify/format";
import stored from "./certificate.json";

/** The witness for the lower end of Balance's ratio: what `ratio balance --certificate` writes. */
export const balanceCertificate = stored as unknown as Certificate;

const evaluate = (constant: string): number => floatFunction(exactConstant(constant))([]);

/** The f of that certificate, in floating point. */
export const balanceSplit = piecewiseAt({
  pieces: "linear",
  knots: balanceCertificate.f.knots.map(evaluate),
  values: balanceCertificate.f.values.map(evaluate),
});
