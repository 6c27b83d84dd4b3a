import { InputError } from '../../errors.js';
import type { Vec3 } from '../../math/vectors.js';

/** An image as its file holds it. */
export interface StoredArray {
  labels: Uint8Array;
  /** The array's lengths, as the user indexes it. */
  shape: number[];
  /** The first index varies fastest, as in Fortran. Otherwise the last does. */
  isFirstFastest?: boolean;
  /** What the file itself says of its axes and of its voxels' edges along x, y and z. */
  axes?: string;
  spacing?: Vec3;
}

export function countOf(shape: number[]): number {
  return shape.reduce((count, length) => count * length, 1);
}

/** The numbers of a header field, which must be `count` finite ones. */
export function headerNumbers(field: string, words: string[], count: number): number[] {
  const numbers = words.map(Number);
  if (numbers.length !== count || !numbers.every(Number.isFinite)) {
    throw new InputError(`${field} must be ${count} numbers, but is "${words.join(' ')}"`);
  }
  return numbers;
}
