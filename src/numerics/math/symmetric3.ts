// Symmetric 3×3 tensors as their six plain components, 11 22 33 23 13 12, for laws that are
// evaluated millions of times.

import type { Vec3 } from './vectors.js';

export type Symmetric3 = readonly [number, number, number, number, number, number];

/** The symmetric part of a ⊗ b. */
export function dyad(a: Vec3, b: Vec3): Symmetric3 {
  return [
    a[0] * b[0],
    a[1] * b[1],
    a[2] * b[2],
    (a[1] * b[2] + a[2] * b[1]) / 2,
    (a[0] * b[2] + a[2] * b[0]) / 2,
    (a[0] * b[1] + a[1] * b[0]) / 2,
  ];
}

/** a·A + b·B + c·I. */
export function blend(a: number, A: Symmetric3, b: number, B: Symmetric3, c = 0): Symmetric3 {
  return [
    a * A[0] + b * B[0] + c,
    a * A[1] + b * B[1] + c,
    a * A[2] + b * B[2] + c,
    a * A[3] + b * B[3],
    a * A[4] + b * B[4],
    a * A[5] + b * B[5],
  ];
}

/** a·A + c·I. */
export function affine(a: number, A: Symmetric3, c: number): Symmetric3 {
  return [a * A[0] + c, a * A[1] + c, a * A[2] + c, a * A[3], a * A[4], a * A[5]];
}

export function trace(A: Symmetric3): number {
  return A[0] + A[1] + A[2];
}

/** A : B. */
export function contract(A: Symmetric3, B: Symmetric3): number {
  return A[0] * B[0] + A[1] * B[1] + A[2] * B[2] + 2 * (A[3] * B[3] + A[4] * B[4] + A[5] * B[5]);
}

export function matVec(A: Symmetric3, v: Vec3): Vec3 {
  return [
    A[0] * v[0] + A[5] * v[1] + A[4] * v[2],
    A[5] * v[0] + A[1] * v[1] + A[3] * v[2],
    A[4] * v[0] + A[3] * v[1] + A[2] * v[2],
  ];
}

export function inverseOf(A: Symmetric3): Symmetric3 {
  return affine(1 / determinant(A), cofactorsOf(A), 0);
}

/** Whether all eigenvalues are positive, by Sylvester's criterion. */
export function isPositive(A: Symmetric3): boolean {
  return A[0] > 0 && A[0] * A[1] > A[5] * A[5] && determinant(A) > 0;
}

function determinant(A: Symmetric3): number {
  const minors = cofactorsOf(A);
  return A[0] * minors[0] + A[5] * minors[5] + A[4] * minors[4];
}

export function cofactorsOf(A: Symmetric3): Symmetric3 {
  return [
    A[1] * A[2] - A[3] * A[3],
    A[0] * A[2] - A[4] * A[4],
    A[0] * A[1] - A[5] * A[5],
    A[4] * A[5] - A[0] * A[3],
    A[3] * A[5] - A[1] * A[4],
    A[3] * A[4] - A[2] * A[5],
  ];
}
