// Schneider et al. (2016) keep surfaces from grazing the box: a particle may cross a face or hold
// a corner, but it must either do so or miss by a least distance.

import type { Body } from '../geometry/distance/body.js';
import { pointDistance } from '../geometry/distance/point.js';
import type { Hull } from '../geometry/hull.js';
import { Point } from '../math/point.js';
import type { Vec3 } from '../math/vectors.js';

const DIRECTIONS = [new Point().set(1, 0, 0), new Point().set(0, 1, 0), new Point().set(0, 0, 1)];

const corner = new Point();
const normal = new Point();
const unusedPush = new Point();

export function isClearOfBoundary(hull: Hull, center: Vec3, size: Vec3, gap: number): boolean {
  return boundaryShortfall(hull, center, size, gap, unusedPush) === 0;
}

/** The most by which the hull misses `gap`. Writes the shift that would mend it to `push`. */
export function boundaryShortfall(
  hull: Hull,
  center: Vec3,
  size: Vec3,
  gap: number,
  push: Point,
): number {
  let worst = 0;
  push.set(0, 0, 0);
  const keepAway = (distance: number, direction: Point) => {
    const shortfall = gap - Math.abs(distance);
    if (shortfall > 0) {
      push.addScaled(distance < 0 ? -shortfall : shortfall, direction);
      worst = Math.max(worst, shortfall);
    }
  };
  for (const body of hull.bodiesFacing(hull)) {
    for (let axis = hull.isFibre ? 1 : 0; axis < 3; axis++) {
      const extent = body.extent(DIRECTIONS[axis]);
      for (const end of [center[axis] - extent, center[axis] + extent]) {
        keepAway(end - size[axis] * Math.round(end / size[axis]), DIRECTIONS[axis]);
      }
    }
    const level: Vec3 = hull.isFibre ? [0, center[1], center[2]] : center;
    visitCorners(body, level, size, hull.reach + gap, (distance) => keepAway(-distance, normal));
  }
  return worst;
}

function visitCorners(
  body: Body,
  [x, y, z]: Vec3,
  [width, height, depth]: Vec3,
  range: number,
  visit: (distance: number) => void,
): void {
  for (let i = Math.ceil((x - range) / width); i * width < x + range; i++) {
    for (let j = Math.ceil((y - range) / height); j * height < y + range; j++) {
      for (let k = Math.ceil((z - range) / depth); k * depth < z + range; k++) {
        if (corner.set(i * width - x, j * height - y, k * depth - z).length() < range) {
          visit(pointDistance(body, corner, normal));
        }
      }
    }
  }
}
