// A stress-strain curve on finer and finer grids, until its estimated error is small enough.

import type { Leg } from '#numerics/materials/load-path';
import { materialsByPhase, type Phases } from '#numerics/materials/material';
import {
  hasSoftening,
  type NamedVariable,
  reportedVariables,
} from '#numerics/materials/nonlinear-laws';
import { stiffnessOf } from '#numerics/materials/properties';
import { combine } from '#numerics/math/matrices';
import type { GridFields } from '#numerics/mesh/fields';
import type { VoxelGrid } from '#numerics/mesh/voxel/grid';
import {
  extrapolateValue,
  extrapolateValues,
  type History,
  refineToAccuracy,
  richardsonWeight,
} from '#numerics/solvers/refinement';
import { type CurvePoint, type LoadingRun, LoadStepper } from './load-stepping.js';
import type { StepFailure } from './state.js';

/** A softening curve is not extrapolated and converges at nearer first order, so it errs by more. */
const SOFTENING_ERROR_FACTOR = 2;

/** A stress below this share of the modulus times the strain counts as none. */
const NEGLIGIBLE_STRESS = 1e-6;

export interface LoadingTask {
  phases: Phases;
  legs: Leg[];
  tolerance: number;
  /** The grids to try, coarsest first, until the estimated error is at most `accuracy`. */
  resolutions: number[];
  accuracy: number;
  gridAt(resolution: number): VoxelGrid;
  wantFields?: boolean;
}

interface GridCurve {
  resolution: number;
  curve: CurvePoint[];
  offsetStress?: number;
}

interface GridRun {
  grid: GridCurve;
  failure?: StepFailure;
}

/** All that a solve needs to go on, to the same bits. It is stored, so its fields keep their names. */
export interface LoadingCheckpoint {
  /** The index of the grid in hand. */
  level: number;
  /** The last grid that reached the end of the load. */
  coarser?: GridCurve;
  run?: LoadingRun;
}

export interface LoadingSolution extends GridCurve {
  /** On the last grid. */
  iterations: number;
  /** Null unless two grids reached the end of the load. */
  error: number | null;
  /** Why the curve ends early. */
  failure?: StepFailure;
  fields?: GridFields;
}

export function solveLoading(
  task: LoadingTask,
  start: LoadingCheckpoint = { level: 0 },
  save?: (checkpoint: LoadingCheckpoint) => void,
): LoadingSolution {
  const { phases, legs, tolerance, resolutions } = task;
  // Of the latest grid alone, since they are large.
  let stepper!: LoadStepper;
  let outcome!: ReturnType<LoadStepper['finish']>;

  /** A level is an index of `resolutions`. */
  function solve(level: number, [before]: History<number, GridRun>): GridRun {
    const resolution = resolutions[level];
    const coarser = before?.solution.failure ? undefined : before?.solution.grid;
    const resumed = level === start.level ? start.run : undefined;
    stepper = new LoadStepper(task.gridAt(resolution), phases, legs, tolerance);
    outcome = stepper.finish(resumed, (run) => save?.({ level, coarser, run }));
    const { run, failure } = outcome;
    return { grid: { resolution, curve: run.curve, offsetStress: run.offsetStress }, failure };
  }

  function estimate([{ level, solution: fine }, before]: History<number, GridRun>) {
    // A failure on the coarsest grid may be that grid's own, so the next one is still tried.
    return fine.failure || !before || before.solution.failure
      ? { ...fine.grid, error: null, hasFailed: fine.failure !== undefined && level > 0 }
      : bestCurve(before.solution.grid, fine.grid, phases);
  }

  const next = (level: number) => (level + 1 < resolutions.length ? [level + 1] : []);
  const known = start.coarser
    ? [{ level: start.level - 1, solution: { grid: start.coarser } }]
    : [];
  const levels = { first: [start.level], solve, estimate, next };
  const best = refineToAccuracy(levels, task.accuracy, known).estimate;
  const { run, failure } = outcome;
  const fields = task.wantFields ? stepper.fields(run) : undefined;
  return { ...best, iterations: run.iterations, failure, fields };
}

/**
 * The best estimate from two grids, with the size of Richardson's second-order correction as its
 * error. Plastic flow converges more slowly than that, so the true curve tends to lie a little beyond.
 */
function bestCurve(coarse: GridCurve, fine: GridCurve, phases: Phases) {
  const materials = materialsByPhase(phases);
  const weight = richardsonWeight((fine.resolution / coarse.resolution) ** 2);
  const [modulus] = stiffnessOf(phases.matrix);
  const error = weight * curveDistance(coarse.curve, fine.curve, modulus);
  // Softening has no length scale, and so no limit to extrapolate to.
  return hasSoftening(materials)
    ? { ...fine, error: SOFTENING_ERROR_FACTOR * error }
    : { ...extrapolateCurve(coarse, fine, weight, reportedVariables(materials)), error };
}

/** Richardson extrapolation of a stress-strain curve from two grids. */
function extrapolateCurve(
  coarse: GridCurve,
  fine: GridCurve,
  weight: number,
  variables: NamedVariable[],
): GridCurve {
  const keepingSign = (finer: number, coarser: number) => {
    const value = extrapolateValue(coarser, finer, weight);
    return finer < 0 ? Math.min(value, 0) : Math.max(value, 0);
  };
  const curve = fine.curve.map((finer, step) => {
    const coarser = coarse.curve[step];
    const point = {
      ...finer,
      strain: extrapolateValues(coarser.strain, finer.strain, weight),
      stress: extrapolateValues(coarser.stress, finer.stress, weight),
    };
    for (const { name } of variables) {
      point[name] = {
        matrix: keepingSign(finer[name].matrix, coarser[name].matrix),
        particles: keepingSign(finer[name].particles, coarser[name].particles),
      };
    }
    return point;
  });
  const offsetStress =
    fine.offsetStress && keepingSign(fine.offsetStress, coarse.offsetStress ?? fine.offsetStress);
  return { resolution: fine.resolution, curve, offsetStress };
}

/** The largest gap in stress or strain at any step, over the largest stress or strain. */
function curveDistance(coarse: CurvePoint[], fine: CurvePoint[], modulus: number): number {
  const largest = (vectorAt: (step: number) => Float64Array) =>
    fine.reduce((most, _, step) => Math.max(most, Math.hypot(...vectorAt(step))), 0);
  const gap = (field: 'strain' | 'stress') =>
    largest((step) => combine(1, fine[step][field], -1, coarse[step][field]));
  const stress = largest((step) => fine[step].stress);
  const strain = largest((step) => fine[step].strain);
  const isStressFree = stress <= NEGLIGIBLE_STRESS * modulus * strain;
  return Math.max(isStressFree ? 0 : gap('stress') / stress, strain && gap('strain') / strain);
}
