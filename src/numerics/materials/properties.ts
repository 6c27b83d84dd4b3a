// A material's linear tensors in the cell's frame. `rotation` is the particle's, if it has one.

import { invert, type Matrix, matrixOf } from '#numerics/math/matrices';
import { type Quaternion, rotationMatrix } from '#numerics/math/vectors';
import { isotropicStiffness, type Moduli, mandelVector, rotateStiffness } from './mandel.js';
import {
  type AxialProperty,
  type IsotropicElasticity,
  isIsotropic,
  isVoid,
  type Material,
  materialsByPhase,
  type Phases,
  type TransverseElasticity,
} from './material.js';

export function moduliOf({ E, nu }: IsotropicElasticity): Moduli {
  return { bulk: E / (3 - 6 * nu), shear: E / (2 + 2 * nu) };
}

export function elasticityOf({ bulk, shear }: Moduli): IsotropicElasticity {
  if (bulk === 0 && shear === 0) {
    return { E: 0, nu: 0 };
  }
  return {
    E: (9 * bulk * shear) / (3 * bulk + shear),
    nu: (3 * bulk - 2 * shear) / (6 * bulk + 2 * shear),
  };
}

/** Mandel, 6×6. */
export function stiffnessOf({ elasticity }: Material, rotation?: Quaternion): Matrix {
  if (elasticity === undefined) {
    throw new Error('a phase has no elastic constants');
  }
  if (isIsotropic(elasticity)) {
    return isotropicStiffness(moduliOf(elasticity));
  }
  return rotateStiffness(invert(transverseCompliance(elasticity)), rotationMatrix(rotation));
}

/** Mandel, 6×6, about x. */
export function transverseCompliance({ EL, ET, nuLT, nuTT, GLT }: TransverseElasticity): Matrix {
  const rows = [
    [1 / EL, -nuLT / EL, -nuLT / EL, 0, 0, 0],
    [-nuLT / EL, 1 / ET, -nuTT / ET, 0, 0, 0],
    [-nuLT / EL, -nuTT / ET, 1 / ET, 0, 0, 0],
    [0, 0, 0, (1 + nuTT) / ET, 0, 0],
    [0, 0, 0, 0, 1 / (2 * GLT), 0],
    [0, 0, 0, 0, 0, 1 / (2 * GLT)],
  ];
  return Float64Array.from(rows.flat());
}

/** Mandel, 6: the free strain per kelvin, zero if the material has no `cte`. */
export function expansionOf({ cte }: Material, rotation?: Quaternion): Float64Array {
  return mandelVector(axialTensor(cte ?? 0, rotation));
}

/** 3×3. */
export function conductivityOf({ conductivity }: Material, rotation?: Quaternion): Matrix {
  if (conductivity === undefined) {
    throw new Error('a phase has no conductivity');
  }
  return axialTensor(conductivity, rotation);
}

/** Whether every solid phase has a `cte`. */
export function hasExpansion(phases: Phases): boolean {
  return materialsByPhase(phases).every((phase) => isVoid(phase) || phase.cte !== undefined);
}

function axialTensor(property: AxialProperty, rotation?: Quaternion): Matrix {
  const { L, T } = typeof property === 'number' ? { L: property, T: property } : property;
  const turn = rotationMatrix(rotation);
  return matrixOf(3, (i, j) => (i === j ? T : 0) + (L - T) * turn[3 * i] * turn[3 * j]);
}
