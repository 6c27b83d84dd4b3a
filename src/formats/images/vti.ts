// VTK's XML ImageData: text, base64 or appended data, plain or zlib, in one piece or several.

import { inflateSync } from 'node:zlib';
import { InputError, messageOf } from '#errors';
import { sumOf } from '#numerics/math/scalars';
import {
  binaryLabels,
  bitLabels,
  elementCount,
  elementType,
  type StoredArray,
} from './stored-array.js';
import {
  checkedSpacing,
  headerNumbers,
  labelArray,
  requireAxisAligned,
  Tokenizer,
  type VtkArray,
  voxelCounts,
} from './vtk-common.js';

interface Tag {
  name: string;
  attributes: Record<string, string | undefined>;
  /** The bytes up to the next tag. For `AppendedData`, all up to its end tag. */
  text: Buffer;
}

interface XmlArray extends VtkArray {
  tag: Tag;
  piece: Tag;
}

interface Encoding {
  isLittle: boolean;
  headerType: string;
  compressor: string | undefined;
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
  requireAxisAligned(numbersIn(image, 'Direction', 9, '1 0 0 0 1 0 0 0 1'));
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
      const labels = labelsOf(tag, elementCount(counts), encoding, find('AppendedData'));
      return { origin, counts, labels };
    });
  const counts = countsOf(whole, isOnCells);
  return { labels: assemble(pieces, counts), shape: counts.toReversed(), axes: 'zyx', spacing };
}

function numbersIn({ attributes }: Tag, name: string, count: number, otherwise = ''): number[] {
  return headerNumbers(name, (attributes[name] ?? otherwise).match(/\S+/g) ?? [], count);
}

function countsOf(extent: number[], isOnCells: boolean): number[] {
  const points = [0, 2, 4].map((at) => extent[at + 1] - extent[at] + 1);
  return voxelCounts(points, isOnCells);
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
      const isOnCells = section === 'CellData';
      arrays.push({ name: Name, isOnCells, components: Number(NumberOfComponents), tag, piece });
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
    const words = new Tokenizer(text);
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
  const covered = sumOf(pieces, ({ labels }) => labels.length);
  if (!fits || covered < elementCount(whole)) {
    throw new InputError('the pieces of the image do not make up its WholeExtent');
  }
  const image = new Uint8Array(elementCount(whole));
  for (const { origin, counts, labels } of pieces) {
    for (let row = 0; row < counts[1] * counts[2]; row++) {
      const y = origin[1] + (row % counts[1]);
      const z = origin[2] + Math.floor(row / counts[1]);
      const start = origin[0] + whole[0] * (y + whole[1] * z);
      image.set(labels.subarray(row * counts[0], (row + 1) * counts[0]), start);
    }
  }
  return image;
}

/** VTK may encode the header and the data apart, so padding can come in the middle. */
function decodeBase64(text: Buffer): Buffer {
  const parts = text.toString('latin1').split(/=+/);
  return Buffer.concat(parts.map((part) => Buffer.from(part, 'base64')));
}

/**
 * The bytes of a binary DataArray. Plain data follow their length. Compressed blocks follow their
 * number, the size of a block, that of the last, and each one's compressed size.
 */
function unpack(block: Buffer, { isLittle, headerType, compressor }: Encoding): Buffer {
  const { bytes, read } = elementType(headerType);
  const view = new DataView(block.buffer, block.byteOffset, block.length);
  const header = (index: number) => {
    if ((index + 1) * bytes > block.length) {
      throw new InputError('the file is cut short');
    }
    return read(view, index * bytes, isLittle);
  };
  if (!compressor) {
    return block.subarray(bytes, bytes + header(0));
  }
  if (compressor !== 'vtkZLibDataCompressor') {
    throw new InputError(
      `the data are packed by ${compressor}; save them with ZLib or no compression`,
    );
  }
  const blockCount = header(0);
  const parts: Buffer[] = [];
  let start = (3 + blockCount) * bytes;
  for (let index = 0; index < blockCount; index++) {
    const end = start + header(3 + index);
    parts.push(inflate(block.subarray(start, end), header(1)));
    start = end;
  }
  return Buffer.concat(parts);
}

function inflate(packed: Buffer, maxOutputLength: number): Buffer {
  try {
    return inflateSync(packed, { maxOutputLength });
  } catch (error) {
    throw new InputError(`the compressed data are damaged (${messageOf(error)})`);
  }
}

/** The opening tags in order. Raw appended data are not well-formed XML, so no library would do. */
function tagsOf(bytes: Buffer): Tag[] {
  const tags: Tag[] = [];
  let start = bytes.indexOf('<');
  while (start >= 0) {
    const isComment = bytes.toString('latin1', start, start + 4) === '<!--';
    const end = bytes.indexOf(isComment ? '-->' : '>', start);
    if (end < 0) {
      break;
    }
    const source = bytes.toString('utf8', start + 1, end);
    const name = /^\w*/.exec(source)?.[0] ?? '';
    const isLast = name === 'AppendedData';
    const next = isLast ? bytes.lastIndexOf('</AppendedData') : bytes.indexOf('<', end);
    if (name !== '') {
      const text = bytes.subarray(end + 1, next < 0 ? bytes.length : next);
      tags.push({ name, attributes: attributesOf(source), text });
    }
    start = isLast ? -1 : next;
  }
  return tags;
}

function attributesOf(source: string): Tag['attributes'] {
  const pairs = [...source.matchAll(/(\w+)\s*=\s*(["'])(.*?)\2/gs)];
  return Object.fromEntries(pairs.map(([, name, , value]) => [name, value]));
}
