// The sizes and proportions of a family's particles, before they are placed.

import type { Form, SizedForm } from '#numerics/geometry/cell';
import { formVolume, particleVolume } from '#numerics/geometry/form';
import { quantileFunction } from '#numerics/math/quantiles';
import type { Random } from '#numerics/math/random';
import { roundTo, sumOf } from '#numerics/math/scalars';
import { product, type Vec3 } from '#numerics/math/vectors';
import type { FamilyRecipe, SizeDistribution } from './recipe.js';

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
export function drawSizedForms(family: FamilyRecipe, size: Vec3, random?: Random): SizedForm[] {
  const count = countOf(family);
  if (isUniformFamily(family)) {
    return new Array(count).fill({ ...formAt(family, 0), radius: typicalRadius(family, size) });
  }
  const formShares = stratifiedShares(count, random);
  const forms = stratifiedShares(count, random).map((share, index) => ({
    ...formAt(family, formShares[index]),
    radius: relativeRadius(family.sizeDistribution, share),
  }));
  const volume = sumOf(forms, (form) => particleVolume(form, [1, 1, 1]));
  const factor = radiusFactor(family, (family.volumeFraction * product(size)) / volume, size);
  return forms.map((form) => ({ ...form, radius: form.radius * factor }));
}

/** Up to `most` particles of the family's sizes, which stand for all of it. */
export function sampleSizedForms(family: FamilyRecipe, size: Vec3, most: number): SizedForm[] {
  const count = Math.min(countOf(family), most);
  const volumeFraction = (family.volumeFraction * count) / countOf(family);
  return drawSizedForms({ ...family, count, volumeFraction }, size);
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
  let remaining = share * sumOf(table, ([, weight]) => weight);
  let row = 0;
  while (row < table.length - 1 && remaining > table[row][1]) {
    remaining -= table[row][1];
    row++;
  }
  return unitFree(table[row][0] / table[0][0]);
}

/** Rounds a ratio of two lengths, so that it has the same bits in every unit of length. */
export function unitFree(ratio: number): number {
  return roundTo(ratio, 13);
}
