// Fourier–Motzkin elimination in whole numbers. It shares neither code nor method with lib.

/** The inequality a₀·t + a₁·x₁ + … + aₙ·xₙ ≤ b, as [a₀, a₁, …, aₙ, b]. */
type Inequality = bigint[];

const gcd = (a: bigint, b: bigint) => (b === 0n ? (a < 0n ? -a : a) : gcd(b, a % b));

function eliminate(system: Inequality[], j: number): Inequality[] {
  const [above, below] = [system.filter((a) => a[j] > 0n), system.filter((a) => a[j] < 0n)];
  const sums = above.flatMap((a) => below.map((b) => a.map((_, k) => a[j] * b[k] - b[j] * a[k])));
  const reduced = [...system.filter((a) => a[j] === 0n), ...sums].map((a) => {
    const common = a.reduce(gcd, 0n) || 1n;
    return a.map((entry) => entry / common);
  });
  return [...new Map(reduced.map((a) => [a.join(), a])).values()];
}

/** The value of an LP whose numbers are all whole, or "infeasible" or "unbounded". */
export function exactValue({ sense, variables, rows }): number | string {
  const sign = sense === "max" ? 1 : -1;
  const ranges = variables.map(({ lower = 0, upper }, j) => ({ terms: [[j, 1]], lower, upper }));
  const given = [...rows, ...ranges].flatMap(({ terms, lower = -Infinity, upper = Infinity }) => {
    const a = variables.map((_, j) => terms.find(([k]) => k === j)?.[1] ?? 0);
    return [
      [0, ...a, upper],
      [0, ...a.map((x) => -x), -lower],
    ].filter((row) => row.at(-1) < Infinity);
  });
  // t is at most the objective. What is left once every x is gone says how large t can be.
  given.push([1, ...variables.map(({ objective }) => -sign * objective), 0]);
  const left: Inequality[] = variables.reduce(
    (system, _, j) => eliminate(system, j + 1),
    given.map((a) => a.map(BigInt)),
  );
  if (left.some((a) => a[0] === 0n && a.at(-1) < 0n)) return "infeasible";
  const ceilings = left.filter((a) => a[0] > 0n).map((a) => Number(a.at(-1)) / Number(a[0]));
  return ceilings.length > 0 ? sign * Math.min(...ceilings) + 0 : "unbounded";
}
