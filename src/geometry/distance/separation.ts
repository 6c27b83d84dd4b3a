import { Point } from '../../math/point.js';
import type { Body, Contact } from './body.js';
import { convexSeparation } from './convex.js';
import { spheroidSeparation } from './spheroids.js';

/** The shortest link between two spines, and how far along each it starts. */
const link = new Point();
const along = new Float64Array(2);

/**
 * The surface distance of two bodies, the second at `offset` from the first. Any result from
 * `cutoff` up means only that they are at least that far apart. Overlap gives 0 or less; if
 * `contact` is given it gives minus the depth, and `contact` is filled in for results below `cutoff`.
 */
export function separation(
  first: Body,
  second: Body,
  offset: Point,
  cutoff: number,
  contact?: Contact,
): number {
  linkSpines(first, second, offset);
  const linkLength = link.length();
  const capsuleGap = linkLength - first.radius - second.radius;
  if (capsuleGap >= cutoff) {
    return capsuleGap;
  }
  if (!first.isCylinder && !second.isCylinder) {
    return spheroidSeparation(first, second, offset, cutoff, contact);
  }
  if (linkLength === 0 || !fillsCapsule(first, along[0]) || !fillsCapsule(second, along[1])) {
    return convexSeparation(first, second, offset, cutoff, contact);
  }
  if (contact !== undefined) {
    contact.normal.setScaled(1 / linkLength, link);
    contact.point.setScaled(along[0], first.axis);
  }
  return capsuleGap;
}

/** Whether the body touches the capsule around it, at this place along its spine. */
function fillsCapsule(body: Body, place: number): boolean {
  return body.isCylinder ? Math.abs(place) < body.halfLength : body.radius === body.halfLength;
}

function linkSpines(first: Body, second: Body, offset: Point): void {
  const cosine = first.axis.dot(second.axis);
  const firstOffset = first.axis.dot(offset);
  const secondOffset = second.axis.dot(offset);
  const sineSquared = 1 - cosine * cosine;
  const onLines =
    sineSquared > 1e-14 ? (firstOffset - cosine * secondOffset) / sineSquared : firstOffset / 2;
  const firstGuess = clamp(onLines, first.spine);
  along[1] = clamp(cosine * firstGuess - secondOffset, second.spine);
  along[0] = clamp(cosine * along[1] + firstOffset, first.spine);
  link.setScaled(1, offset).addScaled(along[1], second.axis).addScaled(-along[0], first.axis);
}

function clamp(value: number, limit: number): number {
  return Math.max(-limit, Math.min(value, limit));
}
