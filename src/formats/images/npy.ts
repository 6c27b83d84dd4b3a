// NumPy's .npy files, versions 1 to 3.

import { InputError } from '../../errors.js';
import { binaryLabels, numpyType } from './elements.js';
import { countOf, type StoredArray } from './stored-array.js';

export const NPY_SIGNATURE = '\x93NUMPY';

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
  const labels = binaryLabels(data, countOf(shape), type, isLittle);
  return { labels, shape, isFirstFastest: order === 'True' };
}
