import type { Problem } from '#errors';
import { Hull } from '#numerics/geometry/hull';
import { roundTo } from '#numerics/math/scalars';
import { product } from '#numerics/math/vectors';
import { createGenerator, isDeterministic } from '../generator.js';
import { orientationTensorOf } from '../measures/measures.js';
import { presentFamilies, typicalHull } from '../recipe/crowding.js';
import { isLattice } from '../recipe/lattice.js';
import { tensorError } from '../recipe/orientation.js';
import { countOf } from '../recipe/population.js';
import type { Filter, Recipe } from '../recipe/recipe.js';
import { roomProblems, sampleForms } from './room.js';

/** Filters that no cell can pass. The recipe is from `inUnitBox`. */
export function filterProblems(recipe: Recipe, filter: Filter): Problem[] {
  if (presentFamilies(recipe).length === 0) {
    return [];
  }
  if (isDeterministic(recipe, filter)) {
    return fixedCellProblems(recipe, filter);
  }
  return [ratioProblems, gapProblems, tensorProblems].flatMap((check) => check(recipe, filter));
}

const round = (value: number) => roundTo(value, 4);

function fixedCellProblems(recipe: Recipe, filter: Filter): Problem[] {
  const generator = createGenerator(recipe, filter, 0);
  if (generator.screen(0).accepted) {
    return [];
  }
  const { packingRatio, minGap } = generator.generate(0).values;
  const cell = `a packing ratio of ${round(Number(packingRatio))} and a least gap of ${round(Number(minGap))}`;
  const message = `this lattice makes one cell only, with ${cell}, and it does not pass; remove the filter, or steer`;
  return [{ path: ['filter'], message }];
}

/** The ratio is least if every particle has a neighbour at the least gap. */
function ratioProblems(recipe: Recipe, { packingRatio }: Filter): Problem[] {
  if (packingRatio === undefined) {
    return [];
  }
  const { size, minGap, coatingRule = 'parallel' } = recipe;
  let coatings = 0;
  let matrix = product(size);
  for (const family of presentFamilies(recipe)) {
    const forms = sampleForms(family, size);
    const standsFor = countOf(family) / forms.length;
    for (const hull of forms.map((form) => new Hull(form, size))) {
      coatings += standsFor * hull.coatingVolume(minGap / 2, coatingRule);
      matrix -= standsFor * hull.solidVolume;
    }
  }
  if (packingRatio.target + packingRatio.tolerance >= coatings / matrix) {
    return [];
  }
  const message = `with a least gap of ${minGap} the packing ratio is at least ${round(coatings / matrix)}`;
  return [{ path: ['filter', 'packingRatio', 'target'], message }];
}

function gapProblems(recipe: Recipe, { minGap }: Filter): Problem[] {
  const { min = 0, max = Infinity } = minGap ?? {};
  if (max <= recipe.minGap) {
    const message = `particles.minGap keeps every gap above ${recipe.minGap}`;
    return [{ path: ['filter', 'minGap', 'max'], message }];
  }
  const arrangement = isLattice(recipe.arrangement) ? 'random' : recipe.arrangement;
  const problems = min > recipe.minGap ? roomProblems({ ...recipe, arrangement, minGap: min }) : [];
  return problems.map(({ message }) => ({ path: ['filter', 'minGap', 'min'], message }));
}

/** Balls, fibres and aligned particles have a tensor that neither luck nor steering changes. */
function tensorProblems(recipe: Recipe, { orientationTensor }: Filter): Problem[] {
  const families = presentFamilies(recipe);
  const hulls = families.map((family) => typicalHull(family, recipe));
  const mayRotate = families.some(
    ({ orientation }, k) => orientation !== 'aligned' && !hulls[k].isRound,
  );
  if (orientationTensor === undefined || mayRotate) {
    return [];
  }
  const tensor = orientationTensorOf(hulls);
  const message = `every cell of these particles has the tensor ${tensor.slice(0, 3).map(round).join(', ')}`;
  const isMet = tensorError(tensor, orientationTensor.target) <= orientationTensor.tolerance;
  return isMet ? [] : [{ path: ['filter', 'orientationTensor'], message }];
}
