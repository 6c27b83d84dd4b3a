import { MutableVec3 } from '#numerics/math/mutable-vec3';
import { clamp } from '#numerics/math/scalars';
import type { Contact, ConvexBody } from './convex-body.js';
import { gjkSeparation } from './gjk.js';
import { spheroidSeparation } from './spheroids.js';

/** The shortest vector between two capsules' segments, and where along each it ends. */
const link = new MutableVec3();
const along = new Float64Array(2);

/**
 * The surface distance of two bodies, the second at `offset` from the first. Any result from
 * `cutoff` up means only that they are at least that far apart. Overlap gives 0 or less; if
 * `contact` is given it gives minus the depth. `contact` is filled in for results below `cutoff`.
 */
export function separation(
  first: ConvexBody,
  second: ConvexBody,
  offset: MutableVec3,
  cutoff: number,
  contact?: Contact,
): number {
  linkSegments(first, second, offset);
  const linkLength = link.length();
  const capsuleGap = linkLength - first.radius - second.radius;
  if (capsuleGap >= cutoff) {
    return capsuleGap;
  }
  if (!first.isCylinder && !second.isCylinder) {
    return spheroidSeparation(first, second, offset, cutoff, contact);
  }
  if (linkLength === 0 || !fillsCapsule(first, along[0]) || !fillsCapsule(second, along[1])) {
    return gjkSeparation(first, second, offset, cutoff, contact);
  }
  if (contact !== undefined) {
    contact.normal.setScaled(1 / linkLength, link);
    contact.point.setScaled(along[0], first.axis);
  }
  return capsuleGap;
}

/** Whether the body touches its bounding capsule, at this position along the segment. */
function fillsCapsule(body: ConvexBody, position: number): boolean {
  return body.isCylinder ? Math.abs(position) < body.halfLength : body.radius === body.halfLength;
}

function linkSegments(first: ConvexBody, second: ConvexBody, offset: MutableVec3): void {
  const cosine = first.axis.dot(second.axis);
  const firstOffset = first.axis.dot(offset);
  const secondOffset = second.axis.dot(offset);
  const sineSquared = 1 - cosine * cosine;
  const onLines =
    sineSquared > 1e-14 ? (firstOffset - cosine * secondOffset) / sineSquared : firstOffset / 2;
  const firstGuess = clamp(onLines, -first.halfSegment, first.halfSegment);
  along[1] = clamp(cosine * firstGuess - secondOffset, -second.halfSegment, second.halfSegment);
  along[0] = clamp(cosine * along[1] + firstOffset, -first.halfSegment, first.halfSegment);
  link.copy(offset).addScaled(along[1], second.axis).addScaled(-along[0], first.axis);
}
