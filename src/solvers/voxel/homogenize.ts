// The effective law of a cell: on one grid, or refined and extrapolated to an accuracy.

import type { Cell } from '../../geometry/cell.js';
import type { Phases } from '../../materials/material.js';
import { product } from '../../math/vectors.js';
import type { VoxelGrid } from '../../mesh/voxel/grid.js';
import { gridShape, isFibreCell } from '../../mesh/voxel/shape.js';
import { voxelize } from '../../mesh/voxel/voxelize.js';
import { extrapolate, tensorError } from './extrapolate.js';
import { type GridPlan, leastResolution, planGrids } from './grids.js';
import { mediumOf, type Physics, reinforcementOf } from './medium.js';
import { type GridSolution, solveGrid } from './solve-grid.js';
import { System } from './system.js';

/** Without `resolution`, `accuracy` decides the grids. */
export interface VoxelSettings {
  accuracy?: number;
  resolution?: number;
  maxResolution?: number;
}

export interface Homogenized extends GridSolution {
  resolution: number;
  /** Null on one fixed grid, and if the iteration failed. */
  discretizationError: number | null;
  /** Says why the accuracy was not met. */
  warning?: string;
  /** The finest grid with its solutions. It is valid until the next solve. */
  system: System;
}

export const DEFAULT_ACCURACY = 0.005;

/** The iteration's error on one fixed grid, and its share of a wanted accuracy. */
export const FIXED_TOLERANCE = 1e-4;
export const ITERATION_SHARE = 0.04;

/** The next grid aims this far below the accuracy, since another miss would cost more. */
const AIM = 0.85;

/** One solve on one grid with plain laminates, to a relative error of `tolerance`. */
export function homogenizeGrid(
  physics: Physics,
  grid: VoxelGrid,
  phases: Phases,
  tolerance = 1e-5,
): GridSolution & { system: System } {
  const system = new System(grid, mediumOf(physics, phases, grid.regions));
  return { ...solveGrid(system, tolerance), system };
}

export function homogenizeCell(
  physics: Physics,
  cell: Cell,
  phases: Phases,
  { resolution, accuracy = DEFAULT_ACCURACY, maxResolution }: VoxelSettings,
): Homogenized {
  if (resolution !== undefined) {
    const solution = homogenizeGrid(physics, gridOf(cell, resolution), phases, FIXED_TOLERANCE);
    return { ...solution, resolution, discretizationError: null };
  }
  const plan = planGrids(physics, cell, phases, { accuracy, maxResolution });
  const solveAt = (count: number) => {
    const grid = gridOf(cell, count);
    const system = new System(grid, mediumOf(physics, phases, grid.regions, accuracy));
    return { system, solution: solveGrid(system, ITERATION_SHARE * accuracy) };
  };
  return refine(plan, accuracy, solveAt);
}

function gridOf(cell: Cell, resolution: number): VoxelGrid {
  return voxelize(cell, gridShape(cell.size, resolution, isFibreCell(cell)));
}

/** Solves pairs of grids, one twice as fine as the other, until the estimate meets the accuracy. */
function refine(
  plan: GridPlan,
  accuracy: number,
  solveAt: (resolution: number) => { system: System; solution: GridSolution },
): Homogenized {
  const { model, finest } = plan;
  const solved = new Map<number, GridSolution & { voxels: number }>();
  const solveAndKeep = (count: number) => {
    const { system, solution } = solveAt(count);
    const kept = { ...solution, voxels: product(system.grid.shape) };
    solved.set(count, kept);
    return { system, kept };
  };
  for (let resolution = plan.first; ; ) {
    const half = Math.floor(resolution / 2);
    const coarse = solved.get(half) ?? solveAndKeep(half).kept;
    const { system, kept: fine } = solveAndKeep(resolution);
    const edgeRatio = (fine.voxels / coarse.voxels) ** (plan.isOneLayer ? 1 / 2 : 1 / 3);
    const limit = extrapolate(coarse, fine, edgeRatio ** model.order);
    const change = tensorError(coarse.tensor, fine.tensor);
    const cutShare = system.grid.cuts.count / fine.voxels;
    const reinforcement = reinforcementOf(system.medium, fine.tensor);
    const { rigidityError } = system.medium;
    const otherErrors = Math.hypot(
      fine.iterationError,
      rigidityError && rigidityError * reinforcement,
    );
    const errorAt = (finer: number) => {
      const edge = resolution / finer;
      return Math.hypot(
        model.estimate(change * edge ** model.order, cutShare * edge, reinforcement),
        otherErrors,
      );
    };
    const error = errorAt(resolution);
    if (!(fine.iterationError <= accuracy)) {
      return { ...fine, resolution, discretizationError: null, system };
    }
    if (error <= accuracy || resolution >= finest) {
      const warning = shortfall(plan, resolution, error, accuracy);
      return { ...fine, ...limit, resolution, discretizationError: error, warning, system };
    }
    resolution = leastResolution(
      resolution + 1,
      finest,
      (finer) => errorAt(finer) <= AIM * accuracy,
    );
  }
}

function shortfall({ resolving }: GridPlan, resolution: number, error: number, accuracy: number) {
  if (resolution * (1 + 1e-9) < resolving) {
    return `the smallest feature needs a resolution of ${Math.ceil(resolving)} and the finest allowed is ${resolution}, so the error may exceed its estimate of ${percent(error)}; raise analysis.maxResolution`;
  }
  return error > accuracy ? missedAccuracy(resolution, error, accuracy) : undefined;
}

export function missedAccuracy(resolution: number, error: number, accuracy: number): string {
  return `the accuracy of ${percent(accuracy)} was not met: the estimated error is ${percent(error)} at resolution ${resolution}, the finest that analysis.maxResolution allows`;
}

function percent(share: number): string {
  return `${Number((100 * share).toPrecision(2))} %`;
}
