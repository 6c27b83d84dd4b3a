import type { Cell } from '#numerics/geometry/cell';
import { Random } from '#numerics/math/random';
import { roundTo } from '#numerics/math/scalars';
import type { Row } from '#table';
import { cellValues } from './measures/columns.js';
import { type Measures, measure, passes } from './measures/measures.js';
import { compact, placeOnLattice } from './methods/compaction.js';
import { addSequentially, hasQuickScreen, quickScreen } from './methods/rsa.js';
import { steer } from './methods/steering.js';
import { methodOf, presentFamilies } from './recipe/crowding.js';
import { isLattice } from './recipe/lattice.js';
import { tensorError, tensorOf } from './recipe/orientation.js';
import { isUniformFamily } from './recipe/population.js';
import type { Filter, Recipe } from './recipe/recipe.js';
import { inUnitBox, Packing, type PackingFailure } from './state/packing.js';
import { drawParticles, fractionOf } from './state/unplaced.js';

export interface ScreenedCandidate {
  accepted: boolean;
  /** Null if no cell was reached. */
  packingRatio: number | null;
}

export interface GeneratedCell {
  /** Absent if none was reached; then `reason` says why, and `values` how far it came. */
  cell?: Cell;
  /** The values of `cellColumns`. */
  values: Row;
  reason?: string;
}

/** A point's candidate cells. Each depends only on the recipe, the seed and its number. */
export interface Generator {
  screen(candidate: number): ScreenedCandidate;
  /** The candidate's cell, whether or not rejection would keep it. */
  generate(candidate: number): GeneratedCell;
}

const ENSEMBLES = { reject: 'filtered', steer: 'steered' };

/** The most by which a family may miss its orientation tensor, in any component. */
const TENSOR_TOLERANCE = 0.005;

const round = (value: number) => roundTo(value, 4);

export function createGenerator(
  given: Recipe,
  filter: Filter | undefined,
  seed: number,
): Generator {
  const recipe = inUnitBox(given);
  const { coatingRule = 'parallel' } = recipe;
  const labels = {
    packingMethod: methodOf(recipe),
    ensemble: filter ? ENSEMBLES[filter.method] : 'unfiltered',
  };
  const isQuick = filter?.method !== 'steer' && hasQuickScreen(recipe);
  const measureQuickly = isQuick ? quickScreen(recipe) : undefined;

  function measureCandidate(candidate: number): Measures | undefined {
    if (measureQuickly !== undefined) {
      return measureQuickly(placingRandom(seed, candidate));
    }
    const packing = packCandidate(recipe, filter, seed, candidate);
    return packing instanceof Packing ? measure(packing, coatingRule) : undefined;
  }

  return {
    screen(candidate) {
      const measures = measureCandidate(candidate);
      if (measures === undefined) {
        return { accepted: false, packingRatio: null };
      }
      const accepted = filter?.method !== 'reject' || passes(measures, filter);
      return { accepted, packingRatio: measures.packingRatio };
    },
    generate(candidate) {
      const packing = packCandidate(recipe, filter, seed, candidate);
      if (!(packing instanceof Packing)) {
        const values = { achievedFraction: packing.fraction, coatingRule, ...labels };
        return { values, reason: packing.reason };
      }
      const cell = packing.toCell(given.size);
      const values = cellValues(cell, measure(packing, coatingRule), coatingRule);
      return { cell, values: { ...values, ...labels } };
    },
  };
}

/** Whether every candidate is the same cell. */
export function isDeterministic(recipe: Recipe, filter?: Filter): boolean {
  const isFixed = isLattice(recipe.arrangement) && filter?.method !== 'steer';
  return presentFamilies(recipe).every(
    (family) => isFixed && family.orientation === 'aligned' && isUniformFamily(family),
  );
}

/** Packs one candidate of a recipe from `inUnitBox`, and steers it if the filter says so. */
function packCandidate(
  recipe: Recipe,
  filter: Filter | undefined,
  seed: number,
  candidate: number,
): Packing | PackingFailure {
  const particles = drawParticles(recipe, new Random(seed, candidate, 1));
  if (particles.length === 0) {
    return new Packing(recipe, particles);
  }
  const method = methodOf(recipe);
  const pack =
    method === 'rsa' ? addSequentially : method === 'compaction' ? compact : placeOnLattice;
  const random = placingRandom(seed, candidate);
  const packing = pack(recipe, particles, random);
  if (!(packing instanceof Packing)) {
    const reason = `reached a fraction of only ${round(packing.fraction)}: ${packing.reason}`;
    return { ...packing, reason };
  }
  let reason = tensorFault(packing);
  if (reason === undefined && filter?.method === 'steer' && !steer(packing, filter, random)) {
    reason = describeMiss(packing, filter);
  }
  return reason === undefined ? packing : { reason, fraction: fractionOf(particles, recipe.size) };
}

/** The random numbers that place a candidate's particles. Another stream draws the particles. */
function placingRandom(seed: number, candidate: number): Random {
  return new Random(seed, candidate, 0);
}

function tensorFault({ recipe, particles }: Packing): string | undefined {
  for (const [index, { orientation }] of recipe.families.entries()) {
    if (typeof orientation === 'string') {
      continue;
    }
    const hulls = particles.filter(({ family }) => family === index).map(({ hull }) => hull);
    const error = hulls.length > 0 ? tensorError(tensorOf(hulls), orientation.tensor) : 0;
    if (!(error <= TENSOR_TOLERANCE)) {
      return `the orientation tensor is off by ${round(error)}; more particles would meet it`;
    }
  }
  return undefined;
}

function describeMiss(packing: Packing, filter: Filter): string {
  const measures = measure(packing, packing.recipe.coatingRule);
  const diagonal = measures.orientationTensor?.slice(0, 3).map(round).join(', ');
  const reached = [
    filter.packingRatio && `a packing ratio of ${round(measures.packingRatio)}`,
    filter.minGap && `a least gap of ${round(measures.minGap ?? 0)}`,
    filter.orientationTensor && `an orientation tensor of ${diagonal}`,
  ];
  return `steering did not reach the window: it ended at ${reached.filter(Boolean).join(' and ')}`;
}
