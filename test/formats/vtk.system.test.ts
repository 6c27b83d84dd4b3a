import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeFields } from '#formats/vtk/write';
import { scratchFolder } from '#test/support/cli';
import { hasPython, python } from '#test/support/outside';
import { quads } from './quads.js';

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
