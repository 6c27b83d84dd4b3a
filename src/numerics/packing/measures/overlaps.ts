import type { Cell } from '#numerics/geometry/cell';
import { Contact } from '#numerics/geometry/distance/convex-body';
import { separation } from '#numerics/geometry/distance/separation';
import type { Hull } from '#numerics/geometry/hull';
import { placeHulls } from '#numerics/geometry/placed-hulls';
import { MutableVec3 } from '#numerics/math/mutable-vec3';

/** Touching particles whose numbers were rounded may overlap by this share of their inradius. */
const TOUCHING = 1e-6;
/** Centres nearer than this share of the inradius are one particle, listed twice. */
const COPY_DISTANCE = 1e-3;

export interface Overlap {
  /** Indices in the cell's list. They are equal if a particle overlaps its own image. */
  first: number;
  second: number;
  /** In the cell's unit of length. */
  depth: number;
  /** Both have the same centre, or centres that are images of each other. */
  isCopy: boolean;
}

/** Up to `most` pairs whose hulls overlap, across the box's faces too. */
export function findOverlaps(cell: Cell, most: number): Overlap[] {
  const placed = placeHulls(cell);
  const { hulls } = placed;
  const unit = Math.min(...cell.size);
  const overlaps = new Map<string, Overlap>();
  const offset = new MutableVec3();
  for (let first = 0; first < hulls.length && overlaps.size < most; first++) {
    const { count, indices, offsets } = placed.near(first, 0);
    for (let entry = 0; entry < count && overlaps.size < most; entry++) {
      const second = indices[entry];
      offset.fromArray(offsets, entry);
      const depth = second < first ? 0 : overlapDepth(hulls[first], hulls[second], offset);
      if (depth > TOUCHING * Math.min(hulls[first].inradius, hulls[second].inradius)) {
        const isCopy = offset.length() < COPY_DISTANCE * hulls[first].inradius;
        overlaps.set(`${first} ${second}`, { first, second, depth: depth * unit, isCopy });
      }
    }
  }
  return [...overlaps.values()].sort((a, b) => a.first - b.first || a.second - b.second);
}

function overlapDepth(first: Hull, second: Hull, offset: MutableVec3): number {
  const contact = new Contact();
  const depths = first
    .bodiesFacing(second)
    .flatMap((one) =>
      second.bodiesFacing(first).map((other) => -separation(one, other, offset, 0, contact)),
    );
  return Math.max(...depths);
}
