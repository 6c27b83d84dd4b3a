import { readFileSync } from 'node:fs';
import { InputError } from '#errors';
import type { ImageSource, LabelImage } from '#numerics/geometry/image';
import type { Vec3 } from '#numerics/math/vectors';
import { unreadable } from '../text/read-text.js';
import { readLegacyVtk } from './legacy-vtk.js';
import { NPY_SIGNATURE, readNpy, readRaw } from './numpy.js';
import { elementCount, type StoredArray } from './stored-array.js';
import { readVti } from './vti.js';

const OTHER_FORMATS: [string, string][] = [
  ['PK\x03\x04', 'a zip or .npz archive'],
  ['\x1f\x8b', 'a gzip archive'],
  ['II*\0', 'a TIFF image'],
  ['MM\0*', 'a TIFF image'],
  ['\x89PNG', 'a PNG image'],
  ['\x89HDF', 'an HDF5 file'],
];

const AXES = 'xyz';

/** Reads a .npy, .vti, legacy .vtk or raw file. Its content tells which, not its name. */
export function readImage(source: ImageSource): LabelImage {
  const bytes = readBytes(source.path);
  try {
    return toLabelImage(readArray(bytes, source), source);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${source.path}: ${error.message}`) : error;
  }
}

function readBytes(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw unreadable(path, error);
  }
}

function readArray(bytes: Buffer, source: ImageSource): StoredArray {
  if (bytes.length === 0) {
    throw new InputError('the file is empty');
  }
  const start = bytes.toString('latin1', 0, 16);
  if (start.startsWith(NPY_SIGNATURE)) {
    return readNpy(bytes);
  }
  const text = withoutByteOrderMark(bytes);
  const opening = text.toString('latin1', 0, 256).trimStart();
  if (/^#\s*vtk DataFile/i.test(opening)) {
    return readLegacyVtk(text);
  }
  if (/^<(\?xml|VTKFile|!--)/.test(opening)) {
    return readVti(text);
  }
  const other = OTHER_FORMATS.find(([signature]) => start.startsWith(signature))?.[1];
  if (other !== undefined && source.shape === undefined) {
    throw new InputError(`this is ${other}; save its labels with numpy.save, or as .vti`);
  }
  return readRaw(bytes, source);
}

/** Text that an editor saved as UTF-16 comes back as UTF-8. */
function withoutByteOrderMark(bytes: Buffer): Buffer {
  const mark = bytes.toString('hex', 0, 3);
  if (mark.startsWith('fffe') || mark.startsWith('feff')) {
    const encoding = mark.startsWith('fffe') ? 'utf-16le' : 'utf-16be';
    return Buffer.from(new TextDecoder(encoding).decode(bytes));
  }
  return mark === 'efbbbf' ? bytes.subarray(3) : bytes;
}

/** Transposes a stored array to the cell's axes. The axis that a 2D array lacks has one voxel. */
function toLabelImage(stored: StoredArray, source: ImageSource): LabelImage {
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
    elementCount(stored.isFortranOrder ? lengths.slice(0, index) : lengths.slice(index + 1)),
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
  if (shape.length < 2 || shape.length > 3 || elementCount(shape) === 0) {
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
