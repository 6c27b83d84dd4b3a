import type { MeanState } from './load-path.js';

/** The unknowns: a periodic displacement on the nodes, and the Mandel mean strain. */
export interface Deformation {
  displacement: Float64Array;
  strain: Float64Array;
}

/** Where an increment starts from. Of the history, only the jumps in cut voxels are read. */
export interface Guess extends Deformation {
  history: Float64Array;
}

/** A cell in equilibrium. */
export interface CellState extends Guess, MeanState {
  /** The largest root-mean-square stress so far, which tolerances are relative to. */
  stressScale: number;
}

export type Failure = 'runaway' | 'stalled';

export function meanStateOf({ strain, stress, temperatureChange }: CellState): MeanState {
  return { strain, stress, temperatureChange };
}

/** start + share·(end − start). A plain loop, since the arrays are as long as the grid. */
export function along(start: Float64Array, end: Float64Array, share: number): Float64Array {
  const result = new Float64Array(start.length);
  for (let index = 0; index < result.length; index++) {
    result[index] = start[index] + share * (end[index] - start[index]);
  }
  return result;
}

/** start + share·change */
export function moved(start: Float64Array, change: Float64Array, share: number): Float64Array {
  const result = new Float64Array(start.length);
  for (let index = 0; index < result.length; index++) {
    result[index] = start[index] + share * change[index];
  }
  return result;
}
