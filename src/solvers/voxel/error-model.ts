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

/** How the error of one kind of cell falls with the voxel's edge. */
export class ErrorModel {
  /** Fibres are never eased, so more of their error is of first order. */
  readonly order: number;
  private readonly doubt: number;

  constructor(
    readonly hardness: number,
    private readonly isOneLayer: boolean,
  ) {
    this.order = isOneLayer ? 1.6 : 2;
    this.doubt = isOneLayer ? 0.75 : 0.25 + 0.5 * hardness;
  }

  /**
   * Part of the error follows the `change` from the grid of half the resolution, since the order is
   * in doubt. The rest is of first order and follows the share of voxels that are cut; it stays
   * when two grids happen to agree.
   */
  estimate(change: number, cutShare: number, reinforcement = 1): number {
    const firstOrder = 0.075 * this.hardness * this.crowding(reinforcement) * cutShare;
    return Math.hypot(this.doubt * change, firstOrder);
  }

  /** The estimate of a typical cell, to choose the first grids by. */
  forecast(cutShare: number): number {
    return this.estimate((0.08 + 0.5 * this.hardness) * cutShare ** 2, cutShare);
  }

  /**
   * A cell far stiffer than its matrix carries its load through narrow gaps, so the cut voxels there
   * weigh more than their share. Fibres are that stiff along themselves with no such gaps.
   */
  private crowding(reinforcement: number): number {
    return this.isOneLayer ? 1 : Math.min(4.5, Math.max(1, 1 + 4 * (reinforcement - 2.5)));
  }
}

/** The error on an image's own voxels, from the share of voxel edges that lie on a step. */
export function stepError(hardness: number, stepShare: number): number {
  return 0.2 * hardness * stepShare;
}
