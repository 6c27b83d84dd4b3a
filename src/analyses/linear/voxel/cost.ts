// What a point on the voxel solver should cost, and which points are refused.

import type { Cost, Preview } from '#analyses/analysis';
import type { Problem } from '#errors';
import { PHYSICS } from '#numerics/materials/linear-law';
import type { Features } from '#numerics/mesh/microstructure';
import { voxelsAt } from '#numerics/mesh/voxel/grid';
import { DEFAULT_ACCURACY } from '#numerics/solvers/refinement';
import { GridCost } from '#numerics/solvers/voxel/linear/cost';
import { planGrids } from '#numerics/solvers/voxel/linear/grid-plan';
import type { VoxelSettings } from '#numerics/solvers/voxel/linear/homogenize';
import type { Point } from '#spec/point';
import type { LinearSettings } from '../solver.js';

type VoxelPoint = Point<LinearSettings & VoxelSettings>;

/** An image or a given cell is not known before it is read. */
const UNKNOWN = { resolution: 64, cutShare: 0.15, contrastFactor: 0.3 };

/** The coarser grid of a pair, and the samples that need a second pair. */
const REFINEMENT_SECONDS = 1.4;
const REFINEMENT_STEP = 1.5;

export function checkVoxel(point: VoxelPoint, { features }: Preview): Problem[] {
  const hasGrid = (point.analysis.resolution ?? point.analysis.maxResolution) !== undefined;
  return features && hasGrid ? sizeProblems(point, features()) : [];
}

/** The finest grid that the point asks for must fit in memory. */
export function sizeProblems(point: VoxelPoint, features: Features): Problem[] {
  const field = point.analysis.resolution === undefined ? 'maxResolution' : 'resolution';
  const resolution = point.analysis[field];
  if (resolution === undefined) {
    return [];
  }
  const voxels = voxelsAt(resolution, features.isOneLayer);
  const cutShare = Math.min(1, features.cutDensity() / resolution);
  const cost = new GridCost(PHYSICS[point.analysis.type], point.phases);
  const message = cost.sizeFault(voxels, cutShare);
  return message === undefined ? [] : [{ path: ['analysis', field], message }];
}

export function voxelCost(point: VoxelPoint, { features, image }: Preview): Cost {
  const { analysis, phases } = point;
  const physics = PHYSICS[analysis.type];
  const cost = new GridCost(physics, phases);
  if (features === undefined) {
    const voxels = image?.voxels ?? (analysis.resolution ?? UNKNOWN.resolution) ** 3;
    return {
      seconds: cost.seconds(voxels, UNKNOWN.cutShare, UNKNOWN.contrastFactor),
      bytes: cost.bytes(Math.max(voxels, 128 ** 3), UNKNOWN.cutShare),
    };
  }
  const { accuracy = DEFAULT_ACCURACY, maxResolution, resolution } = analysis;
  const plan = planGrids(physics, features(), phases, { accuracy, maxResolution });
  const cutShareAt = (count: number) => Math.min(1, plan.cutDensity / count);
  const usual = resolution ?? plan.first;
  const largest = resolution ?? Math.min(plan.finest, REFINEMENT_STEP * plan.first);
  const usualVoxels = voxelsAt(usual, plan.isOneLayer);
  const seconds = cost.seconds(usualVoxels, cutShareAt(usual), plan.model.contrastFactor);
  return {
    seconds: resolution === undefined ? REFINEMENT_SECONDS * seconds : seconds,
    bytes: cost.bytes(voxelsAt(largest, plan.isOneLayer), cutShareAt(largest)),
  };
}
