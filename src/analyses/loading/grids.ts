// Which grids a loading analysis solves on, and what they cost.

import { stepsOf } from '#numerics/materials/load-path';
import { isVoid, materialsByPhase } from '#numerics/materials/material';
import { hasSoftening } from '#numerics/materials/nonlinear-laws';
import { sum } from '#numerics/math/scalars';
import { voxelsAt } from '#numerics/mesh/voxel/grid';
import type { LoadingTask } from '#numerics/solvers/voxel/nonlinear/solve-loading';
import type { Point } from '#spec/point';
import { type Cost, microstructureOf, type Preview, type SampleInput } from '../analysis.js';
import { type LoadingSettings, legsOf } from './settings.js';

const LADDER = [16, 32, 48, 64, 96, 128];
const USUAL_FINEST = 64;

/** Fibres need only one layer of voxels, so their grids are this much finer. */
const FIBRE_FACTOR = 4;

const MAX_VOXELS = 160 ** 3;
const BYTES_PER_VOXEL = 1200;

/** An image's size is not known before it is read. */
const ASSUMED_IMAGE_VOXELS = 64 ** 3;

/** For a whole curve, and for each of its steps. Fewer steps are harder ones. */
const SECONDS_PER_VOXEL = {
  hardening: { curve: 4e-5, step: 4e-6 },
  softening: { curve: 1e-4, step: 7e-6 },
};
const VOID_FACTOR = 2;

export function gridsOf(
  input: SampleInput<LoadingSettings>,
): Pick<LoadingTask, 'resolutions' | 'gridAt'> {
  const { image, isOneLayer, voxelize } = microstructureOf(input);
  const resolutions = image
    ? [Math.max(...image.shape)]
    : resolutionsOf(input.point.analysis, isOneLayer);
  const fault = sizeFault(image?.labels.length ?? voxelsAt(Math.max(...resolutions), isOneLayer));
  if (fault !== undefined) {
    throw new Error(fault);
  }
  return { resolutions, gridAt: voxelize };
}

/** Says so if the point's finest grid cannot be held in memory. */
export function gridFault(point: Point<LoadingSettings>, preview: Preview): string | undefined {
  return preview.features && sizeFault(Math.max(...voxelCounts(point, preview)));
}

/** Supposes that every grid is needed. */
export function loadingCost(point: Point<LoadingSettings>, preview: Preview): Cost {
  const materials = materialsByPhase(point.phases);
  const { curve, step } = SECONDS_PER_VOXEL[hasSoftening(materials) ? 'softening' : 'hardening'];
  const perVoxel =
    (curve + step * stepsOf(legsOf(point.analysis))) * (materials.some(isVoid) ? VOID_FACTOR : 1);
  const counts = voxelCounts(point, preview);
  return {
    seconds: perVoxel * sum(counts),
    bytes: BYTES_PER_VOXEL * Math.max(...counts),
  };
}

function resolutionsOf(
  { resolution, accuracy, maxResolution }: LoadingSettings,
  isOneLayer: boolean,
): number[] {
  if (resolution !== undefined) {
    return [resolution];
  }
  const factor = isOneLayer ? FIBRE_FACTOR : 1;
  const finest = maxResolution ?? factor * (accuracy === undefined ? LADDER[1] : USUAL_FINEST);
  const fitting = LADDER.map((count) => factor * count).filter((count) => count <= finest);
  return fitting.length < 2 ? [Math.floor(finest / 2), finest] : fitting;
}

function voxelCounts({ analysis }: Point<LoadingSettings>, { features, image }: Preview): number[] {
  if (image !== undefined) {
    return [image.voxels ?? ASSUMED_IMAGE_VOXELS];
  }
  const isOneLayer = features?.().isOneLayer ?? false;
  return resolutionsOf(analysis, isOneLayer).map((resolution) => voxelsAt(resolution, isOneLayer));
}

function sizeFault(voxels: number): string | undefined {
  return voxels > MAX_VOXELS
    ? `a grid of ${voxels} voxels is too large: loading takes at most ${MAX_VOXELS} (160³)`
    : undefined;
}
