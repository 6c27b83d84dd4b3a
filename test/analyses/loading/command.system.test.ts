// The loading analysis as a user meets it: through the command and its tables.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { expect, test } from 'vitest';
import { folderArtefacts } from '#store/artefacts/folder';
import { expectNear } from '#test/numerics/solvers/voxel/nonlinear/cases';
import { readTable } from '#test/support/campaigns';
import { rvesweepJson, scratchFolder, startForTest, until, writeInput } from '#test/support/cli';

const PLASTICITY = { yieldStress: '46 MPa', h: '320 MPa', q: 0.265 };
const TENSION = { strain: { e11: '1%' }, others: 'free', steps: 3 };

/** Student's t at 97.5 % for two degrees of freedom. */
const T_FOR_THREE = 4.30265273;

function prepare(changes) {
  const folder = scratchFolder();
  const file = writeInput(folder, 'curves.json', {
    matrix: { E: '75 GPa', nu: 0.33, plasticity: PLASTICITY },
    particles: { material: { E: '420 GPa', nu: 0.17 }, count: 3, volumeFraction: 0.15 },
    analysis: { type: 'loading', resolution: 8, load: TENSION },
    ...changes,
  });
  const store = join(folder, 'store');
  return { folder, file, store, run: ['run', file, '--store', store, '--workers', '1'] };
}

test('a sweep writes every curve, and their mean and interval at each step', async () => {
  const { folder, file, store, run } = prepare({
    samples: 3,
    sweep: { 'particles.volumeFraction': [0.1, 0.2] },
  });
  await rvesweepJson(run);
  const curves = readTable(store, 'curves', 'curves');
  const summary = readTable(store, 'curves', 'curves-summary');
  expect(curves).toHaveLength(2 * 3 * 4);
  expect(summary).toHaveLength(2 * 4);
  for (const row of summary.filter(({ step }) => step > 0)) {
    const stresses = curves
      .filter(({ point, step }) => point === row.point && step === row.step)
      .map(({ stress11 }) => stress11);
    const mean = stresses.reduce((a, b) => a + b) / 3;
    const deviation = Math.hypot(...stresses.map((stress) => stress - mean)) / Math.SQRT2;
    expect(row.n).toBe(3);
    expectNear(row.strain11Mean, (0.01 * row.step) / 3, 1e-12);
    expectNear(row.stress11Mean, mean, 1e-12);
    expectNear(row.stress11High - mean, (T_FOR_THREE * deviation) / Math.sqrt(3), 1e-6);
  }

  const fields = join(folder, 'fields.vti');
  const solved = await rvesweepJson([
    'solve',
    file,
    '--point',
    '1',
    '--sample',
    '2',
    '--fields',
    fields,
  ]);
  expect(curves.slice(-4)).toMatchObject(solved.curve);
  expect(solved.peakStress).toBe(readTable(store, 'curves').at(-1).peakStress);
  for (const name of ['strain', 'stress', 'vonMises', 'plasticStrain']) {
    expect(readFileSync(fields, 'latin1')).toContain(`Name="${name}"`);
  }
});

test('a sample that cannot carry its load keeps its curve so far, out of the mean', async () => {
  const { store, run } = prepare({
    matrix: { E: '75 GPa', nu: 0.33, plasticity: { ...PLASTICITY, h: '0 MPa' } },
    particles: { material: 'void', arrangement: 'sc', volumeFraction: 0.1 },
    analysis: {
      type: 'loading',
      resolution: 6,
      load: { stress: { s11: '60 MPa' }, others: 'free', steps: 4 },
    },
  });
  await rvesweepJson(run, { status: 3 });
  const [{ status, reason }] = readTable(store, 'curves');
  const curve = readTable(store, 'curves', 'curves');
  expect(status).toBe('unconverged');
  expect(reason).toMatch(/^step 3 of 4 did not converge/);
  expect(curve.map(({ stress11 }) => Math.round(stress11 / 1e6))).toEqual([0, 15, 30]);
  expect(readTable(store, 'curves', 'curves-summary')).toEqual([]);
});

test('a run killed within a sample goes on from its last step, to the same curve', async () => {
  const load = { ...TENSION, steps: 80 };
  const { file, store, run } = prepare({ analysis: { type: 'loading', resolution: 16, load } });
  const folder = join(store, '.artefacts');
  const findCheckpoint = () =>
    existsSync(folder) && readdirSync(folder).find((name) => /^\w+-checkpoint-[\w-]+$/.test(name));

  const { child, ended } = startForTest(run);
  const name = await until('a checkpoint is written', findCheckpoint);
  child.kill('SIGKILL');
  expect((await ended).signal).toBe('SIGKILL');

  // A mark on the last step saved survives only if that step is not computed again.
  const artefacts = folderArtefacts(store);
  const checkpoint = deserialize(Buffer.from(await artefacts.get(name)));
  const reached = checkpoint.run.curve.length - 1;
  expect(reached).toBeLessThan(load.steps);
  checkpoint.run.curve[reached].temperatureChange = 123;
  await artefacts.put(name, serialize(checkpoint));

  await rvesweepJson(run);
  const { curve } = await rvesweepJson(['solve', file]);
  curve[reached].temperatureChange = 123;
  expect(readTable(store, 'curves', 'curves')).toMatchObject(curve);
  expect(readdirSync(folder)).not.toContain(name);
});
