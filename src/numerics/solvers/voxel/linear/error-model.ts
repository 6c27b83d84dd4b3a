// The error that extrapolation leaves. The constants are fitted to converged solutions, and
// bench/long/voxel-accuracy.bench.js checks them.

import { clamp } from '#numerics/math/scalars';
import type { MediumLaw } from '../composite-voxels/medium.js';

/** The contrast whose factor is about a half. */
const MIDDLE_CONTRAST = 40;

/** The contrast factor of a void, which is averaged and does not lock. */
const VOID_CONTRAST_FACTOR = 1 / 3;

/** The contrast factor scales the error of cut voxels: 0 for equal phases, 1 for rigid particles. */
export function contrastFactorOf([matrix, ...others]: MediumLaw[]): number {
  const factorOf = (law: MediumLaw) => {
    const ratios = [law.shear / matrix.shear, law.bulk / matrix.bulk];
    const contrast = Math.max(...ratios.map((ratio) => Math.max(ratio, 1 / ratio)));
    return law.isLayer
      ? 1 - (MIDDLE_CONTRAST + 1) / (MIDDLE_CONTRAST + contrast)
      : VOID_CONTRAST_FACTOR;
  };
  return others.reduce((most, law) => Math.max(most, factorOf(law)), 0);
}

/** How the error of one kind of cell falls with the voxel's edge. */
export class ErrorModel {
  /** Cut voxels of fibres keep the plain laminate, so their error is partly first order. */
  readonly order: number;
  /** The share of the change between two grids that counts as error. */
  private readonly safetyFactor: number;

  constructor(
    readonly contrastFactor: number,
    private readonly isOneLayer: boolean,
  ) {
    this.order = isOneLayer ? 1.6 : 2;
    this.safetyFactor = isOneLayer ? 0.75 : 0.25 + 0.5 * contrastFactor;
  }

  /**
   * Part of the error follows the `change` from the grid of half the resolution, since the order is
   * uncertain. The rest is of first order and follows the share of voxels that are cut; it stays
   * when two grids happen to agree.
   */
  estimate(change: number, cutShare: number, reinforcement = 1): number {
    const firstOrder = 0.075 * this.contrastFactor * this.crowding(reinforcement) * cutShare;
    return Math.hypot(this.safetyFactor * change, firstOrder);
  }

  /** The estimate of a typical cell, to choose the first grids by. */
  forecast(cutShare: number): number {
    return this.estimate((0.08 + 0.5 * this.contrastFactor) * cutShare ** 2, cutShare);
  }

  /**
   * A cell far stiffer than its matrix carries its load through narrow gaps, so the cut voxels there
   * weigh more than their share. Fibres are that stiff along themselves with no such gaps.
   */
  private crowding(reinforcement: number): number {
    return this.isOneLayer ? 1 : clamp(1 + 4 * (reinforcement - 2.5), 1, 4.5);
  }
}

/** The error on an image's own voxels, from the share of voxel edges that lie on a step. */
export function stepError(contrastFactor: number, stepShare: number): number {
  return 0.2 * contrastFactor * stepShare;
}
