import type { CoatingRule } from '#numerics/geometry/cell';
import type { Hull } from '#numerics/geometry/hull';
import type { PlacedHulls } from '#numerics/geometry/placed-hulls';
import { product, type Vec3 } from '#numerics/math/vectors';
import { tensorError, tensorOf } from '../recipe/orientation.js';
import type { Filter } from '../recipe/recipe.js';

/** What filters look at. An empty cell has no gap and no tensor. */
export interface Measures {
  /** The share of the matrix within half the nearest gap of a particle (Majewski et al. 2022). */
  packingRatio: number;
  minGap?: number;
  /** 11, 22, 33, 23, 13, 12. */
  orientationTensor?: number[];
}

const ISOTROPIC = [1 / 3, 1 / 3, 1 / 3, 0, 0, 0];

export function measure(placed: PlacedHulls, rule: CoatingRule = 'parallel'): Measures {
  const { hulls, size } = placed;
  if (hulls.length === 0) {
    return { packingRatio: 0 };
  }
  let coatings = 0;
  let minGap = Infinity;
  hulls.forEach((hull, index) => {
    const gap = Math.max(0, placed.nearestGap(index));
    coatings += hull.coatingVolume(gap / 2, rule);
    minGap = Math.min(minGap, gap);
  });
  const packingRatio = coatings / matrixVolume(hulls, size);
  return { packingRatio, minGap, orientationTensor: orientationTensorOf(hulls) };
}

export function matrixVolume(hulls: Hull[], size: Vec3): number {
  return hulls.reduce((left, hull) => left - hull.solidVolume, product(size));
}

/** Balls have no axis to count. A cell of nothing else prefers no direction. */
export function orientationTensorOf(hulls: Hull[]): number[] {
  const withAxes = hulls.filter((hull) => hull.isFibre || !hull.isRound);
  return withAxes.length > 0 ? tensorOf(withAxes) : ISOTROPIC;
}

/** An empty cell has nothing to filter, so it passes. */
export function passes({ packingRatio, minGap, orientationTensor }: Measures, filter: Filter) {
  if (minGap === undefined) {
    return true;
  }
  const { packingRatio: window, minGap: range, orientationTensor: wanted } = filter;
  if (window && Math.abs(packingRatio - window.target) > window.tolerance) {
    return false;
  }
  if (range && (minGap < (range.min ?? 0) || minGap > (range.max ?? Infinity))) {
    return false;
  }
  return !wanted || tensorError(orientationTensor ?? ISOTROPIC, wanted.target) <= wanted.tolerance;
}
