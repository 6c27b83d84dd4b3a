import type { Vec3 } from '../math/vectors.js';

/** The bins of the particles of one size class. Each bin heads a linked list. */
export interface Bins {
  members: Int32Array;
  ofFibres: boolean;
  largestReach: number;
  counts: number[];
  perLength: number[];
  heads: Int32Array;
}

export const NONE = -1;
/** The ratio of the largest to the least reach in one size class. */
const CLASS_RATIO = 3;

/** Separate bins for each size keep small particles from searching as far as large ones. */
export function sizeClasses(reaches: Float64Array, isFibre: boolean[]): Iterable<number[]> {
  const largest = reaches.reduce((most, reach) => Math.max(most, reach), 0);
  const classes = new Map<number, number[]>();
  reaches.forEach((reach, index) => {
    const rank = Math.min(20, Math.floor(Math.log(largest / reach) / Math.log(CLASS_RATIO)));
    const key = 2 * rank + (isFibre[index] ? 1 : 0);
    const members = classes.get(key) ?? [];
    members.push(index);
    classes.set(key, members);
  });
  return classes.values();
}

export function emptyBins(
  size: Vec3,
  members: number[],
  largestReach: number,
  ofFibres: boolean,
): Bins {
  const areaEach = (size[1] * size[2]) / members.length;
  const spacing = ofFibres ? Math.sqrt(areaEach) : Math.cbrt(size[0] * areaEach);
  const width = Math.max(spacing, largestReach);
  const counts = size.map((edge, axis) =>
    ofFibres && axis === 0 ? 1 : Math.max(1, Math.min(members.length, Math.floor(edge / width))),
  );
  return {
    members: Int32Array.from(members),
    ofFibres,
    largestReach,
    counts,
    perLength: counts.map((count, axis) => count / size[axis]),
    heads: new Int32Array(counts[0] * counts[1] * counts[2]).fill(NONE),
  };
}
