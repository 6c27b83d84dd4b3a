import type { Cell } from '../../geometry/cell.js';
import { solidOf } from '../../geometry/solid.js';
import { stiffnessFromVoigt } from '../../materials/mandel.js';
import type { Phases } from '../../materials/material.js';
import { combine, type Matrix } from '../../math/matrices.js';
import type { VoxelGrid } from '../../mesh/voxel/grid.js';
import { gridShape, isFibreCell, meanEdge } from '../../mesh/voxel/shape.js';
import { voxelize } from '../../mesh/voxel/voxelize.js';
import { mediumOf, type Physics } from './medium.js';
import { type GridSolution, solveGrid } from './solve-grid.js';
import { System } from './system.js';

/** Exactly one of `accuracy` and `resolution` is set. */
export interface VoxelSettings {
  accuracy?: number;
  resolution?: number;
  maxResolution?: number;
}

export interface Homogenized extends GridSolution {
  resolution: number;
  /** Null on one fixed grid. */
  discretizationError: number | null;
  /** Says why the iteration did not converge. */
  unconverged?: string;
  /** Says why the accuracy was not met. */
  warning?: string;
}

const LADDER = [8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256];

/** One solve on one grid, to a relative error of `tolerance`. The tensor is Voigt. */
export function homogenizeGrid(
  physics: Physics,
  grid: VoxelGrid,
  phases: Phases,
  tolerance = 1e-5,
): GridSolution {
  const system = new System(grid, mediumOf(physics, phases, grid.regions));
  return solveGrid(system, { tolerance, maxIterations: 2000 });
}

/** The effective Voigt stiffness or conductivity of a cell. */
export function homogenizeCell(
  physics: Physics,
  cell: Cell,
  phases: Phases,
  settings: VoxelSettings,
): Homogenized {
  const oneLayer = isFibreCell(cell);
  const solveAt = (resolution: number, tolerance?: number) =>
    homogenizeGrid(
      physics,
      voxelize(cell, gridShape(cell.size, resolution, oneLayer)),
      phases,
      tolerance,
    );
  const { resolution, accuracy = 0.005, maxResolution = 128 } = settings;
  if (resolution !== undefined) {
    return { ...solveAt(resolution), resolution, discretizationError: null };
  }
  const feature = Math.min(...cell.particles.map((particle) => solidOf(particle).smallestFeature));
  const least = Math.min((2 * meanEdge(cell.size, oneLayer)) / feature, maxResolution / 2);
  let level = LADDER.findIndex((count) => count >= least);
  let coarse = solveAt(LADDER[level], accuracy / 50);
  for (level++; ; level++) {
    const fine = solveAt(LADDER[level], accuracy / 50);
    const reach = 1 / ((LADDER[level] / LADDER[level - 1]) ** 2 - 1);
    const tensor = combine(1 + reach, fine.tensor, -reach, coarse.tensor);
    const order = Math.sqrt(tensor.length);
    const scaleOf = (entry: number) =>
      Math.sqrt(
        tensor[(order + 1) * (entry % order)] * tensor[(order + 1) * Math.floor(entry / order)],
      );
    const error =
      Math.max(
        ...tensor.map((value, entry) => Math.abs(value - fine.tensor[entry]) / scaleOf(entry)),
      ) / 2;
    if (error <= accuracy || !(LADDER[level + 1] <= maxResolution)) {
      const thermalStress = combine(1 + reach, fine.thermalStress, -reach, coarse.thermalStress);
      return {
        ...fine,
        tensor,
        thermalStress,
        resolution: LADDER[level],
        discretizationError: error,
      };
    }
    coarse = fine;
  }
}

/** The effective Mandel stiffness of a cell, with what is known of its error. */
export function cellStiffness(
  cell: Cell,
  phases: Phases,
  settings: VoxelSettings,
): Homogenized & { stiffness: Matrix } {
  const result = homogenizeCell('elastic', cell, phases, settings);
  return { ...result, stiffness: stiffnessFromVoigt(result.tensor) };
}
