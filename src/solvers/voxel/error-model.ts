// The error that extrapolation leaves. The constants are fitted to converged solutions, and
// bench/long/voxel-accuracy.bench.js checks them.

import type { Law, Medium } from './medium.js';

/** The contrast at which a laminate is about half as hard as one with a rigid layer. */
const MIDDLE_CONTRAST = 40;

/** The hardness of a void, which is averaged and does not lock. */
const VOID_HARDNESS = 1 / 3;

/** From 0 for equal phases to 1 for rigid particles: how hard cut voxels are to get right. */
export function hardnessOf({ laws }: Medium): number {
  const [matrix] = laws;
  const hardness = (law: Law) => {
    const ratios = [law.shear / matrix.shear, law.bulk / matrix.bulk];
    const contrast = Math.max(...ratios.map((ratio) => Math.max(ratio, 1 / ratio)));
    return law.isLayer ? 1 - (MIDDLE_CONTRAST + 1) / (MIDDLE_CONTRAST + contrast) : VOID_HARDNESS;
  };
  return laws.slice(1).reduce((most, law) => Math.max(most, hardness(law)), 0);
}

/**
 * Part of the error follows the `change` from the grid of half the resolution: the order is not
 * quite 2. The rest is of first order, so it follows the share of voxels that are cut; it stays
 * when two grids happen to agree.
 */
export function extrapolationError(hardness: number, change: number, cutShare: number): number {
  return Math.hypot((0.25 + 0.5 * hardness) * change, 0.075 * hardness * cutShare);
}

/** A typical `change`, to choose the first grids by. */
export function expectedChange(hardness: number, cutShare: number): number {
  return (0.08 + 0.5 * hardness) * cutShare ** 2;
}

/** The error on an image's own voxels, from the share of voxel edges that lie on a step. */
export function stepError(hardness: number, stepShare: number): number {
  return hardness * stepShare;
}
