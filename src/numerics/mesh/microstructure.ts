// A periodic microstructure as the solvers see it, whatever its source.

import type { Cell } from '#numerics/geometry/cell';
import type { LabelImage } from '#numerics/geometry/image';
import { coatingPhase, MATRIX_PHASE, particlePhase } from '#numerics/materials/material';
import type { Vec3 } from '#numerics/math/vectors';
import { cutDensityOf, type Population, thinnestFeature } from './voxel/features.js';
import { gridOfImage, gridShape, isFibreCell, type VoxelGrid } from './voxel/grid.js';
import { varyingAxes } from './voxel/labels.js';
import { voxelize } from './voxel/voxelize.js';

/** What decides the grids that a microstructure needs. None of it depends on where things lie. */
export interface Features {
  size: Vec3;
  /** Nothing varies along x, so one layer of voxels is enough. */
  isOneLayer: boolean;
  /** The phases that are present, the matrix first. */
  phases(): number[];
  /** The expected share of cut voxels, times the resolution. */
  cutDensity(): number;
  /**
   * The least thickness that a grid must resolve. Features may be left out whose joint effect on
   * the tensor is below the share `negligible`, judged by `moduli`, which has one for each phase.
   */
  thinnestFeature(moduli: Map<number, number>, negligible: number): number;
}

export interface Microstructure extends Features {
  /** The grid with this many voxels along an edge. */
  voxelize(resolution: number): VoxelGrid;
  /** Its particles, if it has any. Meshes that follow the interfaces need them. */
  cell?: Cell;
  /** Its own voxels, if they are the geometry. A finer grid can then only split them. */
  image?: LabelImage;
}

export function particleFeatures(population: Population): Features {
  return {
    size: population.size,
    isOneLayer: isFibreCell(population),
    phases() {
      const present = new Set([MATRIX_PHASE]);
      for (const { family = 0, coatingRatio } of population.particles) {
        present.add(particlePhase(family));
        present.add(coatingRatio ? coatingPhase(family) : MATRIX_PHASE);
      }
      return [...present];
    },
    cutDensity: () => cutDensityOf(population),
    thinnestFeature: (moduli, negligible) => thinnestFeature(population, moduli, negligible),
  };
}

export function particleMicrostructure(cell: Cell): Microstructure {
  const features = particleFeatures(cell);
  return {
    ...features,
    cell,
    voxelize: (resolution) => voxelize(cell, gridShape(cell.size, resolution, features.isOneLayer)),
  };
}

/** Its resolutions are the multiples of its voxels along the longest axis. */
export function imageMicrostructure(image: LabelImage): Microstructure {
  const { size, shape, labels } = image;
  return {
    size,
    image,
    isOneLayer: shape[0] === 1,
    phases() {
      const families = [...new Set(labels)].filter((label) => label > 0).map((label) => label - 1);
      return [MATRIX_PHASE, ...families.map(particlePhase)];
    },
    cutDensity: () => 0,
    thinnestFeature: () => Math.min(...size.map((edge, axis) => edge / shape[axis])),
    voxelize(resolution) {
      const split = resolution / Math.max(...shape);
      const [x, y, z] = varyingAxes(image).map((varies) => (varies ? split : 1));
      return gridOfImage(image, [x, y, z]);
    },
  };
}
