// Whether the particles can fit at all. Every function takes a recipe from `inUnitBox`.

import type { Problem } from '#errors';
import type { SizedForm } from '#numerics/geometry/cell';
import { Hull } from '#numerics/geometry/hull';
import { PlacedHulls } from '#numerics/geometry/placed-hulls';
import { Random } from '#numerics/math/random';
import { roundTo, sumOf } from '#numerics/math/scalars';
import { product, type Vec3 } from '#numerics/math/vectors';
import { filledFraction, peakOverMean, presentFamilies, typicalHull } from '../recipe/crowding.js';
import { isLattice, latticeRepeats, latticeSites } from '../recipe/lattice.js';
import { meetsOwnImage, orient } from '../recipe/orientation.js';
import { countOf, isUniformFamily, sampleSizedForms } from '../recipe/population.js';
import type { FamilyRecipe, Recipe } from '../recipe/recipe.js';
import { hardGap } from '../state/packing.js';

const DENSEST_BALLS = Math.PI / Math.sqrt(18);
const DENSEST_DISCS = Math.PI / Math.sqrt(12);
/** The densest packing of equal spheroids that is known (Donev et al. 2004). */
const DENSEST_SPHEROIDS = 0.7707;

/** Enough particles to stand for a family's sizes, and for its orientations. */
const SIZE_SAMPLE = 500;
const ORIENTATION_SAMPLE = 60;
/** In shortest edges. Longer particles have too many images to search. */
export const MAX_CIRCUMRADIUS = 10;
/** If a particle's own images block more of its orientations, the rest are a biased sample. */
const MAX_BLOCKED = 0.25;
const BISECTIONS = 24;

interface Limit {
  /** Completes "… above a fraction of x". */
  fault: string;
  advice?: string;
  holds(recipe: Recipe, family: FamilyRecipe): boolean;
}

const OWN_IMAGE: Limit = {
  fault: 'a particle meets its own periodic image',
  advice: 'raise count to make the particles smaller',
  holds: clearsOwnImage,
};

/** The tightest limit that the fractions exceed, if any. */
export function roomProblems(recipe: Recipe): Problem[] {
  const present = presentFamilies(recipe);
  const limits = isLattice(recipe.arrangement)
    ? [{ fault: `particles overlap on the ${recipe.arrangement} lattice`, holds: fitsLattice }]
    : [];
  limits.push({ fault: 'the particles exceed their densest packing', holds: isBelowDensest });
  const broken = present.flatMap((family) =>
    [...limits, OWN_IMAGE]
      .filter((limit) => !limit.holds(recipe, family))
      .map((limit: Limit) => ({ family, limit, share: largestShare(recipe, family, limit) })),
  );
  if (broken.length === 0) {
    return [];
  }
  const { family, limit, share } = broken.reduce((a, b) => (b.share < a.share ? b : a));
  const index = recipe.families.indexOf(family);
  if (share === 0 && recipe.minGap > 0) {
    const message = `with a gap of ${recipe.minGap}, ${limit.fault} at any size`;
    return [{ path: ['particles', index, 'minGap'], message }];
  }
  const message = describeLimit(recipe, family, limit, share);
  return [{ path: ['particles', index, 'volumeFraction'], message }];
}

function describeLimit(recipe: Recipe, family: FamilyRecipe, limit: Limit, share: number): string {
  const largest = (kept: number) => roundDown(kept * family.volumeFraction);
  const notes = [
    family.coatingRatio && 'coatings take room too',
    family.boreRatio && 'bores count as filled',
    family.profile && 'the peak of the profile decides',
    presentFamilies(recipe).length > 1 && 'with all families in proportion',
  ];
  if (recipe.minGap > 0) {
    const touching = largestShare({ ...recipe, minGap: 0 }, family, limit);
    const without = touching < 1 ? `, ${largest(touching)} without it` : '';
    notes.unshift(`with a least gap of ${recipe.minGap}${without}`);
  }
  const given = notes.filter(Boolean).join('; ');
  const sentence = `${limit.fault} above a fraction of ${largest(share)}${given && ` (${given})`}`;
  return limit.advice ? `${sentence}; ${limit.advice}` : sentence;
}

/** The largest share of every family's fraction at which the limit holds. */
function largestShare(recipe: Recipe, family: FamilyRecipe, { holds }: Limit): number {
  const holdsAt = (share: number) => {
    const families = recipe.families.map((each) => ({
      ...each,
      volumeFraction: share * each.volumeFraction,
    }));
    return holds({ ...recipe, families }, families[recipe.families.indexOf(family)]);
  };
  let low = holdsAt(1) ? 1 : 0;
  let high = 1;
  for (let step = 0; step < BISECTIONS && low < high; step++) {
    const middle = (low + high) / 2;
    [low, high] = holdsAt(middle) ? [middle, high] : [low, middle];
  }
  return low;
}

function roundDown(value: number): number {
  const step = 10 ** (Math.floor(Math.log10(value)) - 3);
  return value > 0 ? roundTo(Math.floor(value / step) * step, 4) : 0;
}

function isBelowDensest(recipe: Recipe, family: FamilyRecipe): boolean {
  // With mixed sizes the typical particle overstates what the gaps take, so they are left out.
  const filledBy = (each: FamilyRecipe) =>
    filledFraction(each, recipe, isUniformFamily(each) ? recipe.minGap / 2 : 0);
  const total = sumOf(presentFamilies(recipe), filledBy);
  return total < 1 && filledBy(family) * peakOverMean(family) <= densestOf(family, recipe);
}

function densestOf(family: FamilyRecipe, recipe: Recipe): number {
  const { bodies, isRound } = typicalHull(family, recipe);
  if (!isUniformFamily(family) || bodies.length > 1) {
    return 1;
  }
  if (bodies[0].isCylinder) {
    return DENSEST_DISCS;
  }
  return isRound ? DENSEST_BALLS : DENSEST_SPHEROIDS;
}

function clearsOwnImage(recipe: Recipe, family: FamilyRecipe): boolean {
  const { size } = recipe;
  const gap = hardGap(recipe);
  const largest = sampleForms(family, size).at(-1) as SizedForm;
  const hull = new Hull(largest, size);
  if (hull.isRound || 2 * hull.circumradius + gap < 1) {
    return !meetsOwnImage(hull, size, gap);
  }
  if (hull.circumradius > MAX_CIRCUMRADIUS) {
    return false;
  }
  const hulls = Array.from({ length: ORIENTATION_SAMPLE }, () => new Hull(largest, size));
  orient(hulls, family.orientation, new Random());
  const blocked = hulls.filter((each) => meetsOwnImage(each, size, gap));
  return blocked.length <= MAX_BLOCKED * ORIENTATION_SAMPLE;
}

/** Tries one unit cell. Particles that may rotate or differ are replaced by an inscribed ball. */
function fitsLattice(recipe: Recipe, family: FamilyRecipe): boolean {
  const { arrangement, size } = recipe;
  const repeats = latticeRepeats(arrangement, countOf(family), size) as Vec3;
  const unitCell: Vec3 = [size[0] / repeats[0], size[1] / repeats[1], size[2] / repeats[2]];
  const [smallest] = sampleForms(family, size);
  const isExact = family.orientation === 'aligned' && isUniformFamily(family);
  const { inradius, isFibre, circumradius } = new Hull(smallest, size);
  if (circumradius > MAX_CIRCUMRADIUS) {
    return false;
  }
  const form: SizedForm = isExact || isFibre ? smallest : { shape: 'sphere', radius: inradius };
  const sites = latticeSites(arrangement, countOf(family) / product(repeats), unitCell);
  const hulls = sites.map(() => new Hull(form, unitCell));
  return new PlacedHulls(unitCell, hulls).placeAll(sites).isClear(0, hardGap(recipe));
}

/** Particles like the family's, from the smallest to the largest. */
export function sampleForms(family: FamilyRecipe, size: Vec3): SizedForm[] {
  return sampleSizedForms(family, size, SIZE_SAMPLE).sort((a, b) => a.radius - b.radius);
}
