import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readTable } from '#test/support/campaigns';
import { rvesweep, scratchFolder, writeInput } from '#test/support/cli';

const CAMPAIGN = `
matrix:
  E: 550 MPa
  nu: 0.3
  cte: 180e-6 /K
  plasticity: { yieldStress: 17.6 MPa, h: 67.5 MPa, q: 0.5444 }
particles:
  material: { E: 70 GPa, nu: 0.33, cte: 24e-6 /K }
  volumeFraction: 15%
analysis:
  type: graded
  profile: linear
  stressNorm: teng
  load: { stress: { s33: 30 MPa }, steps: 6 }
sweep:
  analysis.load.temperatureChange: [0 K, 400 K]
`;

test('a run writes curves and layers in SI, and warns where heat alone yields a layer', async () => {
  const store = scratchFolder();
  const file = writeInput(store, 'plate.yaml', CAMPAIGN);
  const { status, stdout, stderr } = await rvesweep(['run', file, '--store', join(store, 'data')]);
  const table = (name) => readTable(join(store, 'data'), 'plate', name);
  expect(status).toBe(0);
  expect(stdout + stderr).toMatch(/Point 1: the temperature change alone yields \d+ of 200 layers/);

  const [cold] = table('samples');
  expect(cold.warning).toBeNull();
  // Teng et al. (2023), Table 2.
  expect(cold.overallModulus / 742.49e6).toBeCloseTo(1, 3);

  const layers = table('layers').filter(({ point }) => point === 0);
  const mean = (term) => layers.reduce((sum, layer) => sum + term(layer), 0) / 200;
  const last = table('curves')[6];
  expect(layers).toHaveLength(200);
  for (const { position, fraction } of layers) {
    expect(fraction).toBeCloseTo(0.3 * position, 12);
  }
  expect(last.stress33).toBe(30e6);
  expect(mean(({ cte }) => cte) / cold.overallCte).toBeCloseTo(1, 12);
  expect(mean(({ modulus, plasticStrain }) => 30e6 / modulus + plasticStrain)).toBeCloseTo(
    last.strain33,
    12,
  );
});
