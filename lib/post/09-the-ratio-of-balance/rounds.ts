// Balance, played round by round, and the three runs that the proof of its ratio compares.
import { range } from "../../numerics/arrays";
import { checkInteger, InputError } from "../../numerics/errors";

/** A graph whose coins are all flipped. Vertices are numbered in the tie order, and arrivals as they come. */
export interface Seating {
  /** The neighbours of each arrival. */
  readonly sees: readonly (readonly number[])[];
  /** T_x: vertex x has the seats (x, 0) … (x, T_x − 1). It may be Infinity. */
  readonly seats: readonly number[];
}

/** The seat at which an arrival left: it was taken there, or struck out. Null if it never left. */
export type Fate = { readonly vertex: number; readonly level: number; readonly struck: boolean } | null;

/**
 * Level by level, each seat takes the earliest of its neighbours that is left.
 * A seat that is missing takes nobody, but may `strike` an arrival out.
 */
export function playRounds(
  { sees, seats }: Seating,
  strike: (vertex: number, level: number) => number = () => -1,
): Fate[] {
  const fates: Fate[] = sees.map(() => null);
  for (let level = 0; level < sees.length; level++) {
    for (let vertex = 0; vertex < seats.length; vertex++) {
      const struck = level >= seats[vertex];
      const isFree = (fate: Fate, v: number): boolean => !fate && sees[v].includes(vertex);
      const v = struck ? strike(vertex, level) : fates.findIndex(isFree);
      if (v >= 0) fates[v] = { vertex, level, struck };
    }
  }
  return fates;
}

/** A seating, with a vertex u under study and a set S of its neighbours, given by their places in the order. */
export interface SeatedCase extends Seating {
  readonly u: number;
  readonly S: readonly number[];
}

/** The fates of the arrivals in each run. `own[k]` is the arrival that u takes in round k of the phantom run. */
export interface ThreeRuns extends SeatedCase {
  readonly own: readonly number[];
  readonly phantom: readonly Fate[];
  readonly pruned: readonly Fate[];
  readonly real: readonly Fate[];
}

/**
 * In the phantom run u has every seat. The pruned run is the real one, except that
 * a missing seat of u strikes out its own arrival, if that is in S.
 */
export function threeRuns({ sees, seats, u, S }: SeatedCase): ThreeRuns {
  checkCase({ sees, seats, u, S });
  const endless = seats.map((count, x) => (x === u ? Infinity : count));
  const phantom = playRounds({ sees, seats: endless });
  const own = range(sees.length).filter((v) => phantom[v]?.vertex === u);
  const pruned = playRounds({ sees, seats }, (vertex, level) => {
    return vertex === u && S.includes(own[level]) ? own[level] : -1;
  });
  const real = playRounds({ sees, seats });
  return { sees, seats, u, S, own, phantom, pruned, real };
}

function checkCase({ sees, seats, u, S }: SeatedCase): void {
  for (const x of [[u], ...sees].flat()) checkInteger("each vertex", x, 0, seats.length - 1);
  for (const count of seats) if (count !== Infinity) checkInteger("each number of seats", count, 1);
  const stray = S.find((v, i) => !sees[v]?.includes(u) || S.indexOf(v) < i);
  if (stray !== undefined) throw new InputError(`S must list neighbours of u, each once, got arrival ${stray}`);
}
