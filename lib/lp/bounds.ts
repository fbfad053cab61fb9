import type { Instance } from "../model/instance";
import { CheckError } from "../numerics/errors";
import { optBracket, type Watcher } from "./bracket";
import { configurationGiven, type Bracket } from "./configuration";
import { matchingLp, optWithin, QUICK, THOROUGH } from "./matching";
import { denoise } from "./precision";
import { OutOfReachError } from "./reach";
import { stochasticOptimum } from "./stochastic-optimum";

/** A benchmark's value, or the reason why it is out of reach. */
type Benchmark<T = number> = { value: T; reason: null } | { value: null; reason: string };

async function attempt<T>(compute: () => T | Promise<T>): Promise<Benchmark<T>> {
  try {
    return { value: await compute(), reason: null };
  } catch (error) {
    // A CheckError is HiGHS giving up, which should not cost the user the rest of the report.
    if (!(error instanceof OutOfReachError || error instanceof CheckError)) throw error;
    return { value: null, reason: error.message };
  }
}

/** OPT, and where it lies. */
export type Opt<Where = Bracket> = Benchmark & { bracket: Where };

async function bracketed(instance: Instance, exact: Promise<number>, work: number, watch?: Watcher): Promise<Opt> {
  const opt = await attempt(() => exact);
  if (opt.value === null) return { ...opt, bracket: await optBracket(instance, work, watch) };
  return { ...opt, bracket: { lower: opt.value, upper: opt.value } };
}

/** OPT or a bracket around it, in no longer than a simulation might take. `offlineBounds` tries harder. */
export function quickOpt(instance: Instance, watch?: Watcher): Promise<Opt> {
  return bracketed(instance, optWithin(instance, QUICK), QUICK.bracketWork, watch);
}

/** The three offline benchmarks of an instance. Each is null if it is out of reach. */
export interface OfflineBounds {
  /** OPT. No algorithm earns more in expectation. */
  readonly matchingLp: number | null;
  /** Where OPT lies. Its ends are `matchingLp` if that is known, and proved bounds otherwise. */
  readonly matchingLpBracket: Bracket;
  readonly configurationLp: number | null;
  /** Where the configuration LP lies. It is known even if column generation stopped short of the value. */
  readonly configurationLpBracket: Bracket | null;
  /** The best expected reward with the whole instance known, in the order of arrival. */
  readonly stochasticOptimum: number | null;
  /** Why each null is null. */
  readonly reasons: Readonly<Partial<Record<"matchingLp" | "configurationLp" | "stochasticOptimum", string>>>;
}

/** Computes every offline benchmark that is within reach. `onStep` hears which of the three is about to start. */
export async function offlineBounds(instance: Instance, onStep?: (step: number) => void): Promise<OfflineBounds> {
  onStep?.(0);
  const opt = matchingLp(instance);
  const matching = await bracketed(instance, opt, THOROUGH.bracketWork);
  onStep?.(1);
  const { value: bracket, reason } = await attempt(() => configurationGiven(instance, () => opt));
  const open = bracket && bracket.lower < bracket.upper && "column generation stopped early, with only a bracket";
  onStep?.(2);
  const stochastic = await attempt(() => denoise(stochasticOptimum(instance)));
  const reasons = {
    matchingLp: matching.reason,
    configurationLp: open || reason,
    stochasticOptimum: stochastic.reason,
  };
  return {
    matchingLp: matching.value,
    matchingLpBracket: matching.bracket,
    configurationLp: bracket && !open ? bracket.lower : null,
    configurationLpBracket: bracket,
    stochasticOptimum: stochastic.value,
    reasons: Object.fromEntries(Object.entries(reasons).filter(([, why]) => why !== null)),
  };
}
