// Plastic cells on finer and finer grids, and one of them on finer and finer meshes in CalculiX.

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { homogenize } from 'rvesweep';
import { runCalculix } from '#test/support/calculix';
import { rvesweepJson, writeInput } from '#test/support/programs';
import { printTable } from '../example-run.js';

const SPHERE_CELL = {
  format: 'rvesweep-cell/1',
  size: [1, 1, 1],
  particles: [{ shape: 'sphere', radius: 0.33, center: [0.52, 0.47, 0.55] }],
};

function tension(strain, steps, particles, resolution) {
  return {
    name: 'tension',
    matrix: { E: 75000, nu: 0.33, plasticity: { yieldStress: 46, h: 320, q: 0.265 } },
    particles: { material: { E: 420000, nu: 0.17 }, ...particles },
    analysis: { type: 'loading', resolution, load: { strain, others: 'free', steps } },
  };
}

const CROWDED = [
  ['4 spheres at 0.3', { count: 4, volumeFraction: 0.3 }, [16, 32, 48]],
  ['8 fibres at 0.5', { shape: 'fibre', count: 8, volumeFraction: 0.5 }, [64, 128, 256]],
];
for (const [name, particles, resolutions] of CROWDED) {
  const rows = [];
  for (const resolution of [...resolutions, undefined]) {
    const { row } = await homogenize(tension({ e22: 0.02 }, 2, particles, resolution));
    rows.push({ grid: resolution ?? 'default', ...row });
  }
  printTable(rows, {
    [name]: ({ grid }) => grid,
    'Stress at 2 % (MPa)': ({ peakStress }) => peakStress.toFixed(1),
    'Estimated error': ({ discretizationError }) => discretizationError?.toFixed(3) ?? '',
  });
}

const folder = mkdtempSync(join(tmpdir(), 'rvesweep-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
const cell = writeInput(folder, 'cell.json', SPHERE_CELL);
const campaign = writeInput(folder, 'tension.json', tension({ e11: 0.01 }, 4));
const deck = join(folder, 'cell.inp');

const rows = [];
for (const resolution of [16, 32, undefined]) {
  const { curve } = await homogenize(tension({ e11: 0.01 }, 4, {}, resolution), { cell });
  const stresses = curve.slice(1).map(({ stress11 }) => stress11);
  rows.push({ solver: `Voxels, ${resolution ? `${resolution}³` : 'default'}`, stresses });
}
for (const wanted of ['800', '5000']) {
  const options = ['-o', deck, '--elements', wanted, '--campaign', campaign];
  const { elements } = await rvesweepJson(['mesh', cell, ...options]);
  const stresses = runCalculix(deck).map(({ stress }) => stress[0]);
  rows.push({ solver: `CalculiX, ${elements} elements`, stresses });
}
printTable(rows, {
  'Stress (MPa) at': ({ solver }) => solver,
  ...Object.fromEntries(
    [1, 2, 3, 4].map((step) => [`${step / 4} %`, ({ stresses }) => stresses[step - 1].toFixed(1)]),
  ),
});
