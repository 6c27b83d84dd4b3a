// What the elastic and conduction analyses share: their fields, checks and bookkeeping columns.

import { z } from 'zod';
import type { Point } from '../../campaign/campaign.js';
import { choice, flag, share, whole } from '../../campaign/fields.js';
import type { Problem } from '../../errors.js';
import type { Material } from '../../materials/material.js';
import { DEFAULT_ACCURACY } from '../../solvers/voxel/homogenize.js';
import { type Column, floatColumn, integerColumn, type Row } from '../../table.js';
import type { Analysis, Outcome } from '../analysis.js';
import type { LinearSettings, LinearSolution } from './solver.js';
import { LINEAR_SOLVERS, solverOf } from './solvers.js';

export function linearSchema(type: LinearSettings['type'], description: string) {
  const options: z.ZodRawShape = Object.assign({}, ...LINEAR_SOLVERS.map(({ options }) => options));
  const fields = z.strictObject({
    ...options,
    type: z.literal(type).describe(description),
    solver: choice(['voxel', 'fem', 'rpim', 'fvdam'])
      .default('voxel')
      .describe('The discretization'),
    accuracy: share({ min: 1e-5, max: 0.5 })
      .optional()
      .describe('The relative discretization error wanted; 0.5 % unless there is a resolution'),
    resolution: whole({ min: 1 }).optional().describe('One fixed grid, not extrapolated'),
    ...(type === 'elastic' && {
      phaseStress: flag().optional().describe("Adds each phase's mean and 99th-percentile stress"),
    }),
  });
  const withDefault = fields.overwrite((settings) =>
    settings.resolution === undefined ? { accuracy: DEFAULT_ACCURACY, ...settings } : settings,
  );
  return withDefault as unknown as z.ZodType<LinearSettings>;
}

/** The parts of a linear analysis that only pass the question on to its solver. */
export function bySolver(
  property: keyof Material,
  howToGiveIt: string,
): Pick<Analysis<LinearSettings>, 'takesCell' | 'check' | 'cost' | 'meshing'> {
  return {
    takesCell: true,
    check(point) {
      const problems = [...missingProperty(point, property, howToGiveIt), ...conflicts(point)];
      return problems.length > 0 ? problems : solverOf(point).check(point);
    },
    cost: (point) => solverOf(point).cost(point),
    meshing: (point, cell) => solverOf(point, cell).meshing?.(point),
  };
}

function missingProperty({ phases, analysis }: Point, property: keyof Material, how: string) {
  const named: [Problem['path'], Material | undefined][] = [[['matrix'], phases.matrix]];
  phases.families.forEach(({ material, coating }, family) => {
    named.push([['particles', family, 'material'], material]);
    named.push([['particles', family, 'coating', 'material'], coating]);
  });
  return named
    .filter(([, material]) => material !== undefined && material[property] === undefined)
    .map(([path]) => ({ path, message: `the ${analysis.type} analysis needs ${how} here` }));
}

function conflicts({ analysis: { accuracy, resolution } }: Point<LinearSettings>): Problem[] {
  if (accuracy === undefined || resolution === undefined) {
    return [];
  }
  const message = `give either resolution (${resolution}: one fixed grid) or accuracy (${accuracy}: refined until met), not both`;
  return [{ path: ['analysis', 'resolution'], message }];
}

export function solutionColumns(point: Point<LinearSettings>): Column[] {
  return [
    integerColumn('resolution', 'The finest grid in cells along an edge, or mesh in tetrahedra'),
    integerColumn('iterations', 'Iterations of the linear solver'),
    floatColumn('discretizationError', '1', 'Estimated relative error of the tensor'),
    ...solverOf(point).columns(point),
  ];
}

export function outcomeOf(solution: LinearSolution, results: Row): Outcome {
  const { resolution, iterations, discretizationError, unconverged, warning, fields } = solution;
  return {
    status: unconverged === undefined ? 'ok' : 'unconverged',
    reason: unconverged,
    warning,
    values: { ...results, resolution, iterations, discretizationError, ...solution.values },
    fields,
  };
}
