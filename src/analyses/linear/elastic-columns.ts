// The columns of an effective stiffness and thermal expansion, and their values.

import {
  COMPONENT_NAMES,
  INDEX_PAIRS,
  isotropicPart,
  isotropicStiffness,
  stiffnessToVoigt,
  tensorComponents,
} from '#numerics/materials/mandel';
import { elasticityOf } from '#numerics/materials/properties';
import { isPositiveDefinite } from '#numerics/math/eigen';
import { combine, dot, invert, type Matrix } from '#numerics/math/matrices';
import { type Column, type Row, resultColumn } from '#table';

export const VOIGT = 'Voigt form with engineering shear, order 11 22 33 23 13 12';

const UPPER_TRIANGLE = [0, 1, 2, 3, 4, 5].flatMap((i, _, all) =>
  all.slice(i).map((j) => ({ name: `c${i + 1}${j + 1}`, at: 6 * i + j })),
);

const NORMALS = [0, 1, 2];
const SHEARS = [3, 4, 5];
const POISSON_ORDER = [5, 4, 3];

export const STIFFNESS_COLUMNS: Column[] = [
  resultColumn('bulk', 'Pa', 'Bulk modulus of the nearest isotropic tensor'),
  resultColumn('shear', 'Pa', 'Shear modulus of the nearest isotropic tensor'),
  resultColumn('young', 'Pa', "Young's modulus of the nearest isotropic tensor"),
  resultColumn('poisson', '1', "Poisson's ratio of the nearest isotropic tensor"),
  resultColumn(
    'anisotropy',
    '1',
    "Distance to the nearest isotropic tensor, over the tensor's norm",
  ),
  ...UPPER_TRIANGLE.map(({ name }) => resultColumn(name, 'Pa', `Stiffness ${name}, ${VOIGT}`)),
  ...NORMALS.map((k) => resultColumn(`e${k + 1}`, 'Pa', `Young's modulus along axis ${k + 1}`)),
  ...SHEARS.map((k) => COMPONENT_NAMES[k]).map((ij) =>
    resultColumn(`g${ij}`, 'Pa', `Shear modulus in the ${ij} plane`),
  ),
  ...POISSON_ORDER.map((k) => COMPONENT_NAMES[k]).map((ij) =>
    resultColumn(`nu${ij}`, '1', `Contraction along ${ij[1]} over extension along ${ij[0]}`),
  ),
];

export const EXPANSION_COLUMNS: Column[] = COMPONENT_NAMES.map((ij) =>
  resultColumn(`cte${ij}`, '1/K', `Thermal expansion, tensor component ${ij}`),
);

/** `stiffness` is Mandel. */
export function stiffnessValues(stiffness: Matrix): Row {
  const moduli = isotropicPart(stiffness);
  const { E, nu } = elasticityOf(moduli);
  const deviation = combine(1, stiffness, -1, isotropicStiffness(moduli));
  const squaredNorm = dot(stiffness, stiffness);
  const voigt = stiffnessToVoigt(stiffness);
  return {
    ...moduli,
    young: E,
    poisson: nu,
    anisotropy: squaredNorm === 0 ? 0 : Math.sqrt(dot(deviation, deviation) / squaredNorm),
    ...Object.fromEntries(UPPER_TRIANGLE.map(({ name, at }) => [name, voigt[at]])),
    ...engineeringConstants(voigt),
  };
}

/** `expansion` is Mandel. */
export function expansionValues(expansion: Float64Array): Row {
  const components = tensorComponents(expansion);
  return Object.fromEntries(COMPONENT_NAMES.map((ij, k) => [`cte${ij}`, components[k]]));
}

/** A cell that voids cut through has no compliance, so these columns stay null. */
function engineeringConstants(voigt: Matrix): Row {
  if (!isPositiveDefinite(voigt)) {
    return {};
  }
  const compliance = invert(voigt);
  const row: Row = {};
  for (const k of NORMALS) {
    row[`e${k + 1}`] = 1 / compliance[7 * k];
  }
  for (const k of SHEARS) {
    row[`g${COMPONENT_NAMES[k]}`] = 1 / compliance[7 * k];
  }
  for (const k of POISSON_ORDER) {
    const [pulled, across] = INDEX_PAIRS[k];
    row[`nu${COMPONENT_NAMES[k]}`] = -compliance[6 * pulled + across] / compliance[7 * pulled];
  }
  return row;
}
