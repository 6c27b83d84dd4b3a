// The effective law of a microstructure on voxels: on one grid, or refined and extrapolated to an
// accuracy. Grids are solved and extrapolated in Voigt form, and the results here are Mandel.

import { InputError } from '#errors';
import type { LabelImage } from '#numerics/geometry/image';
import {
  type LinearLaw,
  lawFromVoigt,
  type Physics,
  type VoigtLaw,
} from '#numerics/materials/linear-law';
import type { Phases } from '#numerics/materials/material';
import { isPositiveDefinite } from '#numerics/math/eigen';
import type { Microstructure } from '#numerics/mesh/microstructure';
import { regionFractions, type VoxelGrid } from '#numerics/mesh/voxel/grid';
import { stepShare, varyingAxes } from '#numerics/mesh/voxel/labels';
import {
  DEFAULT_ACCURACY,
  type Estimate,
  extrapolate,
  type Fineness,
  type History,
  type Levels,
  percent,
  type RefinementReport,
  refineToAccuracy,
  richardsonWeight,
  solutionAt,
  tensorDistance,
} from '#numerics/solvers/refinement';
import { mediumOf, reinforcementOf } from '../composite-voxels/medium.js';
import { LinearSystem } from '../wasm/linear-system.js';
import { GridCost } from './cost.js';
import { contrastFactorOf, stepError } from './error-model.js';
import { type GridPlan, leastResolution, planGrids } from './grid-plan.js';
import { type GridSolution, solveGrid } from './solve-grid.js';

export interface VoxelSettings extends Fineness {
  maxResolution?: number;
}

/** The effective law, in Mandel form, with what the iteration on the finest grid took and left. */
interface VoxelSolution extends LinearLaw, Omit<GridSolution, keyof VoigtLaw> {
  /** The finest grid with its solutions. It is valid until the next solve. */
  system: LinearSystem;
}

/** The iteration's error on one fixed grid, and its share of a wanted accuracy. */
export const FIXED_TOLERANCE = 1e-4;
const ITERATION_SHARE = 0.04;

/** The next grid aims this far below the accuracy, since another miss would cost more. */
const AIM = 0.85;

/** Unless `maxResolution` says otherwise, an image's voxels are split up to this many. */
const USUAL_MAX_VOXELS = 128 ** 3;

/** Halving an image's voxels divides the error by about this, but by less where corners touch. */
const ERROR_RATIO = { usual: 3, least: 1.2 };

/** Coarser grids of an image may agree by chance. */
const MIN_TRUSTED = 16;

/** Flat layers have no error but the iteration's, and take few iterations. */
const LAYERED_TOLERANCE = 1e-7;

/** One solve on one grid with plain laminates, to a relative error of `tolerance`. */
export function homogenizeGrid(
  physics: Physics,
  grid: VoxelGrid,
  phases: Phases,
  tolerance = 1e-5,
): VoxelSolution {
  const system = new LinearSystem(grid, mediumOf(physics, phases, grid.regions));
  const solution = solveGrid(system, tolerance);
  return { ...solution, ...lawFromVoigt(solution), system };
}

export function homogenizeMicrostructure(
  physics: Physics,
  microstructure: Microstructure,
  phases: Phases,
  { resolution, accuracy = DEFAULT_ACCURACY, maxResolution }: VoxelSettings,
): VoxelSolution & RefinementReport {
  const task = { physics, microstructure, phases, accuracy, maxResolution };
  const { image } = microstructure;
  if (resolution !== undefined) {
    const grid = image ? splitImage(task, image, resolution) : microstructure.voxelize(resolution);
    const tolerance = image && stepShare(image) === 0 ? LAYERED_TOLERANCE : FIXED_TOLERANCE;
    const solution = homogenizeGrid(physics, grid, phases, tolerance);
    return { ...solution, resolution, discretizationError: null };
  }
  const levels: GridLevels = image ? new ImageLevels(task, image) : new CellLevels(task);
  const { level, solution, estimate, stop } = refineToAccuracy(levels, accuracy);
  const finest = { ...solution, resolution: level, system: levels.system };
  if (stop === 'failed') {
    return { ...finest, ...lawFromVoigt(solution), discretizationError: null };
  }
  const { limit, discretizationError } = estimate;
  const warning = warningOf(level, discretizationError, accuracy, levels.resolving);
  return { ...finest, ...lawFromVoigt(limit), discretizationError, warning };
}

interface Task {
  physics: Physics;
  microstructure: Microstructure;
  phases: Phases;
  accuracy: number;
  maxResolution?: number;
}

/** A level is a resolution. */
interface GridLevels extends Levels<number, GridSolution, GridEstimate> {
  /** Of the latest grid alone, since it holds the kernels' memory. */
  system: LinearSystem;
  /** The resolution that the smallest feature needs. */
  resolving: number;
}

interface GridEstimate extends Estimate {
  limit: VoigtLaw;
  /** The error that is reported, which includes the iteration's. */
  discretizationError: number;
}

interface PairEstimate extends GridEstimate {
  /** The error that a finer pair of grids should leave. */
  errorAt(resolution: number): number;
}

/** Pairs of grids, one twice as fine as the other. The error model says which pair comes next. */
class CellLevels implements GridLevels {
  readonly first: number[];
  readonly resolving: number;
  system!: LinearSystem;
  private readonly plan: GridPlan;

  constructor(private readonly task: Task) {
    this.plan = planGrids(task.physics, task.microstructure, task.phases, task);
    this.first = pairAt(this.plan.first);
    this.resolving = this.plan.resolving;
  }

  solve(resolution: number): GridSolution {
    const { physics, microstructure, phases, accuracy } = this.task;
    const grid = microstructure.voxelize(resolution);
    this.system = new LinearSystem(grid, mediumOf(physics, phases, grid.regions, accuracy));
    return solveGrid(this.system, ITERATION_SHARE * accuracy);
  }

  estimate(history: History<number, GridSolution>): PairEstimate {
    const { model, isOneLayer } = this.plan;
    const { grid, medium } = this.system;
    const resolution = history[0].level;
    const [coarse, fine] = pairAt(resolution).map((level) => solutionAt(history, level));
    const edgeRatio = (fine.voxels / coarse.voxels) ** (isOneLayer ? 1 / 2 : 1 / 3);
    const change = tensorDistance(coarse.tensor, fine.tensor);
    const cutShare = grid.cuts.count / fine.voxels;
    const reinforcement = reinforcementOf(medium, fine.tensor);
    const cappingError = medium.cappingError && medium.cappingError * reinforcement;
    const otherErrors = Math.hypot(fine.iterationError, cappingError);
    const errorAt = (finer: number) => {
      const edge = resolution / finer;
      return Math.hypot(
        model.estimate(change * edge ** model.order, cutShare * edge, reinforcement),
        otherErrors,
      );
    };
    const error = errorAt(resolution);
    return {
      limit: extrapolateLaw(coarse, fine, edgeRatio ** model.order),
      error,
      discretizationError: error,
      errorAt,
      hasFailed: !(fine.iterationError <= this.task.accuracy),
    };
  }

  next(resolution: number, { errorAt }: PairEstimate): number[] {
    const { finest } = this.plan;
    const isEnough = (finer: number) => errorAt(finer) <= AIM * this.task.accuracy;
    return resolution < finest ? pairAt(leastResolution(resolution + 1, finest, isEnough)) : [];
  }
}

function pairAt(resolution: number): number[] {
  return [Math.floor(resolution / 2), resolution];
}

/** An image's voxels are the geometry, steps and all, so each finer grid halves the last one's. */
class ImageLevels implements GridLevels {
  readonly first: number[];
  readonly resolving: number;
  system!: LinearSystem;
  private readonly steps: number;

  constructor(
    private readonly task: Task,
    private readonly image: LabelImage,
  ) {
    this.resolving = Math.max(...image.shape);
    this.first = [this.resolving];
    this.steps = stepShare(image);
  }

  solve(resolution: number): GridSolution {
    const { physics, phases, accuracy } = this.task;
    const grid = splitImage(this.task, this.image, resolution);
    this.system = new LinearSystem(grid, mediumOf(physics, phases, grid.regions));
    const tolerance = this.steps === 0 ? LAYERED_TOLERANCE : ITERATION_SHARE * accuracy;
    return solveGrid(this.system, tolerance);
  }

  estimate(history: History<number, GridSolution>): GridEstimate {
    const [fine, coarse, coarser] = history.map(({ solution }) => solution);
    const { limit, error } = coarse
      ? extrapolateHalvings(fine, coarse, coarser)
      : { limit: fine, error: this.errorOnOwnVoxels() };
    return {
      limit,
      error,
      discretizationError: Math.hypot(error, fine.iterationError),
      isProvisional: coarse !== undefined && history[0].level < MIN_TRUSTED,
      hasFailed: !(fine.iterationError <= this.task.accuracy),
    };
  }

  next(resolution: number): number[] {
    const { physics, phases, maxResolution } = this.task;
    const finer = 2 * resolution;
    const voxels = voxelsAfterSplit(this.image, finer);
    const isAllowed =
      maxResolution === undefined
        ? voxels <= USUAL_MAX_VOXELS
        : finer <= maxResolution && !new GridCost(physics, phases).sizeFault(voxels, 0);
    return isAllowed ? [finer] : [];
  }

  private errorOnOwnVoxels(): number {
    const { medium, grid } = this.system;
    const fractions = regionFractions(grid);
    const laws = medium.laws.filter((_, region) => fractions[region] > 0);
    return stepError(contrastFactorOf(laws), this.steps);
  }
}

/** With a third grid, a rate of convergence that is slower than usual shows, and is taken. */
function extrapolateHalvings(fine: GridSolution, coarse: GridSolution, coarser?: GridSolution) {
  const change = tensorDistance(coarse.tensor, fine.tensor);
  const lastChange = coarser ? tensorDistance(coarser.tensor, coarse.tensor) : Infinity;
  const isSlow = lastChange < ERROR_RATIO.usual * change;
  const ratio = isSlow ? Math.max(ERROR_RATIO.least, lastChange / change) : ERROR_RATIO.usual;
  return { limit: extrapolateLaw(coarse, fine, ratio), error: change / (ratio - 1) };
}

function splitImage(task: Task, image: LabelImage, resolution: number): VoxelGrid {
  const own = Math.max(...image.shape);
  if (resolution % own !== 0) {
    throw new InputError(
      `analysis.resolution is ${resolution}, but the image has ${own} voxels along its longest axis; give ${own} or a multiple of it, or leave it out`,
    );
  }
  const voxels = voxelsAfterSplit(image, resolution);
  const fault = new GridCost(task.physics, task.phases).sizeFault(voxels, 0);
  if (fault !== undefined) {
    throw new InputError(`the image is too large: ${fault}. Crop it, or merge its voxels`);
  }
  return task.microstructure.voxelize(resolution);
}

function voxelsAfterSplit(image: LabelImage, resolution: number): number {
  const dimensions = varyingAxes(image).filter(Boolean).length;
  return image.labels.length * (resolution / Math.max(...image.shape)) ** dimensions;
}

/** Grids so far apart that the limit would not be positive definite give the fine grid's law. */
function extrapolateLaw(coarse: VoigtLaw, fine: VoigtLaw, errorRatio: number): VoigtLaw {
  const weight = richardsonWeight(errorRatio);
  const tensor = extrapolate(coarse.tensor, fine.tensor, weight);
  return isPositiveDefinite(tensor)
    ? { tensor, thermalStress: extrapolate(coarse.thermalStress, fine.thermalStress, weight) }
    : fine;
}

function warningOf(resolution: number, error: number, accuracy: number, resolving: number) {
  if (resolution * (1 + 1e-9) < resolving) {
    return `the smallest feature needs a resolution of ${Math.ceil(resolving)} and the finest allowed is ${resolution}, so the error may exceed its estimate of ${percent(error)}; raise analysis.maxResolution`;
  }
  return error > accuracy
    ? `the accuracy of ${percent(accuracy)} was not met: the estimated error is ${percent(error)} at resolution ${resolution}, the finest that analysis.maxResolution allows`
    : undefined;
}
