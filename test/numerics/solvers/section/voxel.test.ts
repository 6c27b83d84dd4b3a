// The voxel solver shares no mesh and no equations with the sections, so each checks the other.

import { expect, test } from 'vitest';
import { homogenize } from '#operations/solve-cell';
import { carbonCampaign, voigtOfRow } from './campaigns.js';
import { entryError, METHODS } from './cells.js';

const AGREEMENT = 0.005;

const CELLS = [
  { arrangement: 'square', volumeFraction: 0.7 },
  { arrangement: 'hexagonal', volumeFraction: 0.1 },
  { arrangement: 'centred-square', volumeFraction: 0.6 },
  { arrangement: 'random', volumeFraction: 0.45, count: 3 },
];

test.each(CELLS)('all solvers agree by default on a $arrangement cell', async (particles) => {
  const stiffnessBy = async (solver) =>
    voigtOfRow((await homogenize(carbonCampaign(particles, { solver }))).row);
  const byVoxels = await stiffnessBy('voxel');
  for (const solver of METHODS) {
    expect(entryError(byVoxels, await stiffnessBy(solver)), solver).toBeLessThan(AGREEMENT);
  }
});
