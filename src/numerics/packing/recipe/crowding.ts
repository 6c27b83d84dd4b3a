import { Hull } from '#numerics/geometry/hull';
import { surveyProfile } from '#numerics/math/profile';
import { sumOf } from '#numerics/math/scalars';
import { product } from '#numerics/math/vectors';
import { countOf, formAt, typicalRadius } from './population.js';
import type { Arrangement, FamilyRecipe, Recipe } from './recipe.js';

/** Random sequential addition (RSA) is quick up to these fractions. It saturates at 0.38, 0.55. */
const RSA_FOR_BALLS = 0.32;
const RSA_FOR_FIBRES = 0.47;
/** Bodies up to this slender add as easily as balls; beyond it the limit falls by this power. */
const EASY_SLENDERNESS = 2.5;
const SLENDERNESS_POWER = 0.7;
/** Edges and hollows between arms waste room. */
const AWKWARD_SHAPE_SHARE = 0.8;

export function presentFamilies({ families }: Recipe): FamilyRecipe[] {
  return families.filter((family) => countOf(family) > 0);
}

export function typicalHull(family: FamilyRecipe, { size }: Recipe): Hull {
  return new Hull({ ...formAt(family, 0.5), radius: typicalRadius(family, size) }, size);
}

/** How full a cell is where it is fullest: 1 at the limit of practical RSA. */
export function crowding(recipe: Recipe): number {
  return sumOf(presentFamilies(recipe), (family) => {
    const filled = filledFraction(family, recipe, recipe.minGap / 2);
    return (filled * peakOverMean(family)) / rsaLimit(typicalHull(family, recipe));
  });
}

/** The share of the box within `margin` of the family's hulls. */
export function filledFraction(family: FamilyRecipe, recipe: Recipe, margin: number): number {
  const volume = typicalHull(family, recipe).volumeWithin(margin);
  return (countOf(family) * volume) / product(recipe.size);
}

export function peakOverMean({ profile }: FamilyRecipe): number {
  if (profile === undefined) {
    return 1;
  }
  const { largest, mean } = surveyProfile(profile, 1);
  return largest / mean;
}

/** Resolves the arrangement `random`, from the recipe alone: never from how a candidate went. */
export function methodOf(recipe: Recipe): Exclude<Arrangement, 'random'> {
  if (recipe.arrangement !== 'random') {
    return recipe.arrangement;
  }
  return crowding(recipe) <= 1 ? 'rsa' : 'compaction';
}

function rsaLimit({ isFibre, circumradius, inradius, bodies }: Hull): number {
  if (isFibre) {
    return RSA_FOR_FIBRES;
  }
  const slender = Math.min(1, (EASY_SLENDERNESS * inradius) / circumradius) ** SLENDERNESS_POWER;
  const isAwkward = bodies.length > 1 || bodies[0].isCylinder;
  return RSA_FOR_BALLS * slender * (isAwkward ? AWKWARD_SHAPE_SHARE : 1);
}
