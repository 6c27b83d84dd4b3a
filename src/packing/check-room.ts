// Whether the particles can fit at all. Every function takes a recipe from `inUnitBox`.

import type { Problem } from '../errors.js';
import { Hull } from '../geometry/hull.js';
import { Layout } from '../geometry/layout.js';
import { Random } from '../math/random.js';
import { product, type Vec3 } from '../math/vectors.js';
import { peakOverMean, presentFamilies, typicalHull } from './crowding.js';
import { isLattice, latticeRepeats, latticeSites } from './lattice.js';
import { meetsOwnImage, orient } from './orientation.js';
import { hardGap } from './packing.js';
import { countOf, drawMembers, isUniformFamily, type Member } from './population.js';
import type { FamilyRecipe, Recipe } from './recipe.js';

const DENSEST_BALLS = Math.PI / Math.sqrt(18);
const DENSEST_DISCS = Math.PI / Math.sqrt(12);
/** The densest packing of equal spheroids that is known (Donev et al. 2004). */
const DENSEST_SPHEROIDS = 0.7707;

/** Enough particles to stand for a family's sizes, and for its orientations. */
const SIZE_SAMPLE = 500;
const ORIENTATION_SAMPLE = 60;
/** Longer particles, in shortest edges, have too many images to search. */
export const MOST_REACH = 10;
/** A particle that is barred from more of its orientations would be left with a biased rest. */
const MOST_BLOCKED = 0.25;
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
  return value > 0 ? Number((Math.floor(value / step) * step).toPrecision(4)) : 0;
}

function isBelowDensest(recipe: Recipe, family: FamilyRecipe): boolean {
  const filledBy = (each: FamilyRecipe) => {
    // With mixed sizes the typical particle overstates what the gaps take, so they are left out.
    const reach = isUniformFamily(each) ? recipe.minGap / 2 : 0;
    return (countOf(each) * typicalHull(each, recipe).volumeWithin(reach)) / product(recipe.size);
  };
  const total = presentFamilies(recipe).reduce((sum, each) => sum + filledBy(each), 0);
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
  const largest = sampleMembers(family, size).at(-1) as Member;
  const hull = new Hull(largest, size);
  if (hull.isRound || 2 * hull.reach + gap < 1) {
    return !meetsOwnImage(hull, size, gap);
  }
  if (hull.reach > MOST_REACH) {
    return false;
  }
  const hulls = Array.from({ length: ORIENTATION_SAMPLE }, () => new Hull(largest, size));
  orient(hulls, family.orientation, new Random());
  const blocked = hulls.filter((each) => meetsOwnImage(each, size, gap));
  return blocked.length <= MOST_BLOCKED * ORIENTATION_SAMPLE;
}

/** Tries one unit cell. Particles that may turn or differ are replaced by a ball inside them all. */
function fitsLattice(recipe: Recipe, family: FamilyRecipe): boolean {
  const { arrangement, size } = recipe;
  const repeats = latticeRepeats(arrangement, countOf(family), size) as Vec3;
  const unitCell: Vec3 = [size[0] / repeats[0], size[1] / repeats[1], size[2] / repeats[2]];
  const [smallest] = sampleMembers(family, size);
  const isExact = family.orientation === 'aligned' && isUniformFamily(family);
  const { core, isFibre, reach } = new Hull(smallest, size);
  if (reach > MOST_REACH) {
    return false;
  }
  const member: Member = isExact || isFibre ? smallest : { shape: 'sphere', radius: core };
  const sites = latticeSites(arrangement, countOf(family) / product(repeats), unitCell);
  const layout = new Layout(
    unitCell,
    sites.map(() => new Hull(member, unitCell)),
  );
  sites.forEach((site, index) => {
    layout.grid.place(index, ...site);
  });
  return layout.isClear(0, hardGap(recipe));
}

/** Particles like the family's, from the smallest to the largest. */
export function sampleMembers(family: FamilyRecipe, size: Vec3): Member[] {
  const count = Math.min(countOf(family), SIZE_SAMPLE);
  const volumeFraction = (family.volumeFraction * count) / countOf(family);
  return drawMembers({ ...family, count, volumeFraction }, size).sort(
    (a, b) => a.radius - b.radius,
  );
}
