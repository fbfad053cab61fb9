import { InputError } from "../../numerics/errors";
import { checkStatement, fields, form, listOf, quote, within, type Inequality } from "../language/statement";

export const CERTIFICATE_FORMAT = "stochastic-rewards-certificate";

/** The most knots that a certificate may have. */
export const MOST_KNOTS = 5001;

/** The claim that `inequality` holds on its whole domain for this f and Γ. Every number is exact, and written as text. */
export interface Certificate {
  readonly format: typeof CERTIFICATE_FORMAT;
  /** Version 2 adds to the language of the inequality: see `versionFor`. */
  readonly version: 1 | 2;
  readonly inequality: Inequality;
  readonly gamma: string;
  /** As in a PiecewiseFunction, whose `pieces` the inequality gives. The knots are rational, from 0 to its `f.end`. */
  readonly f: { readonly knots: readonly string[]; readonly values: readonly string[] };
}

/** The lowest version that can state the inequality, so that an older reader refuses only what it must. */
export const versionFor = ({ f, cases }: Inequality): Certificate["version"] =>
  f.curvature || cases.some(({ holds }) => holds.includes("==")) ? 2 : 1;

const exact = form(
  'an exact number in quotes, such as "0.5" or "1 - 1/e"',
  (v) => typeof v === "string" && v.length <= 200,
);

const checkFields = fields({
  format: () => undefined,
  version: form("1 or 2", (value) => value === 1 || value === 2),
  inequality: checkStatement,
  gamma: exact,
  f: fields({ knots: listOf(exact, 2, MOST_KNOTS), values: listOf(exact, 1, MOST_KNOTS) }),
});

/** Throws an InputError unless the value has the fields of a certificate. It says nothing about whether it is true. */
export function checkCertificate(value: unknown): asserts value is Certificate {
  const { format, version } = Object(value) as Record<string, unknown>;
  if (format !== CERTIFICATE_FORMAT)
    throw new InputError(`not a certificate: its format must be "${CERTIFICATE_FORMAT}"`);
  if (typeof version === "number" && version > 2) {
    throw new InputError(`the certificate has version ${version}, and this release reads 1 and 2: please upgrade`);
  }
  checkFields(value, "certificate");
}

/** The certificate as a JSON file. JSON has no infinity, so an infinite end is written "Infinity". */
export function certificateText(certificate: Certificate): string {
  checkCertificate(certificate);
  return `${JSON.stringify(certificate, (_, value) => (value === Infinity || value === -Infinity ? String(value) : value), 2)}\n`;
}

/** Throws if an object in valid JSON has a key twice. JSON.parse would drop the first, which a person reads first. */
function checkKeys(json: string): void {
  const objects: Set<string>[] = [];
  const masked = json.replace(/\\./g, "__"); // No quote is escaped now, and every position is as it was.
  for (const { 0: token, 1: key, index } of masked.matchAll(/("[^"]*")\s*:|"[^"]*"|[{}]/g)) {
    if (token === "{") objects.push(new Set());
    if (token === "}") objects.pop();
    if (!key) continue;
    const name: string = JSON.parse(json.slice(index, index + key.length));
    if (objects.at(-1)!.has(name))
      throw new InputError(`line ${json.slice(0, index).split("\n").length}: the field ${quote(name)} is given twice`);
    objects.at(-1)!.add(name);
  }
}

/** Reads the text of a certificate, as data only. `source` names it in errors. */
export function parseCertificate(text: string, source = "certificate"): Certificate {
  return within(source, () => {
    let value: unknown;
    try {
      value = JSON.parse(text);
    } catch (error) {
      throw new InputError(`not JSON, or cut off: ${(error as Error).message.replace(/\p{C}+/gu, " ")}`);
    }
    checkCertificate(value);
    checkKeys(text);
    return value;
  });
}
