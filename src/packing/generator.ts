import type { Cell } from '../geometry/cell.js';
import { Random } from '../math/random.js';
import type { Row } from '../table.js';
import { cellValues } from './columns.js';
import { arrange, compact } from './compaction.js';
import { methodOf, presentFamilies } from './crowding.js';
import { drawGrains, fractionOf } from './grains.js';
import { isLattice } from './lattice.js';
import { measure, passes } from './measures.js';
import { tensorMiss, tensorOf } from './orientation.js';
import { inUnitBox, Packing, type Shortfall } from './packing.js';
import { isUniformFamily } from './population.js';
import type { Filter, Recipe } from './recipe.js';
import { addSequentially } from './rsa.js';
import { steer } from './steering.js';

export interface Screening {
  accepted: boolean;
  /** Null if no cell was reached. */
  packingRatio: number | null;
}

export interface Generated {
  /** Absent if none was reached; then `reason` says why, and `values` how far it came. */
  cell?: Cell;
  /** The values of `cellColumns`. */
  values: Row;
  reason?: string;
}

/** A point's candidate cells. Each depends only on the recipe, the seed and its number. */
export interface Generator {
  screen(candidate: number): Screening;
  /** The candidate's cell, whether or not rejection would keep it. */
  generate(candidate: number): Generated;
}

/** A candidate's streams of random numbers. */
const PLACES = 0;
const GRAINS = 1;

/** The most by which a family may miss its orientation tensor, in any component. */
const TENSOR_TOLERANCE = 0.005;

export function createGenerator(
  given: Recipe,
  filter: Filter | undefined,
  seed: number,
): Generator {
  const recipe = inUnitBox(given);
  const { coatingRule = 'parallel' } = recipe;
  const packingMethod = methodOf(recipe);
  const place = { rsa: addSequentially, compaction: compact }[packingMethod as string] ?? arrange;
  const ensemble = { reject: 'filtered', steer: 'steered', none: 'unfiltered' }[
    filter?.method ?? 'none'
  ];

  function pack(candidate: number): Packing | Shortfall {
    const grains = drawGrains(recipe, new Random(seed, candidate, GRAINS));
    if (grains.length === 0) {
      return new Packing(recipe, grains);
    }
    const random = new Random(seed, candidate, PLACES);
    const packing = place(recipe, grains, random);
    if (!(packing instanceof Packing)) {
      const reached = Number(packing.fraction.toPrecision(4));
      return { ...packing, reason: `reached a fraction of only ${reached}: ${packing.reason}` };
    }
    const reason = tensorFault(packing) ?? steeringFault(packing, filter, random);
    return reason === undefined ? packing : { reason, fraction: fractionOf(grains, recipe.size) };
  }

  function screen(candidate: number): Screening {
    const packing = pack(candidate);
    if (!(packing instanceof Packing)) {
      return { accepted: false, packingRatio: null };
    }
    const measures = measure(packing, coatingRule);
    const accepted = filter?.method !== 'reject' || passes(measures, filter);
    return { accepted, packingRatio: measures.packingRatio };
  }

  function generate(candidate: number): Generated {
    const packing = pack(candidate);
    if (!(packing instanceof Packing)) {
      const values = { achievedFraction: packing.fraction, coatingRule, packingMethod, ensemble };
      return { values, reason: packing.reason };
    }
    const cell = packing.toCell(given.size);
    const values = cellValues(cell, measure(packing, coatingRule), coatingRule);
    return { cell, values: { ...values, packingMethod, ensemble } };
  }

  return { screen, generate };
}

/** Whether every candidate is the same cell. */
export function isDeterministic(recipe: Recipe, filter?: Filter): boolean {
  const isFixed = isLattice(recipe.arrangement) && filter?.method !== 'steer';
  return presentFamilies(recipe).every(
    (family) => isFixed && family.orientation === 'aligned' && isUniformFamily(family),
  );
}

function tensorFault({ recipe, grains }: Packing): string | undefined {
  for (const [index, { orientation }] of recipe.families.entries()) {
    if (typeof orientation === 'string') {
      continue;
    }
    const hulls = grains.filter(({ family }) => family === index).map(({ hull }) => hull);
    const miss = tensorMiss(tensorOf(hulls), orientation.tensor);
    if (miss > TENSOR_TOLERANCE) {
      return `the orientation tensor is off by ${miss.toPrecision(2)}; more particles would meet it`;
    }
  }
  return undefined;
}

/** Steers the packing, if the filter asks for that. */
function steeringFault(packing: Packing, filter: Filter | undefined, random: Random) {
  if (filter?.method !== 'steer' || steer(packing, filter, random)) {
    return undefined;
  }
  const {
    packingRatio,
    minGap = 0,
    orientationTensor = [],
  } = measure(packing, packing.recipe.coatingRule);
  const round = (value: number) => Number(value.toPrecision(4));
  const reached = [
    filter.packingRatio && `a packing ratio of ${round(packingRatio)}`,
    filter.minGap && `a least gap of ${round(minGap)}`,
    filter.orientationTensor &&
      `a tensor of ${orientationTensor.slice(0, 3).map(round).join(', ')}`,
  ];
  return `steering did not reach the filter's window: it ended at ${reached.filter(Boolean).join(' and ')}`;
}
