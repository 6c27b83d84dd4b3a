import { extname } from 'node:path';
import { deflateSync } from 'node:zlib';
import { InputError } from '#errors';
import type { FieldArray, Fields, GridFields, MeshFields } from '#numerics/mesh/fields';
import { writeWhole } from '../pending-file.js';

const FORMATS = {
  grid: { extension: '.vti', dataset: 'ImageData', holds: 'a voxel grid' },
  mesh: { extension: '.vtu', dataset: 'UnstructuredGrid', holds: 'a mesh of elements' },
};

const ELEMENTS = {
  triangle: { nodes: 3, vtkType: 5 },
  quad: { nodes: 4, vtkType: 9 },
  tetra: { nodes: 4, vtkType: 10 },
  tetra10: { nodes: 10, vtkType: 24 },
};

const BLOCK_BYTES = 1 << 20;

/** Writes fields for ParaView: a grid as .vti, a mesh as .vtu. */
export function writeFields(path: string, fields: Fields): void {
  const { extension, dataset, holds } = FORMATS[fields.kind];
  if (extname(path).toLowerCase() !== extension) {
    throw new InputError(`${path} would hold ${holds}, so its name must end in ${extension}.`);
  }
  const data = new AppendedData();
  const markup = [
    '<?xml version="1.0"?>',
    `<VTKFile type="${dataset}" version="1.0" byte_order="LittleEndian"` +
      ' header_type="UInt64" compressor="vtkZLibDataCompressor">',
    ...(fields.kind === 'grid' ? imageData(fields, data) : unstructuredGrid(fields, data)),
    '<AppendedData encoding="base64">',
    '_',
  ];
  writeWhole(path, [markup.join('\n'), ...data.chunks, '\n</AppendedData>\n</VTKFile>\n']);
}

function imageData({ size, shape, cellData }: GridFields, data: AppendedData): string[] {
  const extent = shape.map((count) => `0 ${count}`).join(' ');
  const spacing = size.map((length, axis) => length / shape[axis]).join(' ');
  return [
    `<ImageData WholeExtent="${extent}" Origin="0 0 0" Spacing="${spacing}">`,
    `<Piece Extent="${extent}">`,
    ...section('CellData', cellData, shape[0] * shape[1] * shape[2], data),
    '</Piece>',
    '</ImageData>',
  ];
}

function unstructuredGrid(fields: MeshFields, data: AppendedData): string[] {
  const { nodes, vtkType } = ELEMENTS[fields.element];
  const nodeCount = fields.coordinates.length / 3;
  const elementCount = fields.connectivity.length / nodes;
  const ends = Int32Array.from({ length: elementCount }, (_, element) => (element + 1) * nodes);
  return [
    '<UnstructuredGrid>',
    `<Piece NumberOfPoints="${nodeCount}" NumberOfCells="${elementCount}">`,
    '<Points>',
    data.add({ name: 'Points', components: ['x', 'y', 'z'], values: fields.coordinates }),
    '</Points>',
    '<Cells>',
    data.add({ name: 'connectivity', values: fields.connectivity }),
    data.add({ name: 'offsets', values: ends }),
    data.add({ name: 'types', values: new Uint8Array(elementCount).fill(vtkType) }),
    '</Cells>',
    ...section('PointData', fields.nodeData ?? [], nodeCount, data),
    ...section('CellData', fields.cellData, elementCount, data),
    '</Piece>',
    '</UnstructuredGrid>',
  ];
}

function section(tag: string, arrays: FieldArray[], count: number, data: AppendedData): string[] {
  for (const { name, components, values } of arrays) {
    const expected = count * (components?.length ?? 1);
    if (values.length !== expected) {
      throw new Error(`The field ${name} has ${values.length} values, but needs ${expected}.`);
    }
  }
  return [`<${tag}>`, ...arrays.map((array) => data.add(array)), `</${tag}>`];
}

/**
 * The arrays of a VTK XML file, which follow its markup as zlib blocks in base64. Unlike raw bytes,
 * base64 leaves the file valid XML, which readers other than VTK's own rely on.
 */
class AppendedData {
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
    const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
    for (const chunk of encode(bytes)) {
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
  // A string's length is limited. Pieces of a multiple of three bytes join without padding.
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
