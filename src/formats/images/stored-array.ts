// An image's array as its file holds it, and how its numbers become labels.

import { InputError } from '#errors';
import type { Vec3 } from '#numerics/math/vectors';

export interface StoredArray {
  labels: Uint8Array;
  /** The array's lengths, as the user indexes it. */
  shape: number[];
  /** The first index varies fastest. Otherwise the last does, as in C. */
  isFortranOrder?: boolean;
  /** What the file itself says of its axes and of its voxels' edges along x, y and z. */
  axes?: string;
  spacing?: Vec3;
}

export interface ElementType {
  bytes: number;
  read(view: DataView, offset: number, isLittle: boolean): number;
}

const TYPES: Record<string, ElementType> = {
  uint8: { bytes: 1, read: (view, at) => view.getUint8(at) },
  int8: { bytes: 1, read: (view, at) => view.getInt8(at) },
  uint16: { bytes: 2, read: (view, at, little) => view.getUint16(at, little) },
  int16: { bytes: 2, read: (view, at, little) => view.getInt16(at, little) },
  uint32: { bytes: 4, read: (view, at, little) => view.getUint32(at, little) },
  int32: { bytes: 4, read: (view, at, little) => view.getInt32(at, little) },
  uint64: { bytes: 8, read: (view, at, little) => Number(view.getBigUint64(at, little)) },
  int64: { bytes: 8, read: (view, at, little) => Number(view.getBigInt64(at, little)) },
  float16: { bytes: 2, read: (view, at, little) => halfFloat(view.getUint16(at, little)) },
  float32: { bytes: 4, read: (view, at, little) => view.getFloat32(at, little) },
  float64: { bytes: 8, read: (view, at, little) => view.getFloat64(at, little) },
};

const MAX_LABEL = 255;

export function elementCount(shape: number[]): number {
  return shape.reduce((count, length) => count * length, 1);
}

/** The type for a name such as `uint16` or `UInt16`. */
export function elementType(name: string): ElementType {
  const key = name.toLowerCase().replace(/^bool$/, 'uint8');
  if (!Object.hasOwn(TYPES, key)) {
    const known = ['bool', ...Object.keys(TYPES)].join(', ');
    throw new InputError(`the element type "${name}" cannot hold labels; use one of ${known}`);
  }
  return TYPES[key];
}

export function binaryLabels(
  data: Buffer,
  count: number,
  type: ElementType,
  isLittle: boolean,
): Uint8Array {
  if (data.length < count * type.bytes) {
    throw new InputError(
      `the file is cut short: ${count} voxels take ${count * type.bytes} bytes, but it holds ${data.length}`,
    );
  }
  const view = new DataView(data.buffer, data.byteOffset, data.length);
  const labels = new Uint8Array(count);
  for (let index = 0; index < count; index++) {
    labels[index] = labelOf(type.read(view, index * type.bytes, isLittle));
  }
  return labels;
}

export function labelOf(value: number, spelling: string | number = value): number {
  if (Number.isInteger(value) && value >= 0 && value <= MAX_LABEL) {
    return value;
  }
  throw new InputError(
    `a voxel holds ${spelling}, which is no label; segment the image so that the matrix is 0 ` +
      `and the families of particles are 1, 2, … (${MAX_LABEL} at most)`,
  );
}

function halfFloat(bits: number): number {
  const exponent = (bits >> 10) & 31;
  const fraction = (bits & 1023) / 1024;
  const size = exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15);
  return exponent === 31 ? NaN : bits & 0x8000 ? -size : size;
}

/** Eight voxels to a byte, the first in the highest bit. */
export function bitLabels(data: Buffer, count: number): Uint8Array {
  const packed = binaryLabels(data, Math.ceil(count / 8), TYPES.uint8, true);
  return new Uint8Array(count).map((_, index) => (packed[index >> 3] >> (7 - (index & 7))) & 1);
}
