// The effective law of a segmented scan. Its voxels are the geometry, steps and all, so a finer
// grid splits them.

import { InputError } from '../../errors.js';
import type { LabelImage } from '../../geometry/image.js';
import type { Phases } from '../../materials/material.js';
import { product, type Vec3 } from '../../math/vectors.js';
import { gridOfImage, regionFractions } from '../../mesh/voxel/grid.js';
import { stepShare, varyingAxes } from '../../mesh/voxel/steps.js';
import { type Kind, sizeFault } from './demand.js';
import { hardnessOf, stepError } from './error-model.js';
import { extrapolate, tensorError } from './extrapolate.js';
import {
  DEFAULT_ACCURACY,
  FIXED_TOLERANCE,
  type Homogenized,
  homogenizeGrid,
  ITERATION_SHARE,
  missedAccuracy,
  type VoxelSettings,
} from './homogenize.js';

/** Unless `maxResolution` says otherwise, voxels are split while the grid has no more than this. */
const USUAL_MOST_VOXELS = 128 ** 3;

/** Halving the voxels divides the error by about this, but by less where corners touch. */
const ERROR_RATIO = { usual: 3, least: 1.2 };

/** Coarser grids may agree by chance. */
const LEAST_TRUSTED = 16;

/** Flat layers have no error but the iteration's, and take few iterations. */
const LAYERED_TOLERANCE = 1e-7;

export function homogenizeImage(
  kind: Kind,
  image: LabelImage,
  phases: Phases,
  { resolution, accuracy = DEFAULT_ACCURACY, maxResolution }: VoxelSettings,
): Homogenized {
  const own = Math.max(...image.shape);
  const varies = varyingAxes(image);
  const splitsOf = (split: number): Vec3 => [
    varies[0] ? split : 1,
    varies[1] ? split : 1,
    varies[2] ? split : 1,
  ];
  const voxelsAt = (split: number) => image.labels.length * product(splitsOf(split));
  const solveAt = (split: number) => {
    const fault = sizeFault(kind, voxelsAt(split), 0);
    if (fault !== undefined) {
      throw new InputError(`the image is too large: ${fault}. Crop it, or merge its voxels`);
    }
    const grid = gridOfImage(image, splitsOf(split));
    return { ...homogenizeGrid(kind.physics, grid, phases, tolerance), resolution: split * own };
  };
  const steps = stepShare(image);
  const usualTolerance = resolution === undefined ? ITERATION_SHARE * accuracy : FIXED_TOLERANCE;
  const tolerance = steps === 0 ? LAYERED_TOLERANCE : usualTolerance;
  if (resolution !== undefined) {
    return { ...solveAt(wholeSplit(resolution, own)), discretizationError: null };
  }
  const isAllowed = (split: number) =>
    maxResolution === undefined
      ? voxelsAt(split) <= USUAL_MOST_VOXELS
      : split * own <= maxResolution && sizeFault(kind, voxelsAt(split), 0) === undefined;
  let fine = solveAt(1);
  let result = fine;
  const { medium, grid } = fine.system;
  const fractions = regionFractions(grid);
  const laws = medium.laws.filter((_, region) => fractions[region] > 0);
  let error = stepError(hardnessOf({ ...medium, laws }), steps);
  let lastChange = Infinity;
  const isEnough = () =>
    error <= accuracy && (fine.resolution === own || fine.resolution >= LEAST_TRUSTED);
  for (
    let split = 2;
    fine.iterationError <= accuracy && !isEnough() && isAllowed(split);
    split *= 2
  ) {
    const coarse = fine;
    fine = solveAt(split);
    const change = tensorError(coarse.tensor, fine.tensor);
    const isSlow = lastChange < ERROR_RATIO.usual * change;
    const ratio = isSlow ? Math.max(ERROR_RATIO.least, lastChange / change) : ERROR_RATIO.usual;
    result = { ...fine, ...extrapolate(coarse, fine, ratio) };
    error = change / (ratio - 1);
    lastChange = change;
  }
  if (!(fine.iterationError <= accuracy)) {
    return { ...fine, discretizationError: null };
  }
  error = Math.hypot(error, fine.iterationError);
  const warning = error > accuracy ? missedAccuracy(fine.resolution, error, accuracy) : undefined;
  return { ...result, discretizationError: error, warning };
}

function wholeSplit(resolution: number, own: number): number {
  if (resolution % own !== 0) {
    throw new InputError(
      `analysis.resolution is ${resolution}, but the image has ${own} voxels along its longest axis; give ${own} or a multiple of it, or leave it out`,
    );
  }
  return resolution / own;
}
