import { Random } from '#numerics/math/random';
import { formatPath } from '../document/tree.js';
import { checkPointCount, type Step } from './axis.js';
import type { Range } from './range.js';

/** `count` points, one in each of `count` equal parts of every range (McKay et al. 1979). */
export function latinHypercube(ranges: Range[], count: number, seed: number): Step[] {
  checkPointCount(count, ranges[0].origin);
  const columns = ranges.map((range) => drawColumn(range, count, seed));
  return Array.from({ length: count }, (_, row) =>
    ranges.map(({ path }, column) => ({ path, value: columns[column][row] })),
  );
}

/** Each field has its own stream, so adding or reordering ranges leaves the others' values alone. */
function drawColumn({ path, values, at }: Range, count: number, seed: number) {
  const random = new Random(seed, ...Buffer.from(formatPath(path)));
  const parts = random.shuffle(Array.from({ length: count }, (_, part) => part));
  return parts.map((part) => {
    const position = (part + random.uniform()) / count;
    return values ? values[Math.floor(position * values.length)] : at(position);
  });
}
