// The public library. Whatever is exported here keeps working in every later release; docs/api.md lists it.

// Numbers, draws and checks
export { linspace, range, sum } from "./numerics/arrays";
export { bisect, integrate, type RealFunction } from "./numerics/calculus";
export { assertAtMost, assertClose, assertConsistent, assertTrue } from "./numerics/checks";
export { CheckError, InputError } from "./numerics/errors";
export { drawExponential, drawInteger, randomStream, repeat, type Random, type Seed } from "./numerics/random";
export { estimate, type Estimate } from "./numerics/statistics";

// Instances
export { edgesOf, makeInstance, type ArrivalSpec, type Edge, type Instance, type InstanceSpec } from "./model/instance";
export { distanceToExponential, drawThreshold, thresholdTail } from "./post/01-threshold-distribution/threshold";
export { randomGraph, triangularGraph, zGraph, type RandomGraphSpec, type Variation } from "./model/families";
export { readInstance, type ReadOptions } from "./files/open";
export { parseInstance, type ParseOptions } from "./files/read";
export type { Columns } from "./files/columns";
export { instanceToJson } from "./files/write";

// Algorithms
export { runBalance, type Run, type Step } from "./post/01-threshold-distribution/balance-run";
export { ALGORITHM_NAMES, type AlgorithmName } from "./algorithms/catalogue";
export { balanceRule } from "./algorithms/definitions";
export {
  bestBy,
  type Arrival,
  type AvailableNeighbour,
  type Neighbour,
  type OnlineAlgorithm,
} from "./algorithms/online";
export {
  exactReward,
  poolEstimates,
  simulate,
  simulateDifference,
  simulateRewards,
  type RunOptions,
  type SimulationOptions,
} from "./algorithms/simulate";

// Offline benchmarks and LPs
export { offlineBounds, type OfflineBounds } from "./lp/bounds";
export { configurationLp, type Bracket } from "./lp/configuration";
export { solveLp, type LpOptions } from "./lp/highs";
export { matchingLp, matchingOptimum, type MatchingOptimum } from "./lp/matching";
export { LpError } from "./lp/program";
export type { Lp, LpRow, LpSolution, LpTerm, LpVariable } from "./lp/program";
export { OutOfReachError } from "./lp/reach";
export { roundIndependently } from "./post/02-lp-benchmarks";
export { stochasticOptimum } from "./lp/stochastic-optimum";
export { solveNamedLp, type NamedLp, type NamedLpOptimum } from "./lp/tableau";

// Duals and the Z-graph
export {
  dualAccounts,
  expectedAlpha,
  phantomLoad,
  withThreshold,
  type DualAccounts,
} from "./post/03-dual-analysis/duals";
export {
  drawZGraphSeats,
  zGraphExpectations,
  zGraphLimit,
  zGraphMinimum,
  zGraphPostCurve,
  type ZGraphExpectation,
} from "./post/04-z-graph";

// Coupled runs
export { checkLemma, type LemmaReport, type LemmaSearch } from "./search/checker";
export {
  clockMeasure,
  couple,
  lostBetween,
  traceCoupling,
  type CoupledArrival,
  type Coupling,
  type Match,
  type Scenario,
} from "./post/05-proposition/coupling";
export { descendingDensity, prefixInvariance, structuralLemma, type Lemma } from "./post/05-proposition/lemmas";
export type { ScenarioLimits } from "./search/sketch";
export { blockAtomScenario, drainedPoolScenario } from "./post/05-proposition/examples";
export {
  expectedDuals,
  huangZhangBetaBound,
  propositionSteps,
  type ExpectedDuals,
  type PropositionSteps,
} from "./post/05-proposition/proposition";
export { layeredInstance, searchLayered, type Layer, type LayeredDesign, type LayeredFinding } from "./search/layered";
export { averagedDuals, averagedDualsCeiling, type AveragedDuals, type PoolFamily } from "./search/pool-family";
export { searchStaircase } from "./search/staircase";

// Inequalities, their certificates and the best f
export { piecewiseAt, type PiecewiseFunction } from "./prover/language/piecewise";
export { slackOf } from "./prover/language/slack";
export type { FunctionShape, Inequality, InequalityCase } from "./prover/language/statement";
export { certify } from "./prover/solve/certify";
export { certificateText, parseCertificate, type Certificate } from "./prover/verify/format";
export { verifyCertificate, type Verification } from "./prover/verify/verify";
export { huangZhangRatio, huangZhangSplit } from "./post/03-dual-analysis/huang-zhang";
export { blockAtomBySweep, sweepBlockAtom } from "./post/06-lp-for-f/block-atom";
export { blockAtomInstance, blockAtomTypes, fluidValue, type VertexType } from "./post/06-lp-for-f/hard-instance";
export {
  balanceInequality,
  blockAtomInequality,
  goyalUdwaniInequality,
  huangZhangInequality,
  huangZhangUnequalInequality,
  rankingInequality,
  scriptInequality,
} from "./prover/language/built-ins";
export { scriptRatio, type ScriptOptions, type ScriptSolution } from "./prover/solve/script";
export type { ParameterPoint } from "./prover/solve/sites";
export {
  bestRatio,
  extrapolateRatio,
  gridRatio,
  worstPoint,
  type GridOptions,
  type GridValue,
  type RatioOptions,
  type RatioSolution,
  type SearchedSolution,
  type TightConstraint,
  type WorstPoint,
} from "./prover/solve/solve";

// The theorem on Balance's ratio
export { balanceCertificate, balanceSplit } from "./post/09-the-ratio-of-balance/lower-end";
export { playRounds, threeRuns } from "./post/09-the-ratio-of-balance/rounds";
export type { Fate, SeatedCase, Seating, ThreeRuns } from "./post/09-the-ratio-of-balance/rounds";
export { provedUpperEnd, type PoolClass } from "./post/09-the-ratio-of-balance/upper-end";
