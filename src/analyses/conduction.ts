import { COMPONENT_NAMES, INDEX_PAIRS } from '../materials/mandel.js';
import { type Row, resultColumn } from '../table.js';
import type { Analysis } from './analysis.js';
import { bySolver, linearSchema, outcomeOf, solutionColumns } from './linear/settings.js';
import type { LinearSettings } from './linear/solver.js';
import { solverOf } from './linear/solvers.js';

const UNIT = 'W/(m K)';

const CONDUCTIVITY_COLUMNS = [
  resultColumn('conductivity', UNIT, 'Conductivity of the nearest isotropic tensor'),
  ...COMPONENT_NAMES.map((ij) => resultColumn(`k${ij}`, UNIT, `Conductivity, component ${ij}`)),
];

export const conductionAnalysis: Analysis<LinearSettings> = {
  type: 'conduction',
  schema: linearSchema('conduction', 'The conductivity tensor'),
  ...bySolver('conductivity', 'a conductivity'),

  columns: (point) => [...CONDUCTIVITY_COLUMNS, ...solutionColumns(point)],

  run(input) {
    const solution = solverOf(input.point, input.cell).conduction(input);
    const tensor = solution.conductivity;
    const results: Row = { conductivity: (tensor[0] + tensor[4] + tensor[8]) / 3 };
    INDEX_PAIRS.forEach(([i, j], k) => {
      results[`k${COMPONENT_NAMES[k]}`] = tensor[3 * i + j];
    });
    return outcomeOf(solution, results);
  },
};
