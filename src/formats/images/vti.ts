// VTK's XML ImageData: text, base64 or appended data, plain or zlib, in one piece or several.

import { InputError } from '../../errors.js';
import { binaryLabels, bitLabels, elementType } from './elements.js';
import { countOf, headerNumbers, type StoredArray } from './stored-array.js';
import { decodeBase64, type Encoding, unpack } from './vti-data.js';
import {
  checkedSpacing,
  labelArray,
  requireUnturned,
  type VtkArray,
  voxelCounts,
} from './vtk-arrays.js';
import { Words } from './words.js';
import { type Tag, tagsOf } from './xml-tags.js';

interface XmlArray extends VtkArray {
  tag: Tag;
  piece: Tag;
}

export function readVti(bytes: Buffer): StoredArray {
  const tags = tagsOf(bytes);
  const find = (name: string) => tags.find((tag) => tag.name === name);
  const image = find('ImageData');
  if (image === undefined) {
    const kind = find('VTKFile')?.attributes.type ?? 'another kind of XML';
    throw new InputError(
      `this file holds ${kind}, not VTK ImageData; resample it to an image and save it as .vti`,
    );
  }
  requireUnturned(numbersIn(image, 'Direction', 9, '1 0 0 0 1 0 0 0 1'));
  const spacing = checkedSpacing(numbersIn(image, 'Spacing', 3, '1 1 1'));
  const arrays = arraysOf(tags);
  const { name, isOnCells } = labelArray(arrays.filter(({ piece }) => piece === arrays[0].piece));
  const { byte_order, header_type = 'UInt32', compressor } = find('VTKFile')?.attributes ?? {};
  const encoding = { isLittle: byte_order !== 'BigEndian', headerType: header_type, compressor };
  const whole = numbersIn(image, 'WholeExtent', 6);
  const pieces = arrays
    .filter((array) => array.name === name && array.isOnCells === isOnCells)
    .map(({ tag, piece }) => {
      const extent = numbersIn(piece, 'Extent', 6);
      const counts = countsOf(extent, isOnCells);
      const origin = [0, 2, 4].map((at) => extent[at] - whole[at]);
      return {
        origin,
        counts,
        labels: labelsOf(tag, countOf(counts), encoding, find('AppendedData')),
      };
    });
  const counts = countsOf(whole, isOnCells);
  return { labels: assemble(pieces, counts), shape: counts.toReversed(), axes: 'zyx', spacing };
}

function numbersIn({ attributes }: Tag, name: string, count: number, otherwise = ''): number[] {
  return headerNumbers(name, (attributes[name] ?? otherwise).match(/\S+/g) ?? [], count);
}

function countsOf(extent: number[], isOnCells: boolean): number[] {
  return voxelCounts(
    [0, 2, 4].map((at) => extent[at + 1] - extent[at] + 1),
    isOnCells,
  );
}

function arraysOf(tags: Tag[]): XmlArray[] {
  const arrays: XmlArray[] = [];
  let piece: Tag | undefined;
  let section = '';
  for (const tag of tags) {
    if (tag.name === 'Piece') {
      piece = tag;
    } else if (/^(Cell|Point|Field)Data$/.test(tag.name)) {
      section = tag.name;
    } else if (tag.name === 'DataArray' && piece !== undefined && section !== 'FieldData') {
      const { Name = '', NumberOfComponents = 1 } = tag.attributes;
      arrays.push({
        name: Name,
        isOnCells: section === 'CellData',
        components: Number(NumberOfComponents),
        tag,
        piece,
      });
    }
  }
  return arrays;
}

function labelsOf(
  { attributes, text }: Tag,
  count: number,
  encoding: Encoding,
  appended?: Tag,
): Uint8Array {
  const { format = 'ascii', type = '', offset } = attributes;
  if (format === 'ascii') {
    const words = new Words(text);
    const labels = words.labels(count);
    if (words.next() !== '') {
      throw new InputError(`the grid has ${count} voxels, but the file has more values`);
    }
    return labels;
  }
  const block =
    format === 'appended' ? appendedBlock(appended, Number(offset)) : decodeBase64(text);
  const data = unpack(block, encoding);
  if (type === 'Bit') {
    return bitLabels(data, count);
  }
  if (data.length > count * elementType(type).bytes) {
    throw new InputError(`the grid has ${count} voxels, but the file has more values`);
  }
  return binaryLabels(data, count, elementType(type), encoding.isLittle);
}

function appendedBlock(appended: Tag | undefined, offset: number): Buffer {
  const marker = appended?.text.indexOf('_') ?? -1;
  if (appended === undefined || marker < 0 || !(offset >= 0)) {
    throw new InputError('the appended data are missing; is the file cut short?');
  }
  const block = appended.text.subarray(marker + 1 + offset);
  return appended.attributes.encoding === 'raw' ? block : decodeBase64(block);
}

function assemble(
  pieces: { origin: number[]; counts: number[]; labels: Uint8Array }[],
  whole: number[],
): Uint8Array {
  const fits = pieces.every(({ origin, counts }) =>
    origin.every((start, axis) => start >= 0 && start + counts[axis] <= whole[axis]),
  );
  const covered = pieces.reduce((sum, { labels }) => sum + labels.length, 0);
  if (!fits || covered < countOf(whole)) {
    throw new InputError('the pieces of the image do not make up its WholeExtent');
  }
  const image = new Uint8Array(countOf(whole));
  for (const { origin, counts, labels } of pieces) {
    for (let row = 0; row < counts[1] * counts[2]; row++) {
      const y = origin[1] + (row % counts[1]);
      const z = origin[2] + Math.floor(row / counts[1]);
      image.set(
        labels.subarray(row * counts[0], (row + 1) * counts[0]),
        origin[0] + whole[0] * (y + whole[1] * z),
      );
    }
  }
  return image;
}
