// From a formula to a linear form. A max or min is resolved by cutting, at its kink, the region or the range of an
// integral, and expanding each part again.
import { InputError } from "../../numerics/errors";
import * as Q from "../../numerics/rational";
import { minus, replace, root, slope, variable, type Affine } from "./affine";
import * as E from "./expression";
import { combine, integral, negated, plain, single, times, type LinearForm } from "./linear-form";
import { heights, type Polyhedron } from "./polyhedron";
import { checkNewName, within, type Constant } from "./statement";
import { parseFormula, type Formula } from "./syntax";

/** What the names in a formula mean, and where its variables range. */
export interface Scope {
  /** The parameters and then the variables of the enclosing integrals: variable i is `names[i − 1]`. */
  readonly names: readonly string[];
  readonly definitions: ReadonlyMap<string, Formula>;
  /** Absent where max and min are not allowed. */
  readonly region?: Polyhedron;
  /** The limits of the enclosing integrals, by the number of their variable. */
  readonly limits: ReadonlyMap<number, readonly [Affine, Affine]>;
  /** The work that is still allowed, so that no formula can keep us busy. */
  readonly fuel: { left: number };
  /** How many operations enclose the formula. */
  readonly depth: number;
}

/** The scope of a statement's formulas. */
export function scopeOf(names: readonly string[], definitions: Scope["definitions"] = new Map(), fuel = 1e5): Scope {
  return { names, definitions, limits: new Map(), fuel: { left: fuel }, depth: 0 };
}

/** Thrown when `affine` changes sign within the region, or within the range of its last variable. */
export class Kink {
  constructor(readonly affine: Affine) {}
}

/** 1 if a ≥ 0 throughout the scope, −1 if a ≤ 0, and 0 if both. Otherwise it throws a Kink. */
function sign(a: Affine, scope: Scope): number {
  if (!scope.region) throw new InputError("max and min are not allowed here");
  const last = a.length - 1;
  const signs =
    scope.limits.get(last)?.map((limit) => sign(replace(a, last, limit), scope)) ?? heights(scope.region, a);
  const [above, below] = [signs.some((s) => s > 0), signs.some((s) => s < 0)];
  if (above && below) throw new Kink(a);
  return Number(above) - Number(below);
}

/** Expands a formula that must be affine with rational coefficients. `role` names it in the error. */
export function expandAffine(formula: Formula, scope: Scope, role: string): Affine {
  const expression = plain(expand(formula, scope));
  if (!expression) throw new InputError(`not linear: ${role} involves f or gamma`);
  const result = E.toAffine(expression);
  if (!result) throw new InputError(`not supported: ${role} must be affine with rational coefficients, like 1 - l/2`);
  return result;
}

function expandName(name: string, scope: Scope): LinearForm {
  const definition = scope.definitions.get(name);
  if (scope.names.includes(name)) return single("one", E.fromAffine(variable(scope.names.indexOf(name) + 1)));
  if (name === "gamma") return single("gamma");
  if (name === "e") return single("one", E.term(Q.ONE, [], [Q.ONE]));
  if (name === "Infinity")
    throw new InputError("not supported: Infinity may only end the range of a parameter or of f");
  if (!definition) {
    const known = [...scope.names.filter(Boolean), ...scope.definitions.keys(), "e", "gamma"];
    throw new InputError(`unknown name ${name}: here there are ${known.join(", ")}`);
  }
  // A definition sees the parameters and the definitions before it, and no variable of integration.
  const definitions = new Map([...scope.definitions].slice(0, [...scope.definitions.keys()].indexOf(name)));
  const names = scope.names.map((other, i) => (scope.limits.has(i + 1) ? "" : other));
  return within(`in ${name}`, () => expand(definition, { ...scope, names, definitions }));
}

function expandIntegral(body: Formula, name: string, from: Affine, to: Affine, scope: Scope): LinearForm {
  checkNewName(name, [...scope.names, ...scope.definitions.keys()]);
  if (scope.limits.size === 3) throw new InputError("not supported: integrals nested more than three deep");
  const t = scope.names.length + 1;
  try {
    const limits = new Map([...scope.limits, [t, [from, to] as const]]);
    const integrand = expand(body, { ...scope, names: [...scope.names, name], limits });
    // Substituting a limit for t^k makes up to about (variables + 1)^k terms.
    for (const s of integrand.flatMap(({ coefficient }) => coefficient)) spend(scope, t ** E.separate(s, t).power);
    return integral(integrand, t, from, to);
  } catch (kink) {
    if (!(kink instanceof Kink && slope(kink.affine, t).n !== 0n)) throw kink;
    const middle = root(kink.affine, t);
    return combine([expandIntegral(body, name, from, middle, scope), expandIntegral(body, name, middle, to, scope)]);
  }
}

function reciprocal(form: LinearForm): LinearForm {
  const divisor = plain(form);
  if (!divisor) throw new InputError("not linear: it divides by f or gamma");
  if (divisor.length === 0) throw new InputError("division by zero");
  if (divisor.length > 1 || divisor[0].factors.length > 0) {
    throw new InputError(
      "not supported: a divisor must be a number or an exponential; multiply both sides by it instead",
    );
  }
  return single("one", E.term(Q.divide(Q.ONE, divisor[0].coefficient), [], minus([], divisor[0].exponent)));
}

function expandNode(node: Formula, scope: Scope): LinearForm {
  const part = (formula: Formula): LinearForm => expand(formula, scope);
  switch (node.kind) {
    case "number":
      return single("one", E.term(Q.fromDecimal(node.text)));
    case "name":
      return expandName(node.name, scope);
    case "+":
      return combine([part(node.left), part(node.right)]);
    case "-":
      return combine([part(node.left), negated(part(node.right))]);
    case "*":
      return multiply(part(node.left), part(node.right), scope);
    case "/":
      return multiply(part(node.left), reciprocal(part(node.right)), scope);
    case "power":
      return Array<LinearForm>(node.exponent)
        .fill(part(node.base))
        .reduce((a, b) => multiply(a, b, scope), single("one"));
    case "exp":
      return single("one", E.term(Q.ONE, [], expandAffine(node.argument, scope, "the argument of exp")));
    case "f":
      return single("value", E.UNIT, expandAffine(node.argument, scope, "the argument of f"));
    case "max":
    case "min": {
      const [a, b] = [node.left, node.right].map((side) => expandAffine(side, scope, `an argument of ${node.kind}`));
      return single("one", E.fromAffine(sign(minus(a, b), scope) > 0 === (node.kind === "max") ? a : b));
    }
    case "integral": {
      const [from, to] = [node.from, node.to].map((limit) => expandAffine(limit, scope, "a limit of an integral"));
      return expandIntegral(node.body, node.name, from, to, scope);
    }
  }
}

const size = (form: LinearForm): number => form.reduce((terms, { coefficient }) => terms + coefficient.length, 1);
const isLong = ({ n, d }: Q.Rational): boolean => (n < 0n ? -n : n) + d > 1n << 400n;

/** Pays for some work, or throws if the statement has used up its allowance. */
export function spend({ fuel }: Scope, work: number): void {
  if ((fuel.left -= work) < 0) throw new InputError("too large: the statement expands to too many terms or parts");
}

/** The form itself, once its size is paid for and found moderate. */
function moderate(form: LinearForm, scope: Scope): LinearForm {
  spend(scope, size(form) > 1000 ? Infinity : size(form));
  for (const { coefficient, factors, exponent } of form.flatMap((entry) => entry.coefficient)) {
    if (factors.length > 9) throw new InputError("too large: a term has a degree above 9");
    if (isLong(coefficient) || exponent.some(isLong)) throw new InputError("too large: a number has over 120 digits");
  }
  return form;
}

function multiply(a: LinearForm, b: LinearForm, scope: Scope): LinearForm {
  spend(scope, size(a) * size(b));
  return moderate(times(a, b), scope);
}

/** The formula as a linear form that is exact throughout the scope. It throws a Kink if the region must be cut. */
export function expand(formula: Formula, scope: Scope): LinearForm {
  if (scope.depth > 300) throw new InputError("too large: operations are nested more than 300 deep");
  return moderate(expandNode(formula, { ...scope, depth: scope.depth + 1 }), scope);
}

/** The exact value of a constant such as 0.1 or "1 - 1/e". */
export function exactConstant(constant: Constant): E.Expression {
  const value = plain(expand(parseFormula(String(constant)), scopeOf([], undefined, 200)));
  if (!value) throw new InputError("a constant cannot involve f or gamma");
  if (value.length > 4) throw new InputError("too large: a constant has more than four terms");
  return value;
}

/** The exact value of a constant that must be rational, such as 0.1 or "1/3". */
export function rationalConstant(constant: Constant): Q.Rational {
  const value = E.toAffine(exactConstant(constant));
  if (!value) throw new InputError("it must be a rational number");
  return slope(value, 0);
}
