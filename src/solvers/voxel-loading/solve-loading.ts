import { materialsByPhase, type Phases } from '../../materials/material.js';
import { stiffnessOf } from '../../materials/properties.js';
import type { VoxelGrid } from '../../mesh/voxel/grid.js';
import type { GridFields } from '../fields.js';
import { LoadFollower, type LoadingRun } from './follow-load.js';
import type { Leg } from './load-path.js';
import { type GridCurve, refine } from './refinement.js';
import type { Failure } from './state.js';

/** Unextrapolated, and at nearer first order than second, a damage curve errs by more. */
const DAMAGE_ERROR_FACTOR = 2;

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

/** All that a solve needs to go on, to the same bits. Plain data. */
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
  failure?: Failure;
  fields?: GridFields;
}

export function solveLoading(
  task: LoadingTask,
  start: LoadingCheckpoint = { level: 0 },
  save?: (checkpoint: LoadingCheckpoint) => void,
): LoadingSolution {
  let { level, coarser, run: resumed } = start;
  for (; ; level++) {
    const resolution = task.resolutions[level];
    const follower = new LoadFollower(
      task.gridAt(resolution),
      task.phases,
      task.legs,
      task.tolerance,
    );
    const { run, failure } = follower.finish(resumed, (run) => save?.({ level, coarser, run }));
    const fine = { resolution, curve: run.curve, offsetStress: run.offsetStress };
    const best =
      coarser && !failure ? bestCurve(coarser, fine, task.phases) : { ...fine, error: null };
    const isAccurate = best.error !== null && best.error <= task.accuracy;
    if (isAccurate || level === task.resolutions.length - 1 || (failure && level > 0)) {
      const fields = task.wantFields ? follower.fields(run) : undefined;
      return { ...best, iterations: run.iterations, failure, fields };
    }
    coarser = failure ? undefined : fine;
    resumed = undefined;
  }
}

/** Softening has no length of its own, and so no limit to extrapolate to. */
function bestCurve(coarse: GridCurve, fine: GridCurve, phases: Phases) {
  const refined = refine(coarse, fine, stiffnessOf(phases.matrix)[0]);
  const hasDamage = materialsByPhase(phases).some(({ damage }) => damage);
  return hasDamage ? { ...fine, error: DAMAGE_ERROR_FACTOR * refined.error } : refined;
}
