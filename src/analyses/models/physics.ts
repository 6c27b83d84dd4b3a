// What differs between estimates of stiffness and of conductivity.

import type { Point } from '../../campaign/campaign.js';
import { isotropicPart } from '../../materials/mandel.js';
import { type Material, materialsByPhase } from '../../materials/material.js';
import {
  conductivityOf,
  elasticityOf,
  expansionOf,
  hasExpansion,
  stiffnessOf,
} from '../../materials/properties.js';
import { isPositiveDefinite } from '../../math/eigen.js';
import { apply, invert, type Matrix } from '../../math/matrices.js';
import { isEmpty, type Law } from '../../meanfield/law.js';
import { type Column, floatColumn, type Row } from '../../table.js';
import { gradientConcentrationOf, strainConcentrationOf } from '../dilute-columns.js';
import {
  EXPANSION_COLUMNS,
  expansionValues,
  STIFFNESS_COLUMNS,
  stiffnessValues,
} from '../elastic-columns.js';
import { isOnLattice, SYMMETRY_COLUMNS, symmetryValues } from '../symmetry.js';
import { hasDirections } from './directions.js';

export interface Physics {
  /** The property that every phase must have. */
  property: 'elasticity' | 'conductivity';
  /** In the particle's frame. */
  lawOf(material: Material): Law;
  /** The columns of the samples that models estimate for this point. */
  quantities(point: Point): Column[];
  /** At least the values of `quantities`, but for those that the law does not have. */
  valuesOf(law: Law, point: Point): Row;
  /** From a row of the dilute analysis. */
  concentrationOf(row: Row): Matrix;
}

const stiffnessColumns = (pattern: RegExp) =>
  STIFFNESS_COLUMNS.filter(({ name }) => pattern.test(name));

const ISOTROPIC_MODULI = stiffnessColumns(/^(bulk|shear|young|poisson)$/);
const DIRECTED_MODULI = [...stiffnessColumns(/^(e|g|nu)\d+$/), ...SYMMETRY_COLUMNS];
const NORMAL_EXPANSIONS = EXPANSION_COLUMNS.slice(0, 3);

const elasticity: Physics = {
  property: 'elasticity',
  lawOf(material) {
    const tensor = stiffnessOf(material);
    return { tensor, thermal: apply(tensor, expansionOf(material)) };
  },
  quantities: (point) => [
    ...ISOTROPIC_MODULI,
    ...(wantsDirectedModuli(point) ? DIRECTED_MODULI : []),
    ...(hasExpansion(point.phases) ? NORMAL_EXPANSIONS : []),
  ],
  valuesOf: elasticValues,
  concentrationOf: strainConcentrationOf,
};

function wantsDirectedModuli(point: Point): boolean {
  return hasDirections(point) || isOnLattice(point);
}

function elasticValues(law: Law, point: Point): Row {
  const { tensor, thermal } = law;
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
    Object.assign(values, expansionValues(apply(invert(tensor), thermal)));
  }
  return values;
}

const CONDUCTIVITY = floatColumn('conductivity', 'W/(m K)', 'Conductivity, mean over directions');
const DIRECTED_CONDUCTIVITIES = [1, 2, 3].map((axis) =>
  floatColumn(`k${axis}${axis}`, CONDUCTIVITY.unit, `Conductivity along axis ${axis}`),
);

const conduction: Physics = {
  property: 'conductivity',
  lawOf: (material) => ({ tensor: conductivityOf(material), thermal: new Float64Array(3) }),
  quantities: (point) => [CONDUCTIVITY, ...(hasDirections(point) ? DIRECTED_CONDUCTIVITIES : [])],
  valuesOf({ tensor }) {
    const [k11, k22, k33] = [tensor[0], tensor[4], tensor[8]];
    return { conductivity: (k11 + k22 + k33) / 3, k11, k22, k33 };
  },
  concentrationOf: gradientConcentrationOf,
};

/** Those whose property every phase has. A conduction analysis wants no stiffness. */
export function physicsOf({ analysis, phases }: Point): Physics[] {
  const materials = materialsByPhase(phases);
  const wanted = analysis.type === 'conduction' ? [conduction] : [elasticity, conduction];
  return wanted.filter(({ property }) => materials.every((one) => one[property] !== undefined));
}
