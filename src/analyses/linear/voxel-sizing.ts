// What a point on the voxel solver should cost, and which points are refused.

import type { Point } from '../../campaign/campaign.js';
import type { Problem } from '../../errors.js';
import { hasExpansion } from '../../materials/properties.js';
import { cutDensityOf, type Population } from '../../mesh/voxel/features.js';
import { isFibreCell } from '../../mesh/voxel/shape.js';
import { countOf, drawMembers } from '../../packing/population.js';
import type { Recipe } from '../../packing/recipe.js';
import { gridBytes, gridSeconds, type Kind, sizeFault } from '../../solvers/voxel/demand.js';
import { planGrids } from '../../solvers/voxel/grids.js';
import { DEFAULT_ACCURACY, type VoxelSettings } from '../../solvers/voxel/homogenize.js';
import type { Cost } from '../analysis.js';
import type { LinearSettings } from './solver.js';

export type VoxelPoint = Point<LinearSettings & VoxelSettings>;

/** An image or a given cell is not known before it is read. */
const UNKNOWN = { resolution: 64, cutShare: 0.15, hardness: 0.3 };

/** The coarser grid of a pair, and the samples that need a second pair. */
const REFINEMENT_SECONDS = 1.4;
const REFINEMENT_STEP = 1.5;

export function kindOf({ analysis, phases }: VoxelPoint): Kind {
  return analysis.type === 'elastic'
    ? { physics: 'elastic', order: 6, hasExpansion: hasExpansion(phases) }
    : { physics: 'conduction', order: 3, hasExpansion: false };
}

export function checkVoxel(point: VoxelPoint): Problem[] {
  const { recipe, analysis } = point;
  const hasGrid = (analysis.resolution ?? analysis.maxResolution) !== undefined;
  return recipe && hasGrid ? sizeProblems(point, populationOf(recipe)) : [];
}

/** The finest grid that the point asks for must fit in memory. */
export function sizeProblems(point: VoxelPoint, population: Population): Problem[] {
  const field = point.analysis.resolution === undefined ? 'maxResolution' : 'resolution';
  const resolution = point.analysis[field];
  if (resolution === undefined) {
    return [];
  }
  const voxels = resolution ** (isFibreCell(population) ? 2 : 3);
  const cutShare = Math.min(1, cutDensityOf(population) / resolution);
  const message = sizeFault(kindOf(point), voxels, cutShare);
  return message === undefined ? [] : [{ path: ['analysis', field], message }];
}

export function voxelCost(point: VoxelPoint): Cost {
  const { analysis, recipe, image, phases } = point;
  const kind = kindOf(point);
  if (recipe === undefined) {
    const stated = image?.shape?.reduce((count, length) => count * length, 1);
    const voxels = stated ?? (analysis.resolution ?? UNKNOWN.resolution) ** 3;
    return {
      seconds: gridSeconds(kind, voxels, UNKNOWN.cutShare, UNKNOWN.hardness),
      bytes: gridBytes(kind, Math.max(voxels, 128 ** 3), UNKNOWN.cutShare),
    };
  }
  const { accuracy = DEFAULT_ACCURACY, maxResolution, resolution } = analysis;
  const plan = planGrids(kind.physics, populationOf(recipe), phases, { accuracy, maxResolution });
  const voxelsAt = (count: number) => count ** (plan.isOneLayer ? 2 : 3);
  const cutShareAt = (count: number) => Math.min(1, plan.cutDensity / count);
  const usual = resolution ?? plan.first;
  const largest = resolution ?? Math.min(plan.finest, REFINEMENT_STEP * plan.first);
  const seconds = gridSeconds(kind, voxelsAt(usual), cutShareAt(usual), plan.model.hardness);
  return {
    seconds: resolution === undefined ? REFINEMENT_SECONDS * seconds : seconds,
    bytes: gridBytes(kind, voxelsAt(largest), cutShareAt(largest)),
  };
}

/** The particles of a typical cell. */
function populationOf({ size, families }: Recipe): Population {
  const particles = families.flatMap((recipe, family) =>
    countOf(recipe) > 0 ? drawMembers(recipe, size).map((member) => ({ ...member, family })) : [],
  );
  return { size, particles };
}
