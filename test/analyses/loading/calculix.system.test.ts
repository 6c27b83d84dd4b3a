import { join } from 'node:path';
import { expect, test } from 'vitest';
import { expectNear, plasticStrainAt, rootOf } from '#test/numerics/solvers/voxel/nonlinear/cases';
import { runCalculix } from '#test/support/calculix';
import { rvesweepJson, scratchFolder, writeInput } from '#test/support/cli';
import { systemTool } from '#test/support/outside';

// A larger sphere needs a mesh too fine for a test: bench/long/loading-convergence.bench.js has one.
const CELL = {
  format: 'rvesweep-cell/1',
  size: [1, 1, 1],
  particles: [{ shape: 'sphere', radius: 0.25, center: [0.52, 0.47, 0.55] }],
};

const CAMPAIGN = {
  matrix: { E: 75000, nu: 0.33, plasticity: { yieldStress: 46, h: 320, q: 0.265 } },
  particles: { material: { E: 420000, nu: 0.17 } },
  analysis: { type: 'loading', load: { strain: { e11: 0.006 }, others: 'free', steps: 3 } },
};

test.skipIf(!systemTool('ccx'))('a plastic cell agrees within 2 % with CalculiX', async () => {
  const folder = scratchFolder();
  const cell = writeInput(folder, 'cell.json', CELL);
  const campaign = writeInput(folder, 'tension.json', CAMPAIGN);
  const deck = join(folder, 'cell.inp');
  await rvesweepJson(['mesh', cell, '-o', deck, '--elements', '1000', '--campaign', campaign]);
  const increments = runCalculix(deck);
  const { curve } = await rvesweepJson(['solve', campaign, '--cell', cell]);

  expect(increments).toHaveLength(3);
  increments.forEach(({ strain, stress }, index) => {
    const row = curve[index + 1];
    expectNear(row.strain11, strain[0], 1e-6);
    expectNear(row.stress11, stress[0], 0.02);
    expectNear(row.strain22, strain[1], 0.02);
  });
  const bareMatrix = rootOf((stress) => stress / 75000 + plasticStrainAt(stress) - 0.006, 0, 500);
  expect(curve[3].stress11).toBeGreaterThan(1.05 * bareMatrix);
});
