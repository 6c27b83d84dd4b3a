import { minus, periodsIn } from './plane.js';
import { cornerOf, nodeAt, quadCount, type Section } from './section.js';

/** Sides are numbered 4·quad + side. Two that coincide, or lie whole periods apart, are a face. */
export interface Faces {
  count: number;
  /** The face of each side. */
  ofSide: Int32Array;
  /** The other side of the same face. */
  opposite: Int32Array;
}

export function facesOf(section: Section): Faces {
  const sideCount = 4 * quadCount(section);
  const ofSide = new Int32Array(sideCount);
  const opposite = new Int32Array(sideCount);
  const masterAt = (side: number, end: number) =>
    section.masters[nodeAt(section, side >> 2, (side & 3) + end)];
  const openFrom = Array.from({ length: section.masterCount }, (): number[] => []);
  let count = 0;
  for (let side = 0; side < sideCount; side++) {
    const open = openFrom[masterAt(side, 1)];
    const found = open.findIndex(
      (other) => masterAt(other, 1) === masterAt(side, 0) && spanAlike(section, side, other),
    );
    if (found < 0) {
      openFrom[masterAt(side, 0)].push(side);
      ofSide[side] = count++;
    } else {
      const [other] = open.splice(found, 1);
      ofSide[side] = ofSide[other];
      opposite[side] = other;
      opposite[other] = side;
    }
  }
  if (2 * count !== sideCount) {
    throw new Error(`${2 * count - sideCount} sides of the section have no periodic partner`);
  }
  return { count, ofSide, opposite };
}

/** In a coarse section, two nodes can be joined both ways round the period. */
function spanAlike(section: Section, side: number, other: number): boolean {
  const end = (of: number, which: number) => cornerOf(section, of >> 2, (of & 3) + which);
  const misfit = minus(minus(end(side, 1), end(side, 0)), minus(end(other, 0), end(other, 1)));
  return periodsIn(misfit, section.size).every((periods) => periods === 0);
}
