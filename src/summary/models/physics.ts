// Which columns the models estimate for each physics, and their values.

import {
  EXPANSION_COLUMNS,
  expansionValues,
  STIFFNESS_COLUMNS,
  stiffnessValues,
} from '#analyses/linear/elastic-columns';
import { isOnLattice, SYMMETRY_COLUMNS, symmetryValues } from '#analyses/linear/lattice-columns';
import {
  CONDUCTION,
  commonPhysics,
  freeExpansion,
  type LinearLaw,
  type Physics,
} from '#numerics/materials/linear-law';
import { isotropicPart } from '#numerics/materials/mandel';
import { materialsByPhase } from '#numerics/materials/material';
import { elasticityOf, hasExpansion } from '#numerics/materials/properties';
import { isPositiveDefinite } from '#numerics/math/eigen';
import { isEmpty } from '#numerics/meanfield/response';
import type { Point } from '#spec/point';
import { type Column, floatColumn, type Row } from '#table';
import { hasDirections } from './directions.js';

interface Quantities {
  /** The columns of the samples that models estimate for this point. */
  columns(point: Point): Column[];
  /** At least the values of `columns`, but for those that the law does not have. */
  valuesOf(law: LinearLaw, point: Point): Row;
}

const stiffnessColumns = (pattern: RegExp) =>
  STIFFNESS_COLUMNS.filter(({ name }) => pattern.test(name));

const ISOTROPIC_MODULI = stiffnessColumns(/^(bulk|shear|young|poisson)$/);
const DIRECTED_MODULI = [...stiffnessColumns(/^(e|g|nu)\d+$/), ...SYMMETRY_COLUMNS];
const NORMAL_EXPANSIONS = EXPANSION_COLUMNS.slice(0, 3);

const elastic: Quantities = {
  columns: (point) => [
    ...ISOTROPIC_MODULI,
    ...(wantsDirectedModuli(point) ? DIRECTED_MODULI : []),
    ...(hasExpansion(point.phases) ? NORMAL_EXPANSIONS : []),
  ],
  valuesOf: elasticValues,
};

function wantsDirectedModuli(point: Point): boolean {
  return hasDirections(point) || isOnLattice(point);
}

function elasticValues(law: LinearLaw, point: Point): Row {
  const { tensor } = law;
  if (isEmpty(law)) {
    const moduli = [...ISOTROPIC_MODULI, ...DIRECTED_MODULI].filter(({ unit }) => unit === 'Pa');
    return Object.fromEntries(moduli.map(({ name }) => [name, 0]));
  }
  const { bulk, shear } = isotropicPart(tensor);
  if (bulk <= 0 || shear <= 0) {
    return { bulk, shear };
  }
  const { E, nu } = elasticityOf({ bulk, shear });
  const values: Row = { bulk, shear, young: E, poisson: nu };
  if (wantsDirectedModuli(point)) {
    Object.assign(values, stiffnessValues(tensor), symmetryValues(tensor));
  }
  if (hasExpansion(point.phases) && isPositiveDefinite(tensor)) {
    Object.assign(values, expansionValues(freeExpansion(law)));
  }
  return values;
}

const CONDUCTIVITY = floatColumn('conductivity', 'W/(m K)', 'Conductivity, mean over directions');
const DIRECTED_CONDUCTIVITIES = [1, 2, 3].map((axis) =>
  floatColumn(`k${axis}${axis}`, CONDUCTIVITY.unit, `Conductivity along axis ${axis}`),
);

const conduction: Quantities = {
  columns: (point) => [CONDUCTIVITY, ...(hasDirections(point) ? DIRECTED_CONDUCTIVITIES : [])],
  valuesOf({ tensor }) {
    const [k11, k22, k33] = [tensor[0], tensor[4], tensor[8]];
    return { conductivity: (k11 + k22 + k33) / 3, k11, k22, k33 };
  },
};

export const QUANTITIES: Record<Physics['name'], Quantities> = { elastic, conduction };

/** Those whose property every phase has. A conduction analysis wants no stiffness. */
export function physicsOf({ analysis, phases }: Point): Physics[] {
  const known = commonPhysics(materialsByPhase(phases));
  return analysis.type === 'conduction' ? known.filter((one) => one === CONDUCTION) : known;
}
