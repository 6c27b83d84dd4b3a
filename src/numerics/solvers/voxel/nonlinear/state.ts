import type { MeanState } from '#numerics/materials/load-path';

/** The unknowns: a periodic displacement on the nodes, and the Mandel mean strain. */
export interface Deformation {
  displacement: Float64Array;
  strain: Float64Array;
}

/** The predictor: where Newton's method starts. Of the history, only the jumps in cut voxels are read. */
export interface Predictor extends Deformation {
  history: Float64Array;
}

/** A cell in equilibrium. */
export interface CellState extends Predictor, MeanState {
  /** The largest root-mean-square stress so far, which tolerances are relative to. */
  stressScale: number;
}

export type StepFailure = 'runaway' | 'stalled';
