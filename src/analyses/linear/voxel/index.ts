// The elastic and conduction analyses on voxel grids.

import { microstructureOf, type SampleInput } from '#analyses/analysis';
import { InputError } from '#errors';
import { freeExpansion, PHYSICS } from '#numerics/materials/linear-law';
import { isPositiveDefinite } from '#numerics/math/eigen';
import {
  homogenizeMicrostructure,
  type VoxelSettings,
} from '#numerics/solvers/voxel/linear/homogenize';
import { solveGrid } from '#numerics/solvers/voxel/linear/solve-grid';
import { whole } from '#spec/field-types';
import type { LinearSettings, LinearSolution, LinearSolver } from '../solver.js';
import { checkVoxel, sizeProblems, voxelCost } from './cost.js';
import { voxelFields, voxelPhaseStress } from './fields.js';

/** The error of local values is about the square root of the tensor's. */
const LOCAL_TOLERANCE = 1e-7;

/** On one fixed grid, an iteration that leaves more than this has not converged. */
const MAX_ITERATION_ERROR = 1e-3;

export const voxelSolver: LinearSolver<VoxelSettings> = {
  options: {
    maxResolution: whole({ min: 8 })
      .optional()
      .describe('The finest voxel grid that accuracy may ask for: 128, or 1024 for fibres'),
  },
  check: checkVoxel,
  columns: [],
  cost: voxelCost,
  solve,
};

function solve(input: SampleInput<LinearSettings & VoxelSettings>): LinearSolution {
  const { point, wantFields } = input;
  const { analysis, phases } = point;
  const microstructure = microstructureOf(input);
  const [problem] = microstructure.image ? [] : sizeProblems(point, microstructure);
  if (problem !== undefined) {
    throw new InputError(`${problem.path.join('.')}: ${problem.message}`);
  }
  const result = homogenizeMicrostructure(PHYSICS[analysis.type], microstructure, phases, analysis);
  const { tensor, resolution, iterations, discretizationError, warning, system } = result;
  const solution: LinearSolution = { tensor, resolution, iterations, discretizationError, warning };
  // A cell that voids cut through has no one free strain.
  if (system.medium.hasExpansion && isPositiveDefinite(tensor)) {
    solution.expansion = freeExpansion(result);
  }
  if (!(result.iterationError <= (analysis.accuracy ?? MAX_ITERATION_ERROR))) {
    solution.unconverged = `the solver did not converge in ${iterations} iterations; the phases' contrast may be too high for single precision`;
  }
  if (analysis.phaseStress || wantFields) {
    const finest = solveGrid(system, LOCAL_TOLERANCE);
    solution.values = analysis.phaseStress ? voxelPhaseStress(system, finest.tensor, phases) : {};
    solution.fields = wantFields ? voxelFields(system) : undefined;
  }
  return solution;
}
