// Arrays as NumPy writes them: .npy files of versions 1 to 3, and raw numbers with no header.

import { InputError } from '#errors';
import type { ImageSource } from '#numerics/geometry/image';
import {
  binaryLabels,
  type ElementType,
  elementCount,
  elementType,
  type StoredArray,
} from './stored-array.js';

export const NPY_SIGNATURE = '\x93NUMPY';

const NUMPY_KINDS: Record<string, string> = { b: 'uint', u: 'uint', i: 'int', f: 'float' };

export function readNpy(bytes: Buffer): StoredArray {
  const lengthBytes = bytes[6] === 1 ? 2 : 4;
  const headerStart = 8 + lengthBytes;
  const headerLength = bytes.length < headerStart ? 0 : bytes.readUIntLE(8, lengthBytes);
  const header = bytes.toString('latin1', headerStart, headerStart + headerLength);
  const dtype = /['"]descr['"]\s*:\s*['"]([^'"]*)['"]/.exec(header)?.[1];
  const order = /['"]fortran_order['"]\s*:\s*(True|False)/.exec(header)?.[1];
  const lengths = /['"]shape['"]\s*:\s*\(([\d\s,L]*)\)/.exec(header)?.[1];
  if (order === undefined || lengths === undefined) {
    throw new InputError('the header of this .npy file is damaged');
  }
  if (dtype === undefined) {
    throw new InputError('this is an array of records; save the field of labels alone');
  }
  const shape = (lengths.match(/\d+/g) ?? []).map(Number);
  const { type, isLittle } = numpyType(dtype);
  const data = bytes.subarray(headerStart + headerLength);
  const labels = binaryLabels(data, elementCount(shape), type, isLittle);
  return { labels, shape, isFortranOrder: order === 'True' };
}

/** The campaign gives what a header would. */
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
  const expected = elementCount(shape) * type.bytes;
  if (bytes.length !== expected) {
    throw new InputError(
      `${shape.join(' × ')} voxels of ${dtype} take ${expected} bytes, but the file has ${bytes.length}; check image.shape and image.dtype`,
    );
  }
  return { labels: binaryLabels(bytes, elementCount(shape), type, isLittle), shape };
}

/** Takes a name, which is little-endian, or NumPy's code with its byte order, such as `>u2`. */
function numpyType(dtype: string): { type: ElementType; isLittle: boolean } {
  const [, order, kind, bytes] = /^([<>|=]?)([buif])([1248])$/.exec(dtype) ?? [];
  const name = kind === undefined ? dtype : `${NUMPY_KINDS[kind]}${8 * Number(bytes)}`;
  return { type: elementType(name), isLittle: order !== '>' };
}
