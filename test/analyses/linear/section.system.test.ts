// Fibre campaigns through the command line, on both engines.

import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { MU0 } from '#numerics/materials/magnetostriction';
import {
  carbonCampaign,
  terfenolCampaign,
  voigtOfRow,
} from '#test/numerics/solvers/section/campaigns';
import { arrayCell, entryError, METHODS } from '#test/numerics/solvers/section/cells';
import { readTable } from '#test/support/campaigns';
import { rvesweep, rvesweepJson, scratchFolder, writeInput } from '#test/support/cli';
import { TestCluster } from '#test/support/cluster';
import { hasPython, python } from '#test/support/outside';
import { readReference } from '#test/support/reference';

const SQUARE = { arrangement: 'square', volumeFraction: 0.35 };

const expectedOf = (file, name) =>
  readReference(file).entries.find(({ id }) => id === name).expected;
const fileOf = (content) => writeInput(scratchFolder(), 'input.json', content);

async function run(campaign, { args = [], ...options } = {}) {
  const store = scratchFolder();
  const result = await rvesweepJson(['run', fileOf(campaign), '--store', store, ...args], options);
  return { result, table: (name) => readTable(store, campaign.name, name) };
}

const ONE_WORKER = { args: ['--workers', '1'] };

test('a sweep over the solver gives each the same random cells', async () => {
  const solvers = ['voxel', ...METHODS];
  const campaign = carbonCampaign(
    { arrangement: 'random', count: 3, volumeFraction: 0.3 },
    { resolution: 28 },
    { samples: 2, sweep: { 'analysis.solver': solvers } },
  );
  const { table } = await run(campaign, ONE_WORKER);
  const rows = table('samples');
  expect(rows.map((row) => row.analysisSolver)).toEqual(solvers.flatMap((name) => [name, name]));
  for (const row of rows) {
    const byFem = rows.find((at) => at.analysisSolver === 'fem' && at.sample === row.sample);
    expect(row.minGap).toBe(byFem.minGap);
    expect(entryError(voigtOfRow(row), voigtOfRow(byFem))).toBeLessThan(0.02);
  }
  expect(rows[0].minGap).not.toBe(rows[1].minGap);
});

test('fem takes the section of a cell file that holds fibres', async () => {
  const cell = fileOf({ format: 'rvesweep-cell/1', ...arrayCell('hexagonal', 0.6) });
  const campaign = carbonCampaign({ shape: undefined }, { solver: 'fem', resolution: 32 });
  const row = await rvesweepJson(['solve', fileOf(campaign), '--cell', cell]);
  const { C } = expectedOf('fibres', 'hexagonal-0.6');
  expect(entryError(voigtOfRow(row), C.flat())).toBeLessThan(0.005);
  expect(Math.abs(row.elements / 32 ** 2 - 1)).toBeLessThan(0.16);
});

test.skipIf(!hasPython())('meshio reads local fields that average to the row', async () => {
  const load = { field: { h1: '60 kA/m', h2: '20 kA/m' }, stress: { s11: '-4 MPa' }, steps: 2 };
  const campaign = fileOf(terfenolCampaign(SQUARE, { resolution: 12, load }));
  const fields = join(scratchFolder(), 'fields.vtu');
  const row = await rvesweepJson(['solve', campaign, '--fields', fields]);
  expect(row.curve.map(({ h1 }) => h1)).toEqual([0, 30e3, 60e3]);
  const script = `
import json, sys, meshio, numpy
mesh = meshio.read(sys.argv[1])
corners = mesh.points[mesh.cells_dict['quad']]
areas = numpy.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])[:, 0] / 2
print(json.dumps({name: (areas @ data[0]).tolist() for name, data in mesh.cell_data.items()}))`;
  const means = JSON.parse(python(script, fields));
  expect(means.phase).toBeCloseTo(0.35, 9);
  expect(means.stable).toBeCloseTo(1, 9);
  expect(means.stress[0] / -4e6).toBeCloseTo(1, 6);
  expect(means.b[0] / row.b1).toBeCloseTo(1, 6);
  expect(means.b[1] / row.b2).toBeCloseTo(1, 6);
});

test('a ramp marks the steps that are unstable, alike on both engines', async () => {
  const campaign = terfenolCampaign(
    SQUARE,
    { resolution: 12, load: { field: { h1: '40 kA/m' }, steps: 4 } },
    { sweep: { 'analysis.load.stress.s11': ['-8 MPa', '-16 MPa'] } },
  );
  const local = await run(campaign, ONE_WORKER);
  const [stable, unstable] = local.table('samples');
  expect(stable).toMatchObject({ status: 'ok', stable: true, warning: null });
  expect(unstable).toMatchObject({ stable: false, warning: expect.stringContaining('unstable') });
  const curve = local.table('curves').filter(({ point }) => point === 1);
  expect(curve.map((row) => row.stable)).toEqual([false, false, true, true, true]);
  const { fibreMu0M1 } = expectedOf('magnetostriction', 'square-0.35_-16MPa_0K');
  expect((MU0 * curve[4].fibreM1) / fibreMu0M1[3]).toBeCloseTo(1, 2);

  const cluster = await TestCluster.start();
  onTestFinished(() => cluster.stop());
  await Promise.all([cluster.startCoordinator(), cluster.startWorker()]);
  const remote = await run(campaign, { args: ['--cluster'], env: cluster.env });
  const untimed = ({ table }) => table('samples').map(({ seconds: _, ...row }) => row);
  expect(untimed(remote)).toEqual(untimed(local));
  expect(remote.table('curves')).toEqual(local.table('curves'));
});

test('a ramp without an equilibrium is a counted row with its reason', async () => {
  const load = { field: { h1: '6 kA/m', h2: '8 kA/m' }, stress: { s11: '-20 MPa' }, steps: 1 };
  const campaign = terfenolCampaign(SQUARE, { resolution: 10, load });
  const { result, table } = await run(campaign, { ...ONE_WORKER, status: 3 });
  expect(result.failed).toBe(1);
  expect(table('samples')).toMatchObject([
    { status: 'unconverged', reason: expect.stringMatching(/step 1.*unstable/), strain11: null },
  ]);
  expect(table('curves')).toMatchObject([{ step: 0, stable: false }]);
});

test('a section of spheres is bad input', async () => {
  const spheres = { shape: 'sphere', count: 4, volumeFraction: 0.2 };
  const campaign = fileOf(carbonCampaign(spheres, { solver: 'rpim' }));
  const { status, stderr } = await rvesweep(['solve', campaign]);
  expect([status, stderr]).toEqual([2, expect.stringContaining('rpim needs shape fibre')]);
});
