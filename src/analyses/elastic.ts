import { hasExpansion } from '../materials/properties.js';
import type { Analysis } from './analysis.js';
import {
  EXPANSION_COLUMNS,
  expansionValues,
  STIFFNESS_COLUMNS,
  stiffnessValues,
} from './elastic-columns.js';
import { bySolver, linearSchema, outcomeOf, solutionColumns } from './linear/settings.js';
import type { LinearSettings } from './linear/solver.js';
import { solverOf } from './linear/solvers.js';
import { isOnLattice, symmetryColumns, symmetryValues } from './symmetry.js';

export const elasticAnalysis: Analysis<LinearSettings> = {
  type: 'elastic',
  schema: linearSchema('elastic', 'The stiffness, and the thermal expansion if phases have a cte'),
  ...bySolver('elasticity', 'elastic constants, such as E and nu,'),

  columns: (point) => [
    ...STIFFNESS_COLUMNS,
    ...symmetryColumns(point),
    ...(hasExpansion(point.phases) ? EXPANSION_COLUMNS : []),
    ...solutionColumns(point),
  ],

  run(input) {
    const solution = solverOf(input.point, input.cell).elastic(input);
    const { stiffness, expansion } = solution;
    return outcomeOf(solution, {
      ...stiffnessValues(stiffness),
      ...(isOnLattice(input.point) && symmetryValues(stiffness)),
      ...(expansion && expansionValues(expansion)),
    });
  },
};
