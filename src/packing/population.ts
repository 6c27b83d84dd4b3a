// The sizes and proportions of a family's particles, before they are placed.

import type { Form } from '../geometry/cell.js';
import { formVolume, volumeScale } from '../geometry/form.js';
import { quantileFunction } from '../math/quantiles.js';
import type { Random } from '../math/random.js';
import { product, type Vec3 } from '../math/vectors.js';
import type { FamilyRecipe, SizeDistribution } from './recipe.js';

export interface Member extends Form {
  radius: number;
}

/** A lognormal is cut off this many standard deviations out, so that its largest size is known. */
const LOGNORMAL_CUTOFF = 3;

let normalQuantile: ((share: number) => number) | undefined;

/** The family's form at a share of its range of aspect ratios. */
export function formAt(family: FamilyRecipe, share: number): Form {
  const { shape, aspectRatio, boreRatio, boreAxis, coatingRatio } = family;
  const isRange = typeof aspectRatio === 'object';
  const drawn = isRange
    ? aspectRatio.min + share * (aspectRatio.max - aspectRatio.min)
    : aspectRatio;
  return {
    shape,
    ...(drawn !== undefined && { aspectRatio: drawn }),
    ...(boreRatio !== undefined && { boreRatio }),
    ...(boreAxis !== undefined && { boreAxis }),
    ...(coatingRatio ? { coatingRatio } : {}),
  };
}

export function isUniformFamily({ aspectRatio, sizeDistribution }: FamilyRecipe): boolean {
  const hasRange = typeof aspectRatio === 'object' && aspectRatio.min < aspectRatio.max;
  return !hasRange && sizeDistribution === undefined;
}

/** How many particles a cell holds of this family. */
export function countOf({ count = 0, volumeFraction }: FamilyRecipe): number {
  return volumeFraction > 0 ? count : 0;
}

/** The radius at which equal particles of the middle form have the family's fraction. */
export function typicalRadius(family: FamilyRecipe, size: Vec3): number {
  const each = (family.volumeFraction * product(size)) / countOf(family);
  return radiusFactor(family, each / formVolume(formAt(family, 0.5)), size);
}

/**
 * Particles that fill exactly the family's fraction. Sizes and aspect ratios are stratified: one
 * is drawn from each of `count` equally likely slices of their distributions. Without `random`
 * they are the middles of the slices, in rising order.
 */
export function drawMembers(family: FamilyRecipe, size: Vec3, random?: Random): Member[] {
  const count = countOf(family);
  if (isUniformFamily(family)) {
    return new Array(count).fill({ ...formAt(family, 0), radius: typicalRadius(family, size) });
  }
  const formShares = stratifiedShares(count, random);
  const members = stratifiedShares(count, random).map((share, index) => ({
    ...formAt(family, formShares[index]),
    radius: relativeRadius(family.sizeDistribution, share),
  }));
  const unitBox: Vec3 = [1, 1, 1];
  const volume = members.reduce(
    (sum, member) => sum + formVolume(member) * volumeScale(member, member.radius, unitBox),
    0,
  );
  const factor = radiusFactor(family, (family.volumeFraction * product(size)) / volume, size);
  return members.map((member) => ({ ...member, radius: member.radius * factor }));
}

function stratifiedShares(count: number, random?: Random): number[] {
  const shares = Array.from(
    { length: count },
    (_, slice) => (slice + (random?.uniform() ?? 0.5)) / count,
  );
  return random?.shuffle(shares) ?? shares;
}

function radiusFactor({ shape }: FamilyRecipe, volumeFactor: number, size: Vec3): number {
  return shape === 'fibre' ? Math.sqrt(volumeFactor / size[0]) : Math.cbrt(volumeFactor);
}

function relativeRadius(distribution: SizeDistribution | undefined, share: number): number {
  if (distribution === undefined) {
    return 1;
  }
  if ('lognormal' in distribution) {
    const bell = (x: number) => Math.exp(-0.5 * x * x);
    normalQuantile ??= quantileFunction(bell, -LOGNORMAL_CUTOFF, LOGNORMAL_CUTOFF);
    return Math.exp(distribution.lognormal * normalQuantile(share));
  }
  if ('uniform' in distribution) {
    const least = unitFree(distribution.uniform.min / distribution.uniform.max);
    return least + share * (1 - least);
  }
  const { table } = distribution;
  let remaining = share * table.reduce((sum, [, weight]) => sum + weight, 0);
  let row = 0;
  while (row < table.length - 1 && remaining > table[row][1]) {
    remaining -= table[row][1];
    row++;
  }
  return unitFree(table[row][0] / table[0][0]);
}

/** Rounds a ratio of two lengths, so that it has the same bits in every unit of length. */
export function unitFree(ratio: number): number {
  return Number(ratio.toPrecision(13));
}
