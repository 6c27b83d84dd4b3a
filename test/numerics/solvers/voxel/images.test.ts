// Segmented scans, from the grid to the command line.

import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { stiffnessToVoigt } from '#numerics/materials/mandel';
import { VOID } from '#numerics/materials/material';
import { moduliOf, stiffnessOf } from '#numerics/materials/properties';
import { tensorDistance } from '#numerics/solvers/refinement';
import { readTable } from '#test/support/campaigns';
import { rvesweep, rvesweepJson, scratchFolder, writeInput } from '#test/support/cli';
import { homogenizeImage } from '#test/support/solve';
import { CERAMIC, EPOXY, imageOf, METAL, phasesOf, sphereCell } from './support.js';

/** Backus (1962): the constants of isotropic layers, with the normal as the third axis. */
function layeredConstants(layers) {
  const mean = (term) =>
    layers.reduce((sum, { elasticity }) => {
      const { bulk, shear } = moduliOf(elasticity);
      return sum + term(bulk - (2 * shear) / 3, shear, bulk + (4 * shear) / 3) / layers.length;
    }, 0);
  const across = 1 / mean((_lame, _shear, axial) => 1 / axial);
  const coupling = across * mean((lame, _shear, axial) => lame / axial);
  return {
    across,
    coupling,
    along:
      mean((lame, shear, axial) => (4 * shear * (lame + shear)) / axial) + coupling ** 2 / across,
    shearAcross: 1 / mean((_lame, shear) => 1 / shear),
    shearAlong: mean((_lame, shear) => shear),
  };
}

describe('flat layers', () => {
  const labels = [0, 0, 1, 2, 2, 2, 1];
  const phases = phasesOf(METAL, CERAMIC, EPOXY);
  const layers = labels.map((label) => [METAL, CERAMIC, EPOXY][label]);

  test.each([0, 1, 2])('across axis %i are exact', (normal) => {
    const image = imageOf(
      [4, 3, 6].with(normal, 7),
      (...indices) => labels[indices[normal]],
      [1, 2, 0.3],
    );
    const { tensor, discretizationError, resolution } = homogenizeImage(
      'elastic',
      image,
      phases,
      {},
    );
    const other = (normal + 1) % 3;
    const found = {
      across: tensor[7 * normal],
      coupling: tensor[6 * normal + other],
      along: tensor[7 * other],
      shearAcross: tensor[7 * (3 + other)],
      shearAlong: tensor[7 * (3 + normal)],
    };
    for (const [name, value] of Object.entries(layeredConstants(layers))) {
      expect(found[name] / value, name).toBeCloseTo(1, 5);
    }
    expect(discretizationError).toBeLessThan(1e-6);
    expect(resolution).toBe(7);
  });

  test('with a gap carry nothing across it', () => {
    const image = imageOf([4, 4, 8], (_x, _y, z) => Number(z < 2));
    const { tensor, iterationError } = homogenizeImage('elastic', image, phasesOf(METAL, VOID), {});
    expect(tensor[0] / ((0.75 * 75) / (1 - 0.3 ** 2))).toBeCloseTo(1, 5);
    expect(Math.abs(tensor[14])).toBeLessThan(1e-4);
    expect(iterationError).toBeLessThan(1e-3);
  });
});

test('an image of one label gives its material', () => {
  const { tensor, warning } = homogenizeImage(
    'elastic',
    imageOf([3, 5, 2], () => 1),
    phasesOf(METAL, CERAMIC),
    {},
  );
  expect(tensorDistance(tensor, stiffnessToVoigt(stiffnessOf(CERAMIC)))).toBeLessThan(1e-6);
  expect(warning).toBeUndefined();
});

test.each([
  // Dykhne (1971) and Obnosov (1999).
  ['a chequerboard', (x, y) => (x + y) % 2, (ratio) => Math.sqrt(ratio)],
  ['a square in a square', (x, y) => x * y, (ratio) => Math.sqrt((1 + 3 * ratio) / (3 + ratio))],
])('%s of four voxels is split until its conductivity is right', (_, labelAt, exact) => {
  for (const conductivity of [0.2, 3, 10]) {
    const phases = phasesOf({ conductivity: 1 }, { conductivity });
    const result = homogenizeImage('conduction', imageOf([2, 2, 1], labelAt), phases, {});
    const error = Math.abs(result.tensor[0] / exact(conductivity) - 1);
    expect(error).toBeLessThan(0.005);
    expect(error).toBeLessThan(2 * result.discretizationError);
  }
});

describe('the command line', () => {
  const MATERIALS = {
    matrix: { conductivity: 1 },
    particles: { material: { conductivity: 9 } },
    analysis: { type: 'conduction' },
  };

  /** Layers across the array's first axis, a quarter of them label 1. */
  const LAYERS = Uint8Array.from({ length: 4 * 3 * 2 }, (_, at) => Number(at < 6));
  const [IN_SERIES, IN_PARALLEL] = [1 / (0.75 + 0.25 / 9), 0.75 + 0.25 * 9];

  function npy(labels, shape) {
    const header =
      `{'descr': '|u1', 'fortran_order': False, 'shape': (${shape.join(', ')}), }`.padEnd(117);
    return Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00v\x00${header}\n`, 'latin1'), labels]);
  }

  function inFolder(campaign) {
    const folder = scratchFolder();
    const file = writeInput(
      folder,
      'scan.json',
      JSON.stringify({ name: 'scan', ...MATERIALS, ...campaign }),
    );
    return { folder, file, image: writeInput(folder, 'layers.npy', npy(LAYERS, [4, 3, 2])) };
  }

  test('solves a .npy array, whose first axis is x unless it is told otherwise', async () => {
    const { file, image } = inFolder();
    const alongX = await rvesweepJson(['solve', file, '--image', image]);
    expect([alongX.k11, alongX.k33]).toEqual([
      expect.closeTo(IN_SERIES, 5),
      expect.closeTo(IN_PARALLEL, 5),
    ]);
    const alongZ = await rvesweepJson(['solve', file, '--image', image, '--set', 'image.axes=zyx']);
    expect([alongZ.k33, alongZ.k11]).toEqual([
      expect.closeTo(IN_SERIES, 5),
      expect.closeTo(IN_PARALLEL, 5),
    ]);
  });

  test('sweeps a material over a raw image', async () => {
    const { folder, file } = inFolder({
      image: { file: 'layers.raw', shape: [4, 3, 2], axes: 'yzx' },
      sweep: { 'particles.material.conductivity': [1, 9] },
    });
    writeInput(folder, 'layers.raw', Buffer.from(LAYERS));
    const store = join(folder, 'store');
    await rvesweepJson(['run', file, '--store', store, '--workers', '1']);
    expect(readTable(store, 'scan').map(({ k22 }) => k22)).toEqual([
      expect.closeTo(1, 5),
      expect.closeTo(IN_SERIES, 5),
    ]);
  });

  test('reads back the grid that mesh writes', async () => {
    const { folder, file } = inFolder();
    const cell = writeInput(
      folder,
      'cell.json',
      JSON.stringify({ format: 'rvesweep-cell/1', ...sphereCell(0.35) }),
    );
    const grid = join(folder, 'grid.vti');
    await rvesweepJson(['mesh', cell, '-o', grid, '--resolution', '32']);
    const ofGrid = await rvesweepJson([
      'solve',
      file,
      '--image',
      grid,
      '--set',
      'analysis.resolution=32',
    ]);
    const fraction = (4 / 3) * Math.PI * 0.35 ** 3;
    const maxwell = 1 + (3 * fraction) / (11 / 8 - fraction);
    expect(Math.abs(ofGrid.conductivity / maxwell - 1)).toBeLessThan(0.02);
  });

  test('refuses a resolution that does not split whole voxels', async () => {
    const { file, image } = inFolder();
    const { status, stderr } = await rvesweep([
      'solve',
      file,
      '--image',
      image,
      '--set',
      'analysis.resolution=6',
    ]);
    expect(status).toBe(2);
    expect(stderr).toContain('give 4 or a multiple of it');
  });
});
