export type Vec3 = readonly [number, number, number];

/** A unit quaternion (w, x, y, z). */
export type Quaternion = readonly [number, number, number, number];

export const NO_ROTATION: Quaternion = [1, 0, 0, 0];

/** The 3×3 matrix, row by row, whose columns are the rotated x, y and z axes. */
export function rotationMatrix([w, x, y, z]: Quaternion = NO_ROTATION): Float64Array {
  const matrix = new Float64Array(9);
  matrix.set([1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)], 0);
  matrix.set([2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)], 3);
  matrix.set([2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)], 6);
  return matrix;
}

export function product([x, y, z]: Vec3): number {
  return x * y * z;
}
