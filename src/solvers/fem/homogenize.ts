import type { Matrix } from '../../math/matrices.js';
import { type Goal, type Refined, solveAdaptively } from './adaptive.js';
import type { Model } from './model.js';
import { loadScales, type MeshSolution, solveMesh } from './solve.js';

/** Refinement stops here, at about 3 GB. */
export const MAX_REFINED_ELEMENTS = 600_000;
const FIXED_MESH_TOLERANCE = 1e-9;

/** The effective tensor is a difference of terms as large as the stiffest phase's. */
const GREATEST_CANCELLATION = 1e9;

export interface Homogenized extends Omit<Refined, 'error'> {
  tensor: Matrix;
  discretizationError: number | null;
  warning?: string;
  unconverged?: string;
}

/** Without an accuracy, the mesh is solved as it is. */
export function homogenizeMesh(model: Model, goal: Partial<Goal> = {}): Homogenized {
  const { accuracy, cell, maxElements = MAX_REFINED_ELEMENTS } = goal;
  if (accuracy === undefined) {
    const finest = solveMesh(model, FIXED_MESH_TOLERANCE);
    return {
      finest,
      tensor: finest.tensor,
      iterations: finest.iterations,
      extrapolate: (measure) => measure(finest),
      discretizationError: null,
      needsFinerStart: false,
      unconverged: faultOf(finest),
    };
  }
  const { error, ...refined } = solveAdaptively(model, { accuracy, maxElements, cell });
  return {
    ...refined,
    tensor: refined.extrapolate(({ tensor }) => tensor),
    discretizationError: error,
    warning: error > accuracy ? shortfall(accuracy) : undefined,
    unconverged: faultOf(refined.finest),
  };
}

function shortfall(accuracy: number): string {
  const percent = Number((100 * accuracy).toPrecision(3));
  return `the finest mesh that fem allows misses the accuracy of ${percent} %; see discretizationError`;
}

function faultOf({ model, tensor, converged, iterations }: MeshSolution): string | undefined {
  const stiffest = model.regions.reduce((most, region) => Math.max(most, ...region.tensor), 0);
  if (stiffest > GREATEST_CANCELLATION * Math.max(...loadScales(model, tensor))) {
    return 'a phase is over 1e9 times as stiff or conductive as the cell, which rounding cannot bear; a contrast of 1e6 gives the same limit';
  }
  return converged ? undefined : `conjugate gradients did not converge in ${iterations} iterations`;
}
