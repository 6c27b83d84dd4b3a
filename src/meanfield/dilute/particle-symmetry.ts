import type { Form } from '../../geometry/cell.js';
import { proportionsOf } from '../../geometry/form.js';
import { type Matrix, matrixOf, orderOf } from '../../math/matrices.js';
import { averageTensor, UNIFORM_SPREAD } from '../orientation.js';

const ALONG_X = Float64Array.of(1, 0, 0, 0, 0, 0, 0, 0, 0);

/**
 * Gives a tensor of the particle the symmetry that the particle has and its grid lacks.
 * `isIsotropic` says whether both materials are; otherwise they are symmetric about x.
 */
export function withParticleSymmetry(tensor: Matrix, form: Form, isIsotropic: boolean): Matrix {
  if (form.shape === 'drilled-sphere' || form.shape === 'crossed-spheroids') {
    return isIsotropic ? cubicPart(tensor) : tensor;
  }
  const { boreAxis, aspectRatio } = proportionsOf(form);
  if (boreAxis === 'transverse') {
    return tensor;
  }
  const isBall = form.shape === 'sphere' || (form.shape === 'spheroid' && aspectRatio === 1);
  return averageTensor(tensor, isBall && isIsotropic ? UNIFORM_SPREAD : ALONG_X);
}

function cubicPart(tensor: Matrix): Matrix {
  if (orderOf(tensor) === 3) {
    return averageTensor(tensor, UNIFORM_SPREAD);
  }
  const mean = (...entries: number[]) =>
    entries.reduce((sum, entry) => sum + tensor[entry], 0) / entries.length;
  const [normal, coupling, shear] = [mean(0, 7, 14), mean(1, 2, 6, 8, 12, 13), mean(21, 28, 35)];
  return matrixOf(6, (row, column) => {
    if (row === column) {
      return row < 3 ? normal : shear;
    }
    return row < 3 && column < 3 ? coupling : 0;
  });
}
