import { readFileSync } from 'node:fs';
import type { ImageSource } from '../../campaign/campaign.js';
import { InputError } from '../../errors.js';
import type { LabelImage } from '../../geometry/image.js';
import { unreadable } from '../text/read-text.js';
import { arrange } from './arrange.js';
import { readLegacyVtk } from './legacy-vtk.js';
import { NPY_SIGNATURE, readNpy } from './npy.js';
import { readRaw } from './raw.js';
import type { StoredArray } from './stored-array.js';
import { readVti } from './vti.js';

const OTHER_FORMATS: [string, string][] = [
  ['PK\x03\x04', 'a zip or .npz archive'],
  ['\x1f\x8b', 'a gzip archive'],
  ['II*\0', 'a TIFF image'],
  ['MM\0*', 'a TIFF image'],
  ['\x89PNG', 'a PNG image'],
  ['\x89HDF', 'an HDF5 file'],
];

/** Reads a .npy, .vti, legacy .vtk or raw file. Its content tells which, not its name. */
export function readImage(source: ImageSource): LabelImage {
  const bytes = readBytes(source.path);
  try {
    return arrange(readArray(bytes, source), source);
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
