// What the voxel solver needs to know of a label image before it solves it.

import { InputError } from '#errors';
import type { LabelImage } from '#numerics/geometry/image';
import type { Phases } from '#numerics/materials/material';

/** Refuses an image with a label that has no material. */
export function requireMaterials({ labels }: LabelImage, { families }: Phases): void {
  const isPresent = new Uint8Array(256);
  for (let voxel = 0; voxel < labels.length; voxel++) {
    isPresent[labels[voxel]] = 1;
  }
  const present = [...isPresent.keys()].filter((label) => isPresent[label]);
  const missing = present.find((label) => label > families.length);
  if (missing === undefined) {
    return;
  }
  const listed = present.length > 8 ? `${present.slice(0, 8).join(', ')}, …` : present.join(', ');
  const given = families.length === 1 ? 'one family' : `${families.length} families`;
  throw new InputError(
    `label ${missing} of the image has no material. Its labels are ${listed}, and \`particles\` has ${given}. ` +
      'Label 0 is the matrix, label 1 the first family, and so on: add families, or renumber the labels',
  );
}

/** By axis: whether any label differs from its neighbour along it. */
export function varyingAxes(image: LabelImage): boolean[] {
  const { labels } = image;
  return [0, 1, 2].map((axis) => {
    const next = neighbourAlong(image, axis);
    return labels.some((label, voxel) => label !== labels[next(voxel)]);
  });
}

/**
 * The staircase steps per voxel: the voxel edges at which an interface turns or branches. The error
 * comes from these, since a flat interface along the voxels' faces is solved exactly.
 */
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
