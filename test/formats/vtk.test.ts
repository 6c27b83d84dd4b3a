import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { writeFields } from '../../src/formats/vtk/write.js';
import { scratchFolder } from '../support/cli.js';
import { hasPython, python } from '../support/outside.js';

const quads = {
  kind: 'mesh',
  element: 'quad',
  coordinates: Float64Array.of(0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 2, 0, 0, 2, 1e-9, 0),
  connectivity: Int32Array.of(0, 1, 2, 3, 1, 4, 5, 2),
  cellData: [
    { name: 'a <"phase"> & more', values: Uint8Array.of(9, 0, 255).subarray(1) },
    { name: 'flux', components: ['1', '2'], values: Float32Array.of(1, 2, 3, 4.5) },
  ],
  nodeData: [{ name: 'number', values: Int32Array.of(0, -1, 2, 3, 4, 5) }],
};

describe.skipIf(!hasPython())('Python', () => {
  test('reads a .vtu with meshio', () => {
    const path = join(scratchFolder(), 'quads.vtu');
    writeFields(path, quads);
    const script = `
import json, sys, meshio
mesh = meshio.read(sys.argv[1])
print(json.dumps([mesh.points, mesh.cells_dict, mesh.cell_data, mesh.point_data], default=lambda a: a.tolist()))`;
    const [points, cells, cellData, nodeData] = JSON.parse(python(script, path));
    expect(points.flat()).toEqual([...quads.coordinates]);
    expect(cells.quad.flat()).toEqual([...quads.connectivity]);
    expect(cellData['a <"phase"> & more']).toEqual([[0, 255]]);
    expect(cellData.flux[0].flat()).toEqual([1, 2, 3, 4.5]);
    expect(nodeData.number).toEqual([0, -1, 2, 3, 4, 5]);
  });

  test('decodes a .vti of several compressed blocks', () => {
    const path = join(scratchFolder(), 'grid.vti');
    const values = Float64Array.from({ length: 100 * 50 * 60 }, (_, index) => Math.sqrt(index));
    const cellData = [{ name: 'root', values }];
    writeFields(path, { kind: 'grid', size: [1, 2, 3], shape: [100, 50, 60], cellData });
    // meshio has no reader for images, but its reader of appended arrays is the same.
    const script = `
import sys, numpy, xml.etree.ElementTree as xml
from meshio.vtu._vtu import VtuReader
root = xml.parse(sys.argv[1]).getroot()
reader = VtuReader.__new__(VtuReader)
reader.header_type, reader.byte_order, reader.compression = map(root.get, ['header_type', 'byte_order', 'compressor'])
reader.appended_data = root.find('AppendedData').text.strip()[1:]
values = reader.read_data(root.find('.//DataArray'))
print(root[0].get('WholeExtent'), root[0].get('Spacing'), numpy.array_equal(values, numpy.sqrt(numpy.arange(300000))))`;
    expect(python(script, path)).toBe('0 100 0 50 0 60 0.01 0.04 0.05 True\n');
  });
});

test('a name that does not suit the fields is bad input', () => {
  const write = () => writeFields(join(scratchFolder(), 'quads.vti'), quads);
  expect(write).toThrow(InputError);
  expect(write).toThrow('must end in .vtu');
});

test('a field of the wrong length is refused', () => {
  const cellData = [{ name: 'short', values: Uint8Array.of(1) }];
  const write = () => writeFields(join(scratchFolder(), 'quads.vtu'), { ...quads, cellData });
  expect(write).toThrow('short has 1 values, but needs 2');
});
