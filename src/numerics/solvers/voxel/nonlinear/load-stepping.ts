// Load stepping: takes the cell on one grid along a load path, and records its curve.

import {
  type Leg,
  type Load,
  loadAlong,
  type MeanState,
  OFFSET_STRAIN,
  stepsOf,
} from '#numerics/materials/load-path';
import { vonMises } from '#numerics/materials/mandel';
import { MATRIX_PHASE, materialsByPhase, type Phases } from '#numerics/materials/material';
import { lawsOf, type VariableName } from '#numerics/materials/nonlinear-laws';
import type { GridFields } from '#numerics/mesh/fields';
import { regionFractions, type VoxelGrid } from '#numerics/mesh/voxel/grid';
import { loadingFields } from './fields.js';
import { NewtonSolver } from './newton.js';
import { OffsetGauge, offsetStress } from './offset.js';
import type { CellState, Predictor, StepFailure } from './state.js';
import type { MaterialPoints } from './voxel-laws.js';

/** A step is halved at most this often. */
export const MAX_CUTBACKS = 6;

/** A cell part of the way along a leg. */
interface LegState {
  /** The means at the start of the leg. */
  origin: MeanState;
  share: number;
  state: CellState;
  /** The state one increment earlier on this leg, from which the next is extrapolated. */
  earlier?: Predictor & { share: number };
}

/** Volume means over the matrix, and over all other phases together. */
export interface PhaseMeans {
  matrix: number;
  particles: number;
}

/** It has the means of those internal variables that `reportedVariables` names. */
export type CurvePoint = MeanState & Record<VariableName, PhaseMeans>;

/** A curve so far. Plain data, never changed once made. */
export interface LoadingRun {
  /** From step 0, the unloaded cell. */
  curve: CurvePoint[];
  progress: LegState;
  offsetStress?: number;
  iterations: number;
}

export class LoadStepper {
  private readonly gauge?: OffsetGauge;
  private readonly solver: NewtonSolver;
  private readonly matrixFraction: number;
  /** The offset is counted from this step, after any legs that change only the temperature. */
  private readonly offsetStart: number;

  constructor(
    private readonly grid: VoxelGrid,
    phases: Phases,
    private readonly legs: Leg[],
    tolerance: number,
  ) {
    const isNonlinear = lawsOf(materialsByPhase(phases)).length > 0;
    const firstLoaded = legs.findIndex(({ end }) => end.values.some((value) => value !== 0));
    this.offsetStart = stepsOf(legs.slice(0, Math.max(firstLoaded, 0)));
    this.matrixFraction = regionFractions(grid)[0];
    this.gauge = isNonlinear ? new OffsetGauge(grid, phases) : undefined;
    this.solver = new NewtonSolver(grid, phases, tolerance);
  }

  /** Goes on to the end of the load, or as far as it can, and reports after each step. */
  finish(
    resumed: LoadingRun | undefined,
    report: (run: LoadingRun) => void,
  ): { run: LoadingRun; failure?: StepFailure } {
    let run = resumed ?? this.start();
    while (run.curve.length <= stepsOf(this.legs)) {
      const next = this.next(run);
      if (typeof next === 'string') {
        return { run, failure: next };
      }
      run = next;
      report(run);
    }
    return { run };
  }

  fields({ progress }: LoadingRun): GridFields {
    return loadingFields(this.grid, this.solver, progress.state);
  }

  private start(): LoadingRun {
    const state = this.solver.unloaded();
    return { curve: [this.pointOf(state)], progress: startOfLeg(state), iterations: 0 };
  }

  private next(run: LoadingRun): LoadingRun | StepFailure {
    const { leg, step } = this.locate(run.curve.length);
    const iterationsBefore = this.solver.iterations;
    const from = step === 1 ? startOfLeg(run.progress.state) : run.progress;
    const progress = advance(this.solver, from, leg.end, step / leg.steps);
    if (typeof progress === 'string') {
      return progress;
    }
    return {
      curve: [...run.curve, this.pointOf(progress.state)],
      progress,
      offsetStress:
        run.offsetStress ?? this.offsetWithin(from, progress, leg.end, run.curve[this.offsetStart]),
      iterations: run.iterations + this.solver.iterations - iterationsBefore,
    };
  }

  private locate(overallStep: number): { leg: Leg; step: number } {
    let step = overallStep;
    let index = 0;
    for (; step > this.legs[index].steps; index++) {
      step -= this.legs[index].steps;
    }
    return { leg: this.legs[index], step };
  }

  /** The offset stress, if this step passes it. */
  private offsetWithin(from: LegState, to: LegState, end: Load, start?: MeanState) {
    const { gauge } = this;
    if (!gauge || !start || gauge.offsetOf(to.state, start) < OFFSET_STRAIN) {
      return undefined;
    }
    const sampleOf = ({ share, state }: LegState) => ({
      share,
      offset: gauge.offsetOf(state, start),
      stress: vonMises(state.stress),
    });
    return offsetStress(sampleOf(from), sampleOf(to), (share) => {
      const reached = advance(this.solver, from, end, share);
      return typeof reached === 'string' ? undefined : sampleOf(reached);
    });
  }

  private pointOf(state: CellState): CurvePoint {
    const point = meanStateOf(state) as CurvePoint;
    for (const [name, points] of this.solver.laws.points) {
      point[name] = this.meansOf(points, state.history);
    }
    return point;
  }

  private meansOf(
    { phases, fractions, indices }: MaterialPoints,
    history: Float64Array,
  ): PhaseMeans {
    let inMatrix = 0;
    let inParticles = 0;
    for (let part = 0; part < indices.length; part++) {
      const amount = fractions[part] * history[indices[part]];
      if (phases[part] === MATRIX_PHASE) {
        inMatrix += amount;
      } else {
        inParticles += amount;
      }
    }
    const { length } = this.grid.voxels;
    return {
      matrix: inMatrix && inMatrix / (length * this.matrixFraction),
      particles: inParticles && inParticles / (length * (1 - this.matrixFraction)),
    };
  }
}

function startOfLeg(state: CellState): LegState {
  return { origin: meanStateOf(state), share: 0, state };
}

/** The cell at `share` of the leg that ends at `end`, in halved increments where one fails. */
function advance(
  solver: NewtonSolver,
  from: LegState,
  end: Load,
  share: number,
  cutbacksLeft = MAX_CUTBACKS,
): LegState | StepFailure {
  const load = loadAlong(from.origin, end, share);
  const state = solver.solve(from.state, load, predict(from, share));
  if (typeof state !== 'string') {
    const { displacement, strain, history } = from.state;
    const earlier = { displacement, strain, history, share: from.share };
    return { origin: from.origin, share, state, earlier };
  }
  if (cutbacksLeft === 0) {
    return state;
  }
  const halfway = advance(solver, from, end, (from.share + share) / 2, cutbacksLeft - 1);
  return typeof halfway === 'string'
    ? halfway
    : advance(solver, halfway, end, share, cutbacksLeft - 1);
}

/** Linear extrapolation from the last two states. */
function predict({ state, earlier, share: reached }: LegState, share: number): Predictor {
  const ratio = earlier ? (share - reached) / (reached - earlier.share) : 0;
  const extrapolated = (field: keyof Predictor) =>
    interpolate(state[field], (earlier ?? state)[field], -ratio);
  return {
    displacement: extrapolated('displacement'),
    strain: extrapolated('strain'),
    history: extrapolated('history'),
  };
}

function meanStateOf({ strain, stress, temperatureChange }: CellState): MeanState {
  return { strain, stress, temperatureChange };
}

/** start + share·(end − start). A plain loop, since the arrays are as long as the grid. */
function interpolate(start: Float64Array, end: Float64Array, share: number): Float64Array {
  const result = new Float64Array(start.length);
  for (let index = 0; index < result.length; index++) {
    result[index] = start[index] + share * (end[index] - start[index]);
  }
  return result;
}
