// Bare numbers with no header, which the campaign must describe.

import type { ImageSource } from '../../campaign/campaign.js';
import { InputError } from '../../errors.js';
import { binaryLabels, numpyType } from './elements.js';
import { countOf, type StoredArray } from './stored-array.js';

export function readRaw(bytes: Buffer, { shape, axes, dtype = 'uint8' }: ImageSource): StoredArray {
  if (shape === undefined) {
    throw new InputError(
      'this is no .npy, .vti or .vtk file; to read it as raw voxels, give image.shape, image.axes and image.dtype',
    );
  }
  if (axes === undefined) {
    throw new InputError(
      'a raw file does not say how its axes lie; give image.axes, slowest first like image.shape (zyx if x varies fastest)',
    );
  }
  const { type, isLittle } = numpyType(dtype);
  const expected = countOf(shape) * type.bytes;
  if (bytes.length !== expected) {
    throw new InputError(
      `${shape.join(' × ')} voxels of ${dtype} take ${expected} bytes, but the file has ${bytes.length}; check image.shape and image.dtype`,
    );
  }
  return { labels: binaryLabels(bytes, countOf(shape), type, isLittle), shape };
}
