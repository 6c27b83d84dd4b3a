import type { Vec3 } from '#numerics/math/vectors';

/** A segmented scan, taken as periodic. Label 0 is the matrix and label k is family k − 1. */
export interface LabelImage {
  size: Vec3;
  /** Voxels along x, y and z. */
  shape: Vec3;
  /** x varies fastest: voxel (i, j, k) is at `i + shape[0] * (j + shape[1] * k)`. */
  labels: Uint8Array;
}

/** Where a scan is stored, and how its file is read. */
export interface ImageSource {
  /** Absolute. Results are keyed by `digest`, never by the path. */
  path: string;
  /** SHA-256 of the file. */
  digest: string;
  /** The box, if `cell.size` gives one. */
  size?: Vec3;
  /** The axes of the stored array, slowest first, such as `zyx`. */
  axes?: string;
  /** For raw files: the stored array's lengths, slowest first, and its element type. */
  shape?: number[];
  dtype?: string;
}
