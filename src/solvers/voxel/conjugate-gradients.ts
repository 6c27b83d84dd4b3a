import type { System } from './system.js';

/** When to stop. Energies are per voxel, summed over the pair of load cases. */
export interface Goal {
  tolerance: number;
  maxIterations: number;
  /** The energy that the tolerance is relative to, given how far the energy has fallen. */
  scale(fall: number): number;
}

export interface Descent {
  iterations: number;
  /** The estimated distance of the energy from its minimum. */
  error: number;
  /** The last value of the goal's scale. */
  scale: number;
}

/** The residual's bound on the error is typically this many times too high. */
const BOUND_SLACK = 20;

/** Below this share of the energy, the residual's bound is rounding noise. */
const NOISE = 1e-11;

/** A residual this much smaller than the first is no longer the true one. Both are squared. */
const DRIFT = 1e-12;

/** Improves `solution`, whose forces are in the system's residual. The residual is spent. */
export function descend(system: System, solution: number, goal: Goal): Descent {
  const { kernel, reference } = system;
  const { residual, direction, work } = system.layout;
  const voxels = system.grid.voxels.length;
  const falls = [0];
  let scale = goal.scale(0);
  let error = Infinity;
  let step = 0;
  let first = 0;
  let previous = Infinity;
  let inverseSum = 0;
  while (error > goal.tolerance * scale && falls.length <= goal.maxIterations) {
    const product = kernel.precondition(residual, work, -step, reference.coupling);
    first ||= product;
    inverseSum += voxels / product;
    // Meurant and Tichý (2019). It sees the error that hides while stiff particles settle.
    const bound = 1 / (inverseSum * Math.min(reference.softest, scale));
    if (bound <= NOISE * scale || product <= DRIFT * first) {
      error = Math.min(error, bound);
      break;
    }
    kernel.turnDirection(solution, direction, work, -step, product / previous);
    step = product / kernel.applyStencil(direction, work, false, false);
    if (!(step > 0 && step < Infinity)) {
      step = 0;
      break;
    }
    previous = product;
    const fall = falls[falls.length - 1] + (step * product) / voxels;
    falls.push(fall);
    scale = goal.scale(fall);
    error = Math.max(remainingFall(falls), bound / BOUND_SLACK);
  }
  kernel.addScaled(solution, direction, -step);
  return { iterations: falls.length - 1, error, scale };
}

/**
 * Each step lowers the energy by a known amount (Hestenes and Stiefel 1952). This sums the steps to
 * come as a geometric series, fitted to the last two sixths of the history, and doubles the sum.
 */
function remainingFall(falls: number[]): number {
  const last = falls.length - 1;
  if (last < 2) {
    return Infinity;
  }
  const stretch = Math.ceil(last / 6);
  const recent = falls[last] - falls[last - stretch];
  const earlier = falls[last - stretch] - falls[last - 2 * stretch];
  const ratio = recent / earlier;
  return ratio < 1 ? (2 * recent * ratio) / (1 - ratio) : Infinity;
}
