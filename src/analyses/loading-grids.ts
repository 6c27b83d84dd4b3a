// Which grids a loading analysis solves on, and what they cost.

import type { Point } from '../campaign/campaign.js';
import { isVoid, materialsByPhase } from '../materials/material.js';
import { gridOfImage } from '../mesh/voxel/grid.js';
import { gridShape, isFibreCell } from '../mesh/voxel/shape.js';
import { voxelize } from '../mesh/voxel/voxelize.js';
import { stepsOf } from '../solvers/voxel-loading/load-path.js';
import type { LoadingTask } from '../solvers/voxel-loading/solve-loading.js';
import type { Cost, SampleInput } from './analysis.js';
import { type LoadingSettings, legsOf } from './loading-settings.js';

const LADDER = [16, 32, 48, 64, 96, 128];
const USUAL_FINEST = 64;

/** One layer of voxels is so cheap that it is this much finer. */
const FIBRE_FACTOR = 4;

const MAX_VOXELS = 160 ** 3;
const BYTES_PER_VOXEL = 1200;

/** An image's size is not known before it is read. */
const ASSUMED_IMAGE_VOXELS = 64 ** 3;

/** For a whole curve, and for each of its steps. Fewer steps are harder ones. */
const SECONDS_PER_VOXEL = {
  plastic: { curve: 4e-5, step: 4e-6 },
  damage: { curve: 1e-4, step: 7e-6 },
};
const VOID_FACTOR = 2;

export function gridsOf({
  point,
  cell,
  image,
}: SampleInput<LoadingSettings>): Pick<LoadingTask, 'resolutions' | 'gridAt'> {
  if (image !== undefined) {
    refuseTooLarge(image.labels.length);
    return { resolutions: [Math.max(...image.shape)], gridAt: () => gridOfImage(image) };
  }
  if (cell === undefined) {
    throw new Error('loading needs a cell or an image');
  }
  const isOneLayer = isFibreCell(cell);
  const resolutions = resolutionsOf(point.analysis, isOneLayer);
  refuseTooLarge(voxelsAt(Math.max(...resolutions), isOneLayer));
  return {
    resolutions,
    gridAt: (resolution) => voxelize(cell, gridShape(cell.size, resolution, isOneLayer)),
  };
}

/** Says so if the point's finest grid cannot be held in memory. */
export function gridFault(point: Point<LoadingSettings>): string | undefined {
  return point.recipe && sizeFault(Math.max(...voxelCounts(point)));
}

/** Supposes that every grid is needed. */
export function loadingCost(point: Point<LoadingSettings>): Cost {
  const materials = materialsByPhase(point.phases);
  const { curve, step } =
    SECONDS_PER_VOXEL[materials.some(({ damage }) => damage) ? 'damage' : 'plastic'];
  const perVoxel =
    (curve + step * stepsOf(legsOf(point.analysis))) * (materials.some(isVoid) ? VOID_FACTOR : 1);
  const counts = voxelCounts(point);
  return {
    seconds: perVoxel * counts.reduce((sum, count) => sum + count, 0),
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

function voxelCounts({ analysis, recipe, image }: Point<LoadingSettings>): number[] {
  if (image !== undefined) {
    return [image.shape?.reduce((count, length) => count * length, 1) ?? ASSUMED_IMAGE_VOXELS];
  }
  const isOneLayer = recipe?.families.every(({ shape }) => shape === 'fibre') ?? false;
  return resolutionsOf(analysis, isOneLayer).map((resolution) => voxelsAt(resolution, isOneLayer));
}

function voxelsAt(resolution: number, isOneLayer: boolean): number {
  return resolution ** (isOneLayer ? 2 : 3);
}

function sizeFault(voxels: number): string | undefined {
  return voxels > MAX_VOXELS
    ? `a grid of ${voxels} voxels is too large: loading takes at most ${MAX_VOXELS} (160³)`
    : undefined;
}

function refuseTooLarge(voxels: number): void {
  const fault = sizeFault(voxels);
  if (fault !== undefined) {
    throw new Error(fault);
  }
}
