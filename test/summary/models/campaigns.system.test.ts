import { describe, expect, it } from 'vitest';
import { estimate } from '#operations/estimate';
import { expectNear } from '#test/numerics/meanfield/support';
import { readTable, smallCampaign } from '#test/support/campaigns';
import { rvesweep, rvesweepJson, scratchFolder, writeInput } from '#test/support/cli';

const SPHERES = {
  matrix: { E: '75 GPa', nu: 0.3 },
  particles: { material: { E: '400 GPa', nu: 0.2 }, volumeFraction: 0.3 },
};

async function run(changes, folder = scratchFolder()) {
  const file = writeInput(folder, 'campaign.json', smallCampaign(changes));
  const printed = await rvesweep(['run', file, '--store', folder, '--workers', '1']);
  expect(printed.status, printed.stderr).toBe(0);
  return { ...printed, table: (name) => readTable(folder, 'small', name) };
}

describe('estimate', () => {
  it('prints summary rows for a campaign without a count', async () => {
    const file = writeInput(scratchFolder(), 'campaign.json', SPHERES);
    const [row] = await rvesweepJson(['estimate', file, '--packing-ratio', '10%']);
    expectNear(row.moriTanakaShear, 44.79395604396e9);
    expectNear(row.mrpShear, 46.14590124223e9);
    const { stdout } = await rvesweep(['estimate', file]);
    expect(stdout).toMatch(/^mori-tanaka +85\.237 +44\.794/m);
    expect(stdout).toMatch(/^mrp: .*--packing-ratio/m);
    expect((await rvesweep(['estimate', file, '--packing-ratio', '3'])).status).toBe(2);
  });

  it("takes the packing ratio from the filter's target or from the lattice", async () => {
    const [filtered] = await estimate(SPHERES, { set: ['filter.packingRatio.target=0.5'] });
    expectNear(filtered.mrpGscShear, 45.82865725804e9);
    const [lattice] = await estimate(SPHERES, { set: ['particles.arrangement=fcc'] });
    expectNear(lattice.mrpShear, 45.0388388939e9);
  });

  it('solves for a dilute tensor once, and only for a model that is named', async () => {
    const solved = [];
    const set = ['particles.shape=crossed-spheroids', 'sweep.particles.volumeFraction=[0.1,0.3]'];
    const options = { packingRatio: 0.1, onDiluteSolve: (shape) => solved.push(shape) };
    const [unnamed] = await estimate(SPHERES, { ...options, set });
    expect([solved, unnamed.mrpShear]).toEqual([[], null]);
    const [, named] = await estimate(SPHERES, { ...options, set: [...set, 'models=[mrp]'] });
    expect(solved).toEqual(['crossed-spheroids']);
    expectNear(named.mrpShear, 46.731e9, { rel: 0.001 });
  });

  it('refuses a campaign whose phases have no property in common', async () => {
    await expect(estimate({ ...SPHERES, matrix: { conductivity: 1 } })).rejects.toThrow(
      /every particle/,
    );
  });
});

describe('a run', () => {
  it('puts the MRP model beside the symmetry components of a lattice', async () => {
    const { table, stdout } = await run({
      particles: { ...SPHERES.particles, shape: 'drilled-sphere', arrangement: 'fcc' },
      analysis: { resolution: 32 },
      models: ['mrp', 'mori-tanaka'],
      samples: 1,
      sweep: {},
    });
    const [row] = table('summary');
    expectNear(row.packingRatioMean, 0.360049, { abs: 1e-6 });
    expectNear(row.mrpG1, 47.33e9, { rel: 0.001 });
    expectNear(row.g1Mean, (row.c11Mean - row.c12Mean) / 2, { rel: 0.001 });
    expectNear(row.g4Mean, row.g1Mean, { rel: 0.001 });
    expectNear(row.mrpG2Deviation, row.mrpG2 / row.c44Mean - 1);
    const printed = /^mrp +\S+ +(\S+)%/m.exec(stdout)[1];
    expectNear(Number(printed), 100 * (row.mrpShear / row.shearMean - 1), { abs: 0.005 });
    expect(stdout).toMatch(/^mori-tanaka: .*does not cover a drilled-sphere/m);
  });

  it('adds samples until the interval is narrow enough, or says that it could not', async () => {
    const { table, stderr } = await run({
      samples: { min: 8, max: 24, of: 'shear' },
      sweep: { 'samples.precision': [0.05, 0.00001] },
    });
    expect(table('summary')).toMatchObject([
      { n: 8, stoppedBy: 'precision', warning: null },
      { n: 24, stoppedBy: 'max', warning: expect.stringMatching(/maximum of 24/) },
    ]);
    expect(stderr).toMatch(/^Point 1: stopped at the maximum of 24 samples/m);
  });

  it('watches the packing ratio where nothing is solved', async () => {
    const { table } = await run({ analysis: 'none', samples: { precision: '15%' }, sweep: {} });
    const [{ n, stoppedBy, packingRatioMean, packingRatioHigh }] = table('summary');
    expect(stoppedBy).toBe('precision');
    expect(n).toBeGreaterThan(8);
    expect(packingRatioHigh / packingRatioMean).toBeLessThan(1.15);
  });

  it('fits the size effect for each series of counts', async () => {
    const { table, stdout } = await run({
      samples: 10,
      sweep: { 'particles.volumeFraction': [0.1, 0.2], 'particles.count': [3, 6] },
    });
    const [summary, rows] = [table('summary'), table('convergence')];
    expect(rows.map(({ particles }) => particles)).toEqual([3, 6, 3, 6]);
    for (const first of [0, 2]) {
      // Through two counts, both laws pass exactly.
      const [small, large] = summary.slice(first);
      const limit = 2 * large.shearMean - small.shearMean;
      expectNear(rows[first].shearLimit, limit);
      expectNear(rows[first].shearSizeBias, small.shearMean / limit - 1, { abs: 1e-12 });
      expectNear(rows[first].shearVarianceExponent, 2 * Math.log2(small.shearStd / large.shearStd));
    }
    const printed = /^3 +6 +±0.5% +(\S+)%/m.exec(stdout)[1];
    expectNear(Number(printed), 100 * rows[3].bulkSizeBias, { abs: 0.005 });
  });
});
