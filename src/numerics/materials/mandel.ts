// Symmetric tensors as Mandel vectors and matrices: order 11 22 33 23 13 12, √2 on the shears.

import { type Matrix, matrixOf, multiply, transpose } from '#numerics/math/matrices';

/** The tensor indices of each component. */
export const INDEX_PAIRS = [
  [0, 0],
  [1, 1],
  [2, 2],
  [1, 2],
  [0, 2],
  [0, 1],
] as const;

export const COMPONENT_NAMES = ['11', '22', '33', '23', '13', '12'] as const;

export const MANDEL_WEIGHTS = [1, 1, 1, Math.SQRT2, Math.SQRT2, Math.SQRT2] as const;

export interface Moduli {
  bulk: number;
  shear: number;
}

export function isotropicStiffness({ bulk, shear }: Moduli): Matrix {
  const lame = bulk - (2 * shear) / 3;
  return matrixOf(6, (i, j) => (i < 3 && j < 3 ? lame : 0) + (i === j ? 2 * shear : 0));
}

/** The moduli of the nearest isotropic tensor in the Frobenius norm. */
export function isotropicPart(stiffness: Matrix): Moduli {
  let normalSum = 0;
  let trace = 0;
  for (let i = 0; i < 6; i++) {
    trace += stiffness[7 * i];
  }
  for (let i = 0; i < 3; i++) {
    normalSum += stiffness[6 * i] + stiffness[6 * i + 1] + stiffness[6 * i + 2];
  }
  return { bulk: normalSum / 9, shear: (trace - normalSum / 3) / 10 };
}

/** To Voigt form with engineering shear. */
export function stiffnessToVoigt(mandel: Matrix): Matrix {
  return matrixOf(6, (i, j) => mandel[6 * i + j] / (MANDEL_WEIGHTS[i] * MANDEL_WEIGHTS[j]));
}

export function stiffnessFromVoigt(voigt: Matrix): Matrix {
  return matrixOf(6, (i, j) => voigt[6 * i + j] * MANDEL_WEIGHTS[i] * MANDEL_WEIGHTS[j]);
}

/** The six plain tensor components of a Mandel vector. */
export function tensorComponents(mandel: ArrayLike<number>): Float64Array {
  return Float64Array.from(MANDEL_WEIGHTS, (weight, i) => mandel[i] / weight);
}

/** The Mandel vector of the six Voigt stresses from `start` on. */
export function mandelStress(voigt: ArrayLike<number>, start = 0): Float64Array {
  return Float64Array.from(MANDEL_WEIGHTS, (weight, i) => voigt[start + i] * weight);
}

/** A Mandel strain in Voigt form, with engineering shear. */
export function engineeringStrain(mandel: Float64Array): Float64Array {
  return mandel.map((value, i) => value * MANDEL_WEIGHTS[i]);
}

/** The Mandel vector of a symmetric 3×3 matrix. */
export function mandelVector(tensor: Matrix): Float64Array {
  return Float64Array.from(INDEX_PAIRS, ([i, j], k) => tensor[3 * i + j] * MANDEL_WEIGHTS[k]);
}

/** `stress` is Mandel. */
export function vonMises(stress: ArrayLike<number>): number {
  const mean = (stress[0] + stress[1] + stress[2]) / 3;
  let squares = 0;
  for (let i = 0; i < 6; i++) {
    squares += (i < 3 ? stress[i] - mean : stress[i]) ** 2;
  }
  return Math.sqrt(1.5 * squares);
}

/** The 6×6 matrix that turns Mandel vectors as the 3×3 `rotation` turns vectors. */
export function mandelRotation(rotation: Matrix): Matrix {
  return matrixOf(6, (row, column) => {
    const [i, j] = INDEX_PAIRS[row];
    const [k, l] = INDEX_PAIRS[column];
    const direct = rotation[3 * i + k] * rotation[3 * j + l];
    const crossed = rotation[3 * i + l] * rotation[3 * j + k];
    return ((direct + crossed) * MANDEL_WEIGHTS[row] * MANDEL_WEIGHTS[column]) / 2;
  });
}

export function rotateStiffness(stiffness: Matrix, rotation: Matrix): Matrix {
  const turn = mandelRotation(rotation);
  return multiply(turn, stiffness, transpose(turn));
}
