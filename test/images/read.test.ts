import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/errors.js';
import { readImage } from '../../src/formats/images/read.js';
import { requireMaterials } from '../../src/mesh/voxel/labels.js';
import { scratchFolder, writeInput } from '../support/cli.js';
import { hasPython, python, ROOT } from '../support/outside.js';

const VTK_FOLDER = join(ROOT, 'test/images/vtk');
const VTK_FILES = readdirSync(VTK_FOLDER).filter((name) => /^(?!refused).*\.vt[ik]$/.test(name));

const labelAt = (x, y, z) => (x + 2 * y * y + 5 * z) % 3;
const LABELS = Uint8Array.from({ length: 60 }, (_, at) =>
  labelAt(at % 5, Math.floor(at / 5) % 4, Math.floor(at / 20)),
);

const read = (path, fields = {}) => readImage({ path, digest: '', ...fields });
const readContent = (content, fields) =>
  read(writeInput(scratchFolder(), 'image', content), fields);
const vtkText = (name) => readFileSync(join(VTK_FOLDER, name), 'latin1');

describe('files that VTK wrote', () => {
  it.each(VTK_FILES)('reads %s', (name) => {
    expect(read(join(VTK_FOLDER, name))).toEqual({
      size: [2.5, 4, 6],
      shape: [5, 4, 3],
      labels: LABELS,
    });
  });

  it.each(['text-points.vtk', 'text-points.vti'])('reads %s as an editor saves it', (name) => {
    const text = `\ufeff${vtkText(name).replaceAll('\n', '\r\n')}`;
    expect(readContent(text).labels).toEqual(LABELS);
    expect(readContent(Buffer.from(text, 'utf16le')).labels).toEqual(LABELS);
  });

  it('lets cell.size replace the spacing', () => {
    expect(read(join(VTK_FOLDER, 'default.vti'), { size: [1, 2, 3] }).size).toEqual([1, 2, 3]);
  });

  it('puts the pieces of an image in their places', () => {
    const piece = (extent, values) =>
      `<Piece Extent="${extent}"><CellData><DataArray type="UInt8" Name="a" format="ascii">${values}</DataArray></CellData></Piece>`;
    const pieces = piece('2 4 0 2 0 1', '2 3 5 6') + piece('1 2 0 2 0 1', '1 4');
    const file = `<VTKFile type="ImageData"><ImageData WholeExtent="1 4 0 2 0 1">${pieces}</ImageData></VTKFile>`;
    expect([...readContent(file).labels]).toEqual([1, 2, 3, 4, 5, 6]);
  });

  it('refuses what it would have to guess', () => {
    expect(() => read(join(VTK_FOLDER, 'refused-lz4.vti'))).toThrow(/LZ4.*save them with ZLib/);
    expect(() => read(join(VTK_FOLDER, 'refused-unnamed.vti'))).toThrow(/which of "grey", "scan"/);
    expect(() => read(join(VTK_FOLDER, 'default.vti'), { axes: 'yxz' })).toThrow(/its own axes/);
    const turned = vtkText('default.vti').replace('1 0 0 0 1 0', '0 1 0 1 0 0');
    expect(() => readContent(turned)).toThrow(/turned or mirrored/);
    expect(() => readContent(`${vtkText('text-points.vtk')} 1`)).toThrow(/more values/);
  });

  it('gives the right image or an input error, wherever a file is cut', () => {
    const folder = scratchFolder();
    const cutAnywhere = fc.property(
      fc.constantFrom(...VTK_FILES),
      fc.nat(999),
      (name, permille) => {
        const bytes = readFileSync(join(VTK_FOLDER, name));
        const path = writeInput(folder, 'cut', bytes.subarray(0, (bytes.length * permille) / 1000));
        let labels = LABELS;
        try {
          labels = read(path).labels;
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
        }
        expect(labels).toEqual(LABELS);
      },
    );
    fc.assert(cutAnywhere, { seed: 1, numRuns: 400 });
  });
});

describe.skipIf(!hasPython())('files that NumPy wrote', () => {
  const WRITE = `
import os, sys, numpy as np
os.chdir(sys.argv[1])
x, y, z = np.indices((5, 4, 3))
a = (x + 2 * y * y + 5 * z) % 3
for n, dtype in enumerate(['u1', 'i1', '<u2', '>i2', '<i4', '>u4', '<i8', '>u8', 'f2', 'f4', '>f8']):
    np.save(f'same-{n}', a.astype(dtype))
np.save('same-fortran', np.asfortranarray(a))
with open('same-version-3.npy', 'wb') as file:
    np.lib.format.write_array(file, a, version=(3, 0))
np.save('zyx', a.T)
np.save('yzx', np.ascontiguousarray(a.transpose(1, 2, 0)))
np.save('mask', a == 1)
np.save('flat', a[:, :, 0])
a.T.astype('>u2').tofile('scan.raw')
np.save('grey', a / 2)
np.save('negative', a - 1)
np.save('colours', np.stack([a, a, a], -1))
np.save('words', a.astype('U1'))
np.savez('archive', a)`;

  it('reads every type, order and layout, and refuses what holds no labels', () => {
    const folder = scratchFolder();
    python(WRITE, folder);
    const open = (name, fields) => read(join(folder, name), fields);
    const expected = { size: [5, 4, 3], shape: [5, 4, 3], labels: LABELS };
    const same = readdirSync(folder).filter((name) => name.startsWith('same'));
    expect(same).toHaveLength(13);
    for (const name of same) {
      expect(open(name), name).toEqual(expected);
    }
    expect(open('zyx.npy', { axes: 'zyx' })).toEqual(expected);
    expect(open('yzx.npy', { axes: 'yzx' })).toEqual(expected);
    expect(open('scan.raw', { axes: 'zyx', shape: [3, 4, 5], dtype: '>u2' })).toEqual(expected);
    expect(open('mask.npy').labels).toEqual(LABELS.map((label) => Number(label === 1)));
    expect(open('flat.npy')).toMatchObject({ shape: [5, 4, 1], labels: LABELS.slice(0, 20) });
    expect(open('flat.npy', { axes: 'yz' }).shape).toEqual([1, 5, 4]);

    expect(() => open('grey.npy')).toThrow(/grey.npy: a voxel holds 0.5, which is no label/);
    expect(() => open('negative.npy')).toThrow(/holds -1/);
    expect(() => open('colours.npy')).toThrow(/shape \(5, 4, 3, 3\)/);
    expect(() => open('words.npy')).toThrow(/"<U1" cannot hold labels/);
    expect(() => open('archive.npz')).toThrow(/\.npz archive/);
    expect(() => open('zyx.npy', { axes: 'xxy' })).toThrow(/not "xxy"/);
    expect(() => open('scan.raw')).toThrow(/give image.shape/);
    expect(() => open('scan.raw', { shape: [3, 4, 5] })).toThrow(/give image.axes/);
    expect(() => open('scan.raw', { shape: [3, 4, 5], axes: 'zyx' })).toThrow(
      /take 60 bytes, but the file has 120/,
    );
    expect(() => open('absent.npy')).toThrow(/no such file/);
  });
});

it('names a label that has no material', () => {
  const image = { size: [1, 1, 1], shape: [2, 1, 1], labels: Uint8Array.of(0, 255) };
  const phases = { matrix: {}, families: [{ material: {} }] };
  expect(() => requireMaterials(image, phases)).toThrow(
    /label 255 .* labels are 0, 255.*one family/,
  );
});
