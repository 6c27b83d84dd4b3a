import type { ImageSource } from '../../campaign/campaign.js';
import { InputError } from '../../errors.js';
import type { LabelImage } from '../../geometry/image.js';
import type { Vec3 } from '../../math/vectors.js';
import { countOf, type StoredArray } from './stored-array.js';

const AXES = 'xyz';

/** Lays a stored array along the cell's axes. An axis that a flat array lacks has one voxel. */
export function arrange(stored: StoredArray, source: ImageSource): LabelImage {
  const axes = axesOf(stored, source);
  const lengths = stored.shape;
  const along = (value: (index: number) => number): Vec3 => {
    const [x, y, z] = [...AXES].map((axis) =>
      axes.includes(axis) ? value(axes.indexOf(axis)) : 1,
    );
    return [x, y, z];
  };
  const shape = along((index) => lengths[index]);
  const strides = along((index) =>
    countOf(stored.isFirstFastest ? lengths.slice(0, index) : lengths.slice(index + 1)),
  );
  const labels = new Uint8Array(stored.labels.length);
  let voxel = 0;
  for (let z = 0; z < shape[2]; z++) {
    for (let y = 0; y < shape[1]; y++) {
      for (let x = 0; x < shape[0]; x++) {
        labels[voxel++] = stored.labels[x * strides[0] + y * strides[1] + z * strides[2]];
      }
    }
  }
  const [dx, dy, dz] = stored.spacing ?? [1, 1, 1];
  return { size: source.size ?? [shape[0] * dx, shape[1] * dy, shape[2] * dz], shape, labels };
}

function axesOf({ shape, axes: own }: StoredArray, source: ImageSource): string {
  const described = `the array has the shape (${shape.join(', ')})`;
  if (shape.length < 2 || shape.length > 3 || countOf(shape) === 0) {
    throw new InputError(`${described}, but an image has voxels along two or three axes`);
  }
  if (source.shape !== undefined && source.shape.join() !== shape.join()) {
    throw new InputError(`${described}, not (${source.shape.join(', ')}); remove image.shape`);
  }
  const given = source.axes?.toLowerCase();
  if (own !== undefined && given !== undefined && given !== own) {
    throw new InputError('a VTK file states its own axes; remove image.axes');
  }
  const axes = own ?? given ?? AXES.slice(0, shape.length);
  if (new Set(axes.match(/[xyz]/g)).size !== shape.length || axes.length !== shape.length) {
    throw new InputError(
      `${described}, so image.axes must be ${shape.length} of the letters x, y and z, not "${axes}"`,
    );
  }
  return axes;
}
