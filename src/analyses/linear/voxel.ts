// The elastic and conduction analyses on voxel grids.

import { whole } from '../../campaign/fields.js';
import { InputError } from '../../errors.js';
import { MANDEL_WEIGHTS, stiffnessFromVoigt } from '../../materials/mandel.js';
import { hasExpansion } from '../../materials/properties.js';
import { isPositiveDefinite } from '../../math/eigen.js';
import { apply, invert, type Matrix } from '../../math/matrices.js';
import {
  type Homogenized,
  homogenizeCell,
  type VoxelSettings,
} from '../../solvers/voxel/homogenize.js';
import { homogenizeImage } from '../../solvers/voxel/homogenize-image.js';
import { solveGrid } from '../../solvers/voxel/solve-grid.js';
import type { SampleInput } from '../analysis.js';
import { phaseStressColumns } from './phase-stress.js';
import type { LinearSettings, LinearSolution, LinearSolver } from './solver.js';
import { phaseStressValues, voxelFields } from './voxel-fields.js';
import { checkVoxel, kindOf, sizeProblems, voxelCost } from './voxel-sizing.js';

type Input = SampleInput<LinearSettings & VoxelSettings>;

/** The error of local values is about the square root of the tensor's. */
const LOCAL_TOLERANCE = 1e-7;

/** On one fixed grid, an iteration that leaves more than this has not converged. */
const MOST_ITERATION_ERROR = 1e-3;

export const voxelSolver: LinearSolver<VoxelSettings> = {
  options: {
    maxResolution: whole({ min: 8 })
      .optional()
      .describe('The finest voxel grid that accuracy may ask for: 128, or 1024 for fibres'),
  },
  check: checkVoxel,
  columns: ({ analysis, phases }) => (analysis.phaseStress ? phaseStressColumns(phases) : []),
  cost: voxelCost,

  elastic(input) {
    const result = homogenize(input);
    const stiffness = stiffnessFromVoigt(result.tensor);
    const expansion = hasExpansion(input.point.phases)
      ? freeExpansion(stiffness, result.thermalStress)
      : undefined;
    return { ...solutionOf(result, input), stiffness, expansion };
  },

  conduction(input) {
    const result = homogenize(input);
    return { ...solutionOf(result, input), conductivity: result.tensor };
  },
};

function homogenize({ point, cell, image }: Input): Homogenized {
  const { analysis, phases } = point;
  if (image !== undefined) {
    return homogenizeImage(kindOf(point), image, phases, analysis);
  }
  if (cell === undefined) {
    throw new Error('the voxel solver needs a cell or an image');
  }
  const [problem] = sizeProblems(point, cell);
  if (problem !== undefined) {
    throw new InputError(`${problem.path.join('.')}: ${problem.message}`);
  }
  return homogenizeCell(analysis.type, cell, phases, analysis);
}

function solutionOf(result: Homogenized, { point, wantFields }: Input): LinearSolution {
  const { resolution, iterations, iterationError, discretizationError, warning, system } = result;
  const { accuracy = MOST_ITERATION_ERROR, phaseStress } = point.analysis;
  const solution: LinearSolution = { resolution, iterations, discretizationError, warning };
  if (!(iterationError <= accuracy)) {
    solution.unconverged = `the solver did not converge in ${iterations} iterations; the phases' contrast may be too high for single precision`;
  }
  if (phaseStress || wantFields) {
    const { tensor } = solveGrid(system, LOCAL_TOLERANCE);
    solution.values = phaseStress ? phaseStressValues(system, tensor, point.phases) : undefined;
    solution.fields = wantFields ? voxelFields(system) : undefined;
  }
  return solution;
}

/** A cell that voids cut through has no one free strain. */
function freeExpansion(stiffness: Matrix, thermalStress: Float64Array): Float64Array | undefined {
  const relief = thermalStress.map((stress, k) => -stress * MANDEL_WEIGHTS[k]);
  return isPositiveDefinite(stiffness) ? apply(invert(stiffness), relief) : undefined;
}
