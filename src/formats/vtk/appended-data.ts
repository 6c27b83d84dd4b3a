import { deflateSync } from 'node:zlib';
import type { FieldArray } from '../../solvers/fields.js';

const BLOCK_BYTES = 1 << 20;

/**
 * The arrays of a VTK XML file, which follow its markup as zlib blocks in base64. Unlike raw bytes,
 * base64 leaves the file valid XML, which readers other than VTK's own rely on.
 */
export class AppendedData {
  readonly chunks: string[] = [];
  private length = 0;

  /** Stores the array and returns the element that refers to it. */
  add({ name, components, values }: FieldArray): string {
    const attributes = [
      `type="${typeName(values)}"`,
      `Name="${escapeXml(name)}"`,
      ...(components ? [`NumberOfComponents="${components.length}"`] : []),
      ...(components ?? []).map((label, index) => `ComponentName${index}="${escapeXml(label)}"`),
      `format="appended" offset="${this.length}"`,
    ];
    for (const chunk of encode(
      new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
    )) {
      this.chunks.push(chunk);
      this.length += chunk.length;
    }
    return `<DataArray ${attributes.join(' ')}/>`;
  }
}

function* encode(bytes: Uint8Array): Generator<string> {
  const blocks: Buffer[] = [];
  for (let start = 0; start < bytes.length; start += BLOCK_BYTES) {
    blocks.push(deflateSync(bytes.subarray(start, start + BLOCK_BYTES), { level: 1 }));
  }
  const sizes = [blocks.length, BLOCK_BYTES, bytes.length % BLOCK_BYTES];
  const header = BigUint64Array.from([...sizes, ...blocks.map(({ length }) => length)], BigInt);
  yield Buffer.from(header.buffer).toString('base64');
  // A string has a greatest length. Pieces of a multiple of three bytes join without padding.
  const body = Buffer.concat(blocks);
  for (let start = 0; start < body.length; start += 3 * BLOCK_BYTES) {
    yield body.toString('base64', start, start + 3 * BLOCK_BYTES);
  }
}

function typeName(values: FieldArray['values']): string {
  return values instanceof Uint8Array ? 'UInt8' : values.constructor.name.replace('Array', '');
}

function escapeXml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
