// Instances made of a few classes of interchangeable vertices, and a search among them for a low ratio.
import { makeInstance, type ArrivalSpec, type Instance } from "../model/instance";
import { range, sum } from "../numerics/arrays";
import { checkInteger, checkNumber, checkPositive, InputError } from "../numerics/errors";
import { drawInteger, randomStream, type Random, type Seed } from "../numerics/random";
import { exactUnitBatch } from "../post/05-proposition/examples";
import { anneal } from "./anneal";

/** Arrivals that OPT gives to one class of offline vertices. */
export interface Layer {
  readonly owner: number;
  /** Its mass for each vertex of the owner. The layers of one owner are scaled to add up to 1, so that OPT = n. */
  readonly mass: number;
  /** The other classes that it sees, beside all of its owner. Null if each vertex has its own, private arrivals. */
  readonly sees: readonly number[] | null;
}

/** The relative size of each class of offline vertices, and the layers in order of arrival. */
export interface LayeredDesign {
  readonly shares: readonly number[];
  readonly layers: readonly Layer[];
}

/** The lowest ratio that a search met, in the limit of many vertices, and the design that has it. */
export interface LayeredFinding {
  readonly design: LayeredDesign;
  readonly ratio: number;
}

function ownedMass({ shares, layers }: LayeredDesign): number[] {
  const owned = shares.map(() => 0);
  for (const { owner, mass } of layers) owned[owner] += mass;
  return owned;
}

/**
 * Balance's reward over OPT as the classes grow and p → 0. A class at load ℓ has the fraction e^{−ℓ} available, and a
 * mass poured on it makes as many successes: so a shared layer cuts the largest such fractions down to one value.
 */
export function layeredRatio(design: LayeredDesign): number {
  const { shares, layers } = design;
  const owned = ownedMass(design);
  const available = shares.map(() => 1);
  for (const { owner, mass, sees } of layers) {
    if (sees === null) {
      available[owner] *= Math.exp(-mass / owned[owner]);
      continue;
    }
    const seen = [owner, ...sees];
    let [stock, width, cut] = [(-shares[owner] * mass) / owned[owner], 0, 0];
    // The value that the largest k fractions would be cut to is at most the true one, and equals it for the right k.
    for (const group of seen.sort((a, b) => available[b] - available[a])) {
      stock += shares[group] * available[group];
      width += shares[group];
      cut = Math.max(cut, stock / width);
    }
    for (const group of seen) available[group] = Math.min(available[group], cut);
  }
  return 1 - sum(shares.map((share, group) => share * available[group])) / sum(shares);
}

function checkDesign(design: LayeredDesign): LayeredDesign {
  const last = checkInteger("shares.length", design.shares.length, 1) - 1;
  design.shares.forEach((share, group) => checkPositive(`shares[${group}]`, share));
  design.layers.forEach(({ owner, mass, sees }, i) => {
    checkNumber(`layers[${i}].mass`, mass, 0);
    const seen = [owner, ...(sees ?? [])].map((group) => checkInteger(`each class of layers[${i}]`, group, 0, last));
    if (new Set(seen).size < seen.length) throw new InputError(`layers[${i}].sees repeats a class or its owner`);
  });
  ownedMass(design).forEach((mass, group) => checkPositive(`the mass of the layers of class ${group}`, mass));
  return design;
}

/** The design on n offline vertices, where 1/p is an integer and OPT = n. Earlier classes win ties. */
export function layeredInstance(design: LayeredDesign, n: number, p: number): Instance {
  checkDesign(design);
  const unit = exactUnitBatch(p);
  const vertices = range(checkInteger("n", n, 1, 1e5));
  const border = (group: number): number => Math.round((n * sum(design.shares.slice(0, group))) / sum(design.shares));
  const members = design.shares.map((_, group) => vertices.slice(border(group), border(group + 1)));
  const owned = ownedMass(design);
  const sent = owned.map(() => 0);
  const arrivals = design.layers.flatMap(({ owner, mass, sees }): ArrivalSpec[] => {
    const triesSoFar = (): number => Math.round((unit * sent[owner]) / owned[owner]);
    const before = triesSoFar();
    sent[owner] += mass;
    const count = triesSoFar() - before;
    if (sees === null) return members[owner].map((u) => ({ sees: [u], p, count }));
    return [{ sees: [owner, ...sees].flatMap((group) => members[group]), p, count: count * members[owner].length }];
  });
  return makeInstance({ offline: n, arrivals: arrivals.filter(({ count }) => count !== 0) });
}

/** One random change: to a share, or to a layer's mass, place in the order, privacy or view of one class. */
function vary({ shares, layers }: LayeredDesign, random: Random): LayeredDesign {
  const scale = (value: number): number => Math.min(Math.max(value * Math.exp((2 * random() - 1) ** 3), 1e-4), 1e4);
  const [group, at] = [drawInteger(shares.length, random), drawInteger(layers.length, random)];
  const layer = layers[at];
  const replacing = (change: Partial<Layer>, place = at): LayeredDesign => {
    const others = layers.filter((_, i) => i !== at);
    return { shares, layers: [...others.slice(0, place), { ...layer, ...change }, ...others.slice(place)] };
  };
  const others = range(shares.length).filter((other) => other !== layer.owner);
  switch (drawInteger(5, random)) {
    case 0:
      return { shares: shares.map((share, other) => (other === group ? scale(share) : share)), layers };
    case 1:
      return replacing({ mass: scale(layer.mass) });
    case 2:
      return replacing({}, drawInteger(layers.length, random));
    case 3:
      return replacing({ sees: layer.sees === null ? others.filter(() => random() < 0.5) : null });
    default:
      return replacing({
        sees: others.filter((other) => (layer.sees?.includes(other) ?? false) !== (other === group)),
      });
  }
}

/** Equal classes with private arrivals only, in three layers each. */
function privateDesign(classes: number): LayeredDesign {
  const groups = range(checkInteger("start", classes, 1, 200));
  const layers = range(3).flatMap(() => groups.map((owner) => ({ owner, mass: 1, sees: null })));
  return { shares: groups.map(() => 1), layers };
}

/**
 * Anneals Balance's ratio as the classes grow and p → 0. The search may build any number of pools, in any order. Given
 * a number of classes it starts hot, from private arrivals only. Given a design it starts cold, and refines that.
 */
export function searchLayered(start: number | LayeredDesign, steps: number, seed: Seed): LayeredFinding {
  const [first, heat] = typeof start === "number" ? [privateDesign(start), 1e-2] : [checkDesign(start), 1e-6];
  const landscape = { start: first, cost: layeredRatio, neighbour: vary, temperature: heat / first.shares.length };
  const design = anneal(landscape, checkInteger("steps", steps), randomStream(seed));
  return { design, ratio: layeredRatio(design) };
}
