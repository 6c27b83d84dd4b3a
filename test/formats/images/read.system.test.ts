import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '#test/support/cli';
import { hasPython, python } from '#test/support/outside';
import { LABELS, read } from './labels.js';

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
