import { Point } from '../../math/point.js';
import { findRoot } from '../../math/roots.js';
import type { Body } from './body.js';

const outwards = new Point();

/** In a plane through the axis: a signed distance, and the outward normal's two components. */
interface Section {
  distance: number;
  along: number;
  across: number;
}

/** The distance from a body's surface to a point, negative inside. Writes the outward `normal`. */
export function pointDistance(body: Body, point: Point, normal: Point): number {
  const along = body.axis.dot(point);
  outwards.setScaled(1, point).addScaled(-along, body.axis);
  const measure = body.isCylinder ? fromRectangle : fromEllipse;
  const section = measure(body, Math.abs(along), outwards.length());
  normal.setScaled(along < 0 ? -section.along : section.along, body.axis);
  normal.addScaled(section.across, outwards.normalize()).normalize();
  return section.distance;
}

function fromRectangle({ halfLength, radius }: Body, x: number, y: number): Section {
  const along = x - halfLength;
  const across = y - radius;
  if (along > 0 && across > 0) {
    return { distance: Math.hypot(along, across), along, across };
  }
  const isAtLid = along > across;
  return { distance: Math.max(along, across), along: isAtLid ? 1 : 0, across: isAtLid ? 0 : 1 };
}

function fromEllipse({ halfLength: c, radius: a }: Body, x: number, y: number): Section {
  // Just off the axes, the foot of the normal in this quadrant is the only root.
  const offX = Math.max(x, 1e-12 * c);
  const offY = Math.max(y, 1e-12 * a);
  const tangentPart = (angle: number) =>
    (c * Math.cos(angle) - offX) * c * Math.sin(angle) -
    (a * Math.sin(angle) - offY) * a * Math.cos(angle);
  const angle = findRoot(tangentPart, 0, Math.PI / 2);
  const distance = Math.hypot(x - c * Math.cos(angle), y - a * Math.sin(angle));
  const isInside = (x / c) ** 2 + (y / a) ** 2 < 1;
  return {
    distance: isInside ? -distance : distance,
    along: a * Math.cos(angle),
    across: c * Math.sin(angle),
  };
}
