import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '#errors';
import { requireMaterials } from '#numerics/mesh/voxel/labels';
import { scratchFolder, writeInput } from '#test/support/cli';
import { ROOT } from '#test/support/outside';
import { LABELS, read } from './labels.js';

const VTK_FOLDER = join(ROOT, 'test/formats/images/vtk');
const VTK_FILES = readdirSync(VTK_FOLDER).filter((name) => /^(?!refused).*\.vt[ik]$/.test(name));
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

it('names a label that has no material', () => {
  const image = { size: [1, 1, 1], shape: [2, 1, 1], labels: Uint8Array.of(0, 255) };
  const phases = { matrix: {}, families: [{ material: {} }] };
  expect(() => requireMaterials(image, phases)).toThrow(
    /label 255 .* labels are 0, 255.*one family/,
  );
});
