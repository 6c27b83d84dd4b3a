// The particle's mean strain is read off the cell's stiffness, which takes a particle that
// differs from the matrix under every load. One that does not is made slightly stiffer or softer.

import { isIsotropic, type Material } from '../../materials/material.js';
import { symmetricEigen } from '../../math/eigen.js';
import { type Matrix, matrixOf, multiply, orderOf, transpose } from '../../math/matrices.js';

const LEAST_CONTRAST = 0.02;

/** Seven factors, since each of a tensor's six ratios rules out at most one. */
const FACTORS = [1, 1.05, 0.95, 1.1, 0.9, 1.15, 0.85];

export interface Contrast {
  /** What to multiply the particle's moduli by. */
  factor: number;
  /** The least relative difference from the matrix, over all loads, that results. */
  least: number;
}

export function findContrast(particle: Matrix, matrix: Matrix): Contrast {
  const { values, vectors } = symmetricEigen(matrix);
  const whitening = matrixOf(orderOf(matrix), (i, j) => vectors[i][j] / Math.sqrt(values[i]));
  const ratios = symmetricEigen(multiply(whitening, particle, transpose(whitening))).values;
  const options = FACTORS.map((factor) => ({
    factor,
    least: Math.min(...ratios.map((ratio) => Math.abs(factor * ratio - 1))),
  }));
  return options.find(({ least }) => least >= LEAST_CONTRAST) ?? options[0];
}

/** The material's moduli and conductivity, times `factor`, and nothing else of it. */
export function scaleMaterial({ elasticity, conductivity }: Material, factor: number): Material {
  const scaled: Material = {};
  if (elasticity !== undefined) {
    scaled.elasticity = isIsotropic(elasticity)
      ? { ...elasticity, E: factor * elasticity.E }
      : {
          ...elasticity,
          EL: factor * elasticity.EL,
          ET: factor * elasticity.ET,
          GLT: factor * elasticity.GLT,
        };
  }
  if (conductivity !== undefined) {
    scaled.conductivity =
      typeof conductivity === 'number'
        ? factor * conductivity
        : { L: factor * conductivity.L, T: factor * conductivity.T };
  }
  return scaled;
}
