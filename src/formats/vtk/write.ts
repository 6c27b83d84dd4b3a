import { extname } from 'node:path';
import { InputError } from '../../errors.js';
import type { FieldArray, Fields, GridFields, MeshFields } from '../../solvers/fields.js';
import { writeWhole } from '../pending-file.js';
import { AppendedData } from './appended-data.js';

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

/** Refuses a name that does not suit fields of this kind, so a command can do so before it solves. */
export function checkFieldsPath(path: string, kind: Fields['kind']): void {
  const { extension, holds } = FORMATS[kind];
  if (extname(path).toLowerCase() !== extension) {
    throw new InputError(`${path} would hold ${holds}, so its name must end in ${extension}.`);
  }
}

/** Writes fields for ParaView: a grid as .vti, a mesh as .vtu. */
export function writeFields(path: string, fields: Fields): void {
  checkFieldsPath(path, fields.kind);
  const data = new AppendedData();
  const markup = [
    '<?xml version="1.0"?>',
    `<VTKFile type="${FORMATS[fields.kind].dataset}" version="1.0" byte_order="LittleEndian"` +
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
