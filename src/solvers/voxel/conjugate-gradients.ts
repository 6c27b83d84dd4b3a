import type { System } from './system.js';

/** When to stop. Energies are per voxel, summed over the pair of load cases. */
export interface Goal {
  maxIterations: number;
  /** The error that may remain, given how far the energy has fallen. */
  allowedError(fall: number): number;
}

export interface Descent {
  iterations: number;
  /** The estimated distance of the energy from its minimum. */
  error: number;
}

/** A residual this much smaller than the first is rounding noise. Both are squared. */
const NOISE = 1e-12;

/** Improves `solution`, whose forces are in the system's residual. The residual is spent. */
export function descend(system: System, solution: number, goal: Goal): Descent {
  const { kernel, coupling } = system;
  const { residual, direction, work } = system.layout;
  const voxels = system.grid.voxels.length;
  const falls: number[] = [0];
  let step = 0;
  let previous = Infinity;
  let first = 0;
  let error = Infinity;
  while (falls.length <= goal.maxIterations) {
    const product = kernel.precondition(residual, work, -step, coupling);
    first ||= product;
    if (product <= NOISE * Math.max(first, 0)) {
      error = 0;
      break;
    }
    kernel.turnDirection(solution, direction, work, -step, product / previous);
    step = product / kernel.applyStencil(direction, work, false, false);
    previous = product;
    if (!(step > 0 && step < Infinity)) {
      step = 0;
      break;
    }
    const fall = falls[falls.length - 1] + (step * product) / voxels;
    falls.push(fall);
    error = remainingFall(falls);
    if (error <= goal.allowedError(fall)) {
      break;
    }
  }
  kernel.addScaled(solution, direction, -step);
  return { iterations: falls.length - 1, error };
}

/**
 * Each step lowers the energy by a known amount (Hestenes and Stiefel 1952). This sums the steps to
 * come as a geometric series, fitted to the last two stretches of the history.
 */
function remainingFall(falls: number[]): number {
  const last = falls.length - 1;
  const stretch = Math.ceil(last / 6);
  if (last < 2) {
    return Infinity;
  }
  const recent = falls[last] - falls[last - stretch];
  const earlier = falls[last - stretch] - falls[last - 2 * stretch];
  const ratio = recent / earlier;
  return ratio < 1 ? (2 * recent * ratio) / (1 - ratio) : Infinity;
}
