import { CheckError, checkInteger, checkNumber } from "../../numerics/errors";
import { add, exp, type Interval, multiply, negate, point } from "../../numerics/interval";

/** Class j of the hard instance, for j = 1 … J. The last class, which stays in the pool to the end, is implied. */
export interface PoolClass {
  /** κ(j) < j: the phase after which the class leaves the pool, and gets its blocks. */
  readonly leaves: number;
  /** ℓ_j, to which its atoms lift the pool. The loads increase from ℓ_0 = 0, and stay below 1. */
  readonly load: number;
  /** w_j: its size, where the last class has size 1. */
  readonly share: number;
}

const ONE = point(1);
const minus = (x: Interval, y: Interval): Interval => add(x, negate(y));
const decay = (x: Interval): Interval => exp(negate(x));

/** 1 − b + e^−a (1 − e^−b): the most that a vertex's atom and block can earn. */
function earnings(a: Interval, b: Interval): Interval {
  return add(minus(ONE, b), multiply(decay(a), minus(ONE, decay(b))));
}

/**
 * An upper bound on Balance's ratio as p → 0, in interval arithmetic.
 * It throws unless the atoms of each phase provably fill the pool's seats.
 */
export function provedUpperEnd(classes: readonly PoolClass[]): number {
  const loads = checkedLoads(classes).map(point);
  const leaving = loads.map(() => point(0));
  let [pool, size, earned] = [ONE, ONE, earnings(loads[classes.length], ONE)];
  for (let j = classes.length; j >= 1; j--) {
    const { leaves, share } = classes[j - 1];
    const b = minus(loads[j], loads[leaves]);
    pool = add(pool, leaving[j]);
    const atoms = multiply(point(share), minus(ONE, b));
    const seats = multiply(pool, minus(decay(loads[j - 1]), decay(loads[j])));
    if (!(atoms.lo >= seats.hi)) {
      throw new CheckError(`phase ${j}: atoms of ${atoms.lo} for seats of ${seats.hi}`);
    }
    leaving[leaves] = add(leaving[leaves], point(share));
    size = add(size, point(share));
    earned = add(earned, multiply(point(share), earnings(loads[leaves], b)));
  }
  return (earned.hi / size.lo) * (1 + 4 * Number.EPSILON); // rounded up
}

function checkedLoads(classes: readonly PoolClass[]): number[] {
  const loads = [0, ...classes.map(({ load }) => load)];
  classes.forEach(({ leaves, load, share }, i) => {
    checkInteger(`classes[${i}].leaves`, leaves, 0, i);
    checkNumber(`classes[${i}].load`, load, loads[i], 1);
    checkNumber(`classes[${i}].share`, share, 0);
  });
  return loads;
}
