import { InputError } from '../../errors.js';
import type { LabelImage } from '../../geometry/image.js';
import type { Phases } from '../../materials/material.js';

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
