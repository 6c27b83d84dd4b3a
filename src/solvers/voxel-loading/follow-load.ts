import { vonMises } from '../../materials/mandel.js';
import { MATRIX_PHASE, materialsByPhase, type Phases } from '../../materials/material.js';
import { OFFSET_STRAIN } from '../../materials/plasticity.js';
import { regionFractions, type VoxelGrid } from '../../mesh/voxel/grid.js';
import type { GridFields } from '../fields.js';
import { Equilibrium } from './equilibrium.js';
import { loadingFields } from './fields.js';
import { type Leg, type Load, type MeanState, stepsOf } from './load-path.js';
import { OffsetGauge, offsetStress } from './offset.js';
import { type CellState, type Failure, meanStateOf } from './state.js';
import { advance, type Progress, startOfLeg } from './stepping.js';
import type { Carriers, InternalVariable } from './voxel-laws.js';

/** Volume means over the matrix, and over all other phases together. */
export interface PhaseMeans {
  matrix: number;
  particles: number;
}

export type CurvePoint = MeanState & Record<InternalVariable, PhaseMeans>;

/** Plain data, never changed once made. */
export interface LoadingRun {
  /** From step 0, the unloaded cell. */
  curve: CurvePoint[];
  progress: Progress;
  offsetStress?: number;
  iterations: number;
}

/** Takes one cell through the legs of a load, a step at a time. */
export class LoadFollower {
  private readonly gauge?: OffsetGauge;
  private readonly equilibrium: Equilibrium;
  private readonly matrixFraction: number;
  /** The offset is counted from this step, after any legs that change only the temperature. */
  private readonly offsetStart: number;

  constructor(
    private readonly grid: VoxelGrid,
    phases: Phases,
    private readonly legs: Leg[],
    tolerance: number,
  ) {
    const isNonlinear = materialsByPhase(phases).some(
      ({ damage, plasticity }) => damage ?? plasticity,
    );
    const firstLoaded = legs.findIndex(({ end }) => end.values.some((value) => value !== 0));
    this.offsetStart = stepsOf(legs.slice(0, Math.max(firstLoaded, 0)));
    this.matrixFraction = regionFractions(grid)[0];
    this.gauge = isNonlinear ? new OffsetGauge(grid, phases) : undefined;
    this.equilibrium = new Equilibrium(grid, phases, tolerance);
  }

  /** Goes on to the end of the load, or as far as it can, and reports after each step. */
  finish(
    resumed: LoadingRun | undefined,
    report: (run: LoadingRun) => void,
  ): { run: LoadingRun; failure?: Failure } {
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
    return loadingFields(this.grid, this.equilibrium, progress.state);
  }

  private start(): LoadingRun {
    const state = this.equilibrium.unloaded();
    return { curve: [this.pointOf(state)], progress: startOfLeg(state), iterations: 0 };
  }

  private next(run: LoadingRun): LoadingRun | Failure {
    const { leg, step } = this.locate(run.curve.length);
    const iterationsBefore = this.equilibrium.iterations;
    const from = step === 1 ? startOfLeg(run.progress.state) : run.progress;
    const progress = advance(this.equilibrium, from, leg.end, step / leg.steps);
    if (typeof progress === 'string') {
      return progress;
    }
    return {
      curve: [...run.curve, this.pointOf(progress.state)],
      progress,
      offsetStress:
        run.offsetStress ?? this.offsetWithin(from, progress, leg.end, run.curve[this.offsetStart]),
      iterations: run.iterations + this.equilibrium.iterations - iterationsBefore,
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
  private offsetWithin(
    from: Progress,
    to: Progress,
    end: Load,
    start?: MeanState,
  ): number | undefined {
    const { gauge } = this;
    if (
      gauge === undefined ||
      start === undefined ||
      gauge.offsetOf(to.state, start) < OFFSET_STRAIN
    ) {
      return undefined;
    }
    const sampleOf = ({ share, state }: Progress) => ({
      share,
      offset: gauge.offsetOf(state, start),
      stress: vonMises(state.stress),
    });
    return offsetStress(sampleOf(from), sampleOf(to), (share) => {
      const reached = advance(this.equilibrium, from, end, share);
      return typeof reached === 'string' ? undefined : sampleOf(reached);
    });
  }

  private pointOf(state: CellState): CurvePoint {
    const { damage, plasticStrain } = this.equilibrium.laws.carriers;
    return {
      ...meanStateOf(state),
      damage: this.meansOf(damage, state.history),
      plasticStrain: this.meansOf(plasticStrain, state.history),
    };
  }

  private meansOf({ phases, fractions, places }: Carriers, history: Float64Array): PhaseMeans {
    let inMatrix = 0;
    let inParticles = 0;
    for (let part = 0; part < places.length; part++) {
      const amount = fractions[part] * history[places[part]];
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
