// Where an image's interfaces turn. A flat interface along the voxels' faces is solved exactly.

import type { LabelImage } from '../../geometry/image.js';

/** By axis: whether any label differs from its neighbour along it. */
export function varyingAxes(image: LabelImage): boolean[] {
  const { labels } = image;
  return [0, 1, 2].map((axis) => {
    const next = neighbourAlong(image, axis);
    return labels.some((label, voxel) => label !== labels[next(voxel)]);
  });
}

/** The voxel edges at which an interface turns or branches, for each voxel. */
export function stepShare(image: LabelImage): number {
  const { labels } = image;
  let steps = 0;
  for (let axis = 0; axis < 3; axis++) {
    const right = neighbourAlong(image, (axis + 1) % 3);
    const above = neighbourAlong(image, (axis + 2) % 3);
    for (let voxel = 0; voxel < labels.length; voxel++) {
      const lowerLeft = labels[voxel];
      const lowerRight = labels[right(voxel)];
      const upperLeft = labels[above(voxel)];
      const upperRight = labels[above(right(voxel))];
      const isLevel = lowerLeft === lowerRight && upperLeft === upperRight;
      const isUpright = lowerLeft === upperLeft && lowerRight === upperRight;
      steps += isLevel || isUpright ? 0 : 1;
    }
  }
  return steps / labels.length;
}

function neighbourAlong({ shape }: LabelImage, axis: number): (voxel: number) => number {
  const stride = [1, shape[0], shape[0] * shape[1]][axis];
  const period = stride * shape[axis];
  return (voxel) => ((voxel % period) + stride < period ? voxel + stride : voxel + stride - period);
}
