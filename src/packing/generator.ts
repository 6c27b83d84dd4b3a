import type { Cell } from '../geometry/cell.js';
import type { Row } from '../table.js';
import { packCandidate, placingRandom } from './candidate.js';
import { cellValues } from './columns.js';
import { methodOf, presentFamilies } from './crowding.js';
import { isLattice } from './lattice.js';
import { type Measures, measure, passes } from './measures.js';
import { inUnitBox, Packing } from './packing.js';
import { isUniformFamily } from './population.js';
import type { Filter, Recipe } from './recipe.js';
import { hasQuickScreen, quickScreen } from './rsa-screen.js';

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

const ENSEMBLES = { reject: 'filtered', steer: 'steered' };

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
