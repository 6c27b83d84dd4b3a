// Schneider et al. (2016) keep surfaces from grazing the box: a particle may cross a face or hold
// a corner, but it must either do so or miss by a least distance.

import { type ConvexBody, pointDistance } from '#numerics/geometry/distance/convex-body';
import type { Hull } from '#numerics/geometry/hull';
import { MutableVec3 } from '#numerics/math/mutable-vec3';
import { minimumImage } from '#numerics/math/scalars';
import type { Vec3 } from '#numerics/math/vectors';

const DIRECTIONS = [
  new MutableVec3().set(1, 0, 0),
  new MutableVec3().set(0, 1, 0),
  new MutableVec3().set(0, 0, 1),
];

const corner = new MutableVec3();
const normal = new MutableVec3();
const unusedPush = new MutableVec3();

/** The hull's worst violation of `gap`. Writes the shift that would mend it to `push`. */
export function boundaryViolation(
  hull: Hull,
  center: Vec3,
  size: Vec3,
  gap: number,
  push = unusedPush,
): number {
  let worst = 0;
  push.set(0, 0, 0);
  const keepAway = (distance: number, direction: MutableVec3) => {
    const violation = gap - Math.abs(distance);
    if (violation > 0) {
      push.addScaled(distance < 0 ? -violation : violation, direction);
      worst = Math.max(worst, violation);
    }
  };
  for (const body of hull.bodiesFacing(hull)) {
    for (let axis = hull.isFibre ? 1 : 0; axis < 3; axis++) {
      const support = body.support(DIRECTIONS[axis]);
      for (const end of [center[axis] - support, center[axis] + support]) {
        keepAway(minimumImage(end, size[axis]), DIRECTIONS[axis]);
      }
    }
    const level: Vec3 = hull.isFibre ? [0, center[1], center[2]] : center;
    visitCorners(body, level, size, hull.circumradius + gap, (distance) =>
      keepAway(-distance, normal),
    );
  }
  return worst;
}

function visitCorners(
  body: ConvexBody,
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
