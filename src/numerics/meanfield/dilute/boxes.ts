// The periodic boxes around one particle of radius 1, and their grids.

import type { Cell, Form } from '#numerics/geometry/cell';
import { Solid } from '#numerics/geometry/solid';
import { product, type Vec3 } from '#numerics/math/vectors';
import { gridShape, isFibreCell, meanEdge } from '#numerics/mesh/voxel/grid';

export interface Box {
  cell: Cell;
  /** Voxels along each axis. */
  grid: Vec3;
}

export interface BoxPlan {
  /** Ever larger boxes with the coarsest voxels. */
  widening: Box[];
  /** The smallest box with ever smaller voxels: at least three, of which every second halves. */
  refining: Box[];
  /** The first of `refining` that resolves the particle's smallest feature. */
  firstResolved: number;
}

const WIDENINGS = [1, 1.5, 2];
const REFINEMENTS = [1, 1.5, 2, 3, 4, 6, 8, 12, 16];

/** Multiples of 4, so that all grids are even, with no factor that the solver cannot take. */
const COARSE_COUNTS = [
  8, 12, 16, 20, 24, 32, 36, 40, 48, 60, 64, 72, 80, 96, 120, 144, 192, 240, 320, 400,
];

const COARSE_VOXELS_PER_SEMI_AXIS = 6;
const VOXELS_PER_FEATURE = 2;
export const MAX_RESOLUTION = 144;
const MAX_VOXELS = MAX_RESOLUTION ** 3;

export function planBoxes(form: Form): BoxPlan {
  const { halfExtents, smallestFeature } = new Solid({ ...form, radius: 1, center: [0, 0, 0] });
  const longest = Math.max(...halfExtents.filter(Number.isFinite));
  // A slender particle disturbs the matrix farther out than it is thick.
  const edges = halfExtents.map((half) => 2 * (half + Math.sqrt(half * longest)));
  let voxel = Math.min(...halfExtents) / COARSE_VOXELS_PER_SEMI_AXIS;
  while (product(countsFor(edges, voxel)) * 2 ** 3 > MAX_VOXELS) {
    voxel *= 1.1;
  }
  const counts = countsFor(edges, voxel);
  const boxOf = (widening: number, refinement: number): Box => {
    const size = mapAxes(counts, (count) => count * voxel * widening);
    const center = mapAxes(size, (edge) => edge / 2);
    const grid = mapAxes(counts, (count) => (count === 1 ? 1 : count * widening * refinement));
    return { cell: { size, particles: [{ ...form, radius: 1, center }] }, grid };
  };
  return {
    widening: WIDENINGS.map((widening) => boxOf(widening, 1)),
    refining: REFINEMENTS.map((refinement) => boxOf(1, refinement)).filter(
      ({ grid }) => product(grid) <= MAX_VOXELS,
    ),
    firstResolved: REFINEMENTS.filter(
      (refinement) => smallestFeature * refinement < VOXELS_PER_FEATURE * voxel,
    ).length,
  };
}

/** The same box on the grid that the voxel solver takes for `resolution`. */
export function atResolution({ cell }: Box, resolution: number): Box {
  return { cell, grid: gridShape(cell.size, resolution, isFibreCell(cell)) };
}

export function boxResolution({ cell, grid }: Box): number {
  return Math.round(meanEdge(grid, isFibreCell(cell)));
}

/** A fibre takes one layer of voxels. */
function countsFor(edges: number[], voxel: number): Vec3 {
  const countFor = (edge: number) =>
    COARSE_COUNTS.find((count) => count >= edge / voxel - 1e-9) ?? Infinity;
  return mapAxes(edges, (edge) => (edge === Infinity ? 1 : countFor(edge)));
}

function mapAxes([x, y, z]: readonly number[], change: (value: number) => number): Vec3 {
  return [change(x), change(y), change(z)];
}
