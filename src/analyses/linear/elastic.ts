import { ELASTICITY } from '#numerics/materials/linear-law';
import { hasExpansion } from '#numerics/materials/properties';
import {
  EXPANSION_COLUMNS,
  expansionValues,
  STIFFNESS_COLUMNS,
  stiffnessValues,
} from './elastic-columns.js';
import { isOnLattice, SYMMETRY_COLUMNS, symmetryValues } from './lattice-columns.js';
import { linearAnalysis } from './linear-analysis.js';

export const elasticAnalysis = linearAnalysis(ELASTICITY, {
  description: 'The stiffness, and the thermal expansion if phases have a cte',
  needs: 'elastic constants, such as E and nu,',
  columns: (point) => [
    ...STIFFNESS_COLUMNS,
    ...(isOnLattice(point) ? SYMMETRY_COLUMNS : []),
    ...(hasExpansion(point.phases) ? EXPANSION_COLUMNS : []),
  ],
  values: ({ tensor, expansion }, point) => ({
    ...stiffnessValues(tensor),
    ...(isOnLattice(point) && symmetryValues(tensor)),
    ...(expansion && expansionValues(expansion)),
  }),
});
