// The bytes of one binary DataArray of a VTK XML file: a header of counts, then plain or zlib data.

import { inflateSync } from 'node:zlib';
import { InputError, messageOf } from '../../errors.js';
import { elementType } from './elements.js';

export interface Encoding {
  isLittle: boolean;
  headerType: string;
  compressor: string | undefined;
}

/** VTK may encode the header and the data apart, so padding can come in the middle. */
export function decodeBase64(text: Buffer): Buffer {
  const parts = text.toString('latin1').split(/=+/);
  return Buffer.concat(parts.map((part) => Buffer.from(part, 'base64')));
}

export function unpack(block: Buffer, { isLittle, headerType, compressor }: Encoding): Buffer {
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
