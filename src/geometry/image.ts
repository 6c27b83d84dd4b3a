import type { Vec3 } from '../math/vectors.js';

/** A segmented scan, taken as periodic. Label 0 is the matrix and label k is family k − 1. */
export interface LabelImage {
  size: Vec3;
  /** Voxels along x, y and z. */
  shape: Vec3;
  /** x varies fastest: voxel (i, j, k) is at `i + shape[0] * (j + shape[1] * k)`. */
  labels: Uint8Array;
}
