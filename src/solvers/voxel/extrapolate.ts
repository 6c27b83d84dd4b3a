// From two grids to the limit of fine voxels, and how far to trust it.

import { isPositiveDefinite } from '../../math/eigen.js';
import { combine, type Matrix } from '../../math/matrices.js';
import type { GridSolution } from './solve-grid.js';

type EffectiveLaw = Pick<GridSolution, 'tensor' | 'thermalStress'>;

/** A diagonal entry below this share of the largest is a direction that carries nothing. */
const LEAST_DIAGONAL = 1e-6;

/** The largest difference of any entry ij, over √(reference ii · reference jj). */
export function tensorError(tensor: ArrayLike<number>, reference: ArrayLike<number>): number {
  const order = Math.sqrt(reference.length);
  const diagonal = Array.from({ length: order }, (_, i) => reference[(order + 1) * i]);
  const floor = LEAST_DIAGONAL * Math.max(...diagonal) || 1;
  const scales = diagonal.map((entry) => Math.sqrt(Math.max(entry, floor)));
  let largest = 0;
  for (let entry = 0; entry < reference.length; entry++) {
    const scale = scales[Math.floor(entry / order)] * scales[entry % order];
    largest = Math.max(largest, Math.abs(tensor[entry] - reference[entry]) / scale);
  }
  return largest;
}

/**
 * Richardson's extrapolation, where the coarse grid's error is `errorRatio` times the fine one's.
 * Grids so far apart that the limit would not be positive definite give the fine grid's law.
 */
export function extrapolate(
  coarse: EffectiveLaw,
  fine: EffectiveLaw,
  errorRatio: number,
): EffectiveLaw {
  const reach = 1 / (errorRatio - 1);
  const beyond = (near: Matrix, far: Matrix) => combine(1 + reach, near, -reach, far);
  const tensor = beyond(fine.tensor, coarse.tensor);
  return isPositiveDefinite(tensor)
    ? { tensor, thermalStress: beyond(fine.thermalStress, coarse.thermalStress) }
    : { tensor: fine.tensor, thermalStress: fine.thermalStress };
}
