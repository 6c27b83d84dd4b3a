// Algebra at a flat interface of normal n. B is the 6×3 map from a jump a to the strain sym(a ⊗ n),
// so that Bᵀ maps a stress to its traction. Nothing here allocates.

import type { Matrix } from '../../math/matrices.js';

const ROOT_HALF = Math.SQRT1_2;

/** strain + factor · B jump */
export function addJump(
  target: Float64Array,
  strain: Float64Array,
  factor: number,
  jump: Float64Array,
  normal: Float64Array,
): void {
  const ax = factor * jump[0];
  const ay = factor * jump[1];
  const az = factor * jump[2];
  target[0] = strain[0] + ax * normal[0];
  target[1] = strain[1] + ay * normal[1];
  target[2] = strain[2] + az * normal[2];
  target[3] = strain[3] + ROOT_HALF * (ay * normal[2] + az * normal[1]);
  target[4] = strain[4] + ROOT_HALF * (ax * normal[2] + az * normal[0]);
  target[5] = strain[5] + ROOT_HALF * (ax * normal[1] + ay * normal[0]);
}

/** (a·first + b·second) B, for two tables of `rows` rows of six. The result is 3 × `rows`. */
export function tractionsOf(
  target: Float64Array,
  a: number,
  first: Float64Array,
  b: number,
  second: Float64Array,
  rows: number,
  normal: Float64Array,
): void {
  const nx = normal[0];
  const ny = normal[1];
  const nz = normal[2];
  for (let row = 0; row < rows; row++) {
    const at = 6 * row;
    const xx = a * first[at] + b * second[at];
    const yy = a * first[at + 1] + b * second[at + 1];
    const zz = a * first[at + 2] + b * second[at + 2];
    const yz = ROOT_HALF * (a * first[at + 3] + b * second[at + 3]);
    const xz = ROOT_HALF * (a * first[at + 4] + b * second[at + 4]);
    const xy = ROOT_HALF * (a * first[at + 5] + b * second[at + 5]);
    target[row] = xx * nx + xy * ny + xz * nz;
    target[rows + row] = xy * nx + yy * ny + yz * nz;
    target[2 * rows + row] = xz * nx + yz * ny + zz * nz;
  }
}

/** The share of a matrix's trace that is added to its diagonal. */
const SHIFT = 1e-9;

/** Inverts a symmetric 3×3 matrix that may have a zero eigenvalue, as where both layers flow. */
export function invertSemidefinite(target: Matrix, matrix: Matrix): void {
  const shift = SHIFT * (matrix[0] + matrix[4] + matrix[8]);
  const xx = matrix[0] + shift;
  const yy = matrix[4] + shift;
  const zz = matrix[8] + shift;
  const xy = matrix[1];
  const xz = matrix[2];
  const yz = matrix[5];
  target[0] = yy * zz - yz * yz;
  target[1] = xz * yz - xy * zz;
  target[2] = xy * yz - yy * xz;
  target[3] = target[1];
  target[4] = xx * zz - xz * xz;
  target[5] = xy * xz - xx * yz;
  target[6] = target[2];
  target[7] = target[5];
  target[8] = xx * yy - xy * xy;
  const determinant = xx * target[0] + xy * target[1] + xz * target[2];
  const scale = determinant > 0 ? 1 / determinant : 0;
  for (let entry = 0; entry < 9; entry++) {
    target[entry] *= scale;
  }
}
