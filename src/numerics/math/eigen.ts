import { identity, type Matrix, orderOf } from './matrices.js';

export interface Eigensystem {
  /** Ascending. */
  values: number[];
  /** The unit vector of each value. */
  vectors: Float64Array[];
}

const MAX_SWEEPS = 50;

/** Eigenvalues and eigenvectors of a small symmetric matrix, by cyclic Jacobi rotations. */
export function symmetricEigen(matrix: Matrix): Eigensystem {
  const order = orderOf(matrix);
  const work = matrix.slice();
  const basis = identity(order);
  for (let sweep = 0; sweep < MAX_SWEEPS; sweep++) {
    let rotated = false;
    for (let p = 0; p < order; p++) {
      for (let q = p + 1; q < order; q++) {
        rotated = annihilate(work, basis, order, p, q) || rotated;
      }
    }
    if (!rotated) {
      break;
    }
  }
  const diagonal = (index: number) => work[index * order + index];
  const indices = Array.from({ length: order }, (_, index) => index);
  indices.sort((a, b) => diagonal(a) - diagonal(b));
  return {
    values: indices.map(diagonal),
    vectors: indices.map((index) => basis.slice(index * order, (index + 1) * order)),
  };
}

export function isPositiveDefinite(matrix: Matrix): boolean {
  return symmetricEigen(matrix).values[0] > 0;
}

/** The Jacobi rotation that zeroes entry (p, q). Returns false if that is negligible already. */
function annihilate(work: Matrix, basis: Matrix, order: number, p: number, q: number): boolean {
  const coupling = work[p * order + q];
  const first = work[p * order + p];
  const second = work[q * order + q];
  if (Math.abs(coupling) <= Number.EPSILON * (Math.abs(first) + Math.abs(second))) {
    return false;
  }
  const angle = 0.5 * Math.atan((2 * coupling) / (second - first));
  const cosine = Math.cos(angle);
  const sine = Math.sin(angle);
  const rotate = (target: Matrix, i: number, j: number) => {
    const before = target[i];
    target[i] = cosine * before - sine * target[j];
    target[j] = sine * before + cosine * target[j];
  };
  for (let k = 0; k < order; k++) {
    rotate(work, p * order + k, q * order + k);
    rotate(basis, p * order + k, q * order + k);
  }
  for (let k = 0; k < order; k++) {
    rotate(work, k * order + p, k * order + q);
  }
  return true;
}
