import { expect, test } from 'vitest';
import { withDatabase } from '#store/catalogue/database';
import { readTable, smallCampaign } from '#test/support/campaigns';
import { rvesweep, rvesweepJson, scratchFolder, writeInput } from '#test/support/cli';
import { otherRelease } from '#test/support/other-release';
import { CELLS_VERSION, NUMERICS_VERSION } from '#version';

function setUp(changes) {
  const store = scratchFolder();
  const file = writeInput(
    store,
    'c.json',
    smallCampaign({ analysis: { type: 'none' }, sweep: undefined, ...changes }),
  );
  return { store, args: [file, '--store', store] };
}

test('the samples are the first candidates in the window, and the histogram counts all up to them', async () => {
  const all = setUp({ samples: 3000 });
  await rvesweepJson(['run', ...all.args]);
  const ratios = readTable(all.store, 'small').map(({ packingRatio }) => packingRatio);
  const inWindow = [...ratios.keys()]
    .filter((candidate) => Math.abs(ratios[candidate] - 0.1) <= 0.001)
    .slice(0, 20);
  expect(inWindow).toHaveLength(20);

  const { store, args } = setUp({
    samples: 20,
    filter: { packingRatio: { target: 0.1, tolerance: 0.001 } },
  });
  const { filters } = await rvesweepJson(['plan', ...args]);
  await rvesweepJson(['run', ...args]);
  expect(readTable(store, 'small').map(({ candidate }) => candidate)).toEqual(inWindow);
  const seen = ratios.slice(0, inWindow[19] + 1);
  expect(readTable(store, 'small', 'summary')).toMatchObject([{ n: 20, candidates: seen.length }]);
  const histogram = readTable(store, 'small', 'histogram');
  expect(histogram.reduce((sum, { candidates }) => sum + candidates, 0)).toBe(seen.length);
  for (const { binLow, binHigh, candidates } of histogram) {
    expect(seen.filter((ratio) => ratio >= binLow && ratio < binHigh)).toHaveLength(candidates);
  }
  expect(Math.abs(Math.log(filters[0].candidates / seen.length))).toBeLessThan(Math.log(3));
  expect(await rvesweepJson(['plan', ...args])).toMatchObject({
    samples: 20,
    stored: 20,
    seconds: 0,
  });
});

test('a window out of reach ends early, with the histogram and a suggestion', async () => {
  const { store, args } = setUp({
    filter: { packingRatio: { target: 0.6, tolerance: 0.001 } },
    particles: { ...smallCampaign().particles, count: 20 },
  });
  const { status, stderr } = await rvesweep(['run', ...args]);
  expect(status).toBe(3);
  expect(stderr).toMatch(
    /accepted 0 of 2048 candidates.*try a target in that range, or set filter.method to steer/,
  );
  expect(stderr).toMatch(/0\.\d+ to 0\.\d+ +\d+ +#{40}/);
  expect(readTable(store, 'small').map((row) => [row.sample, row.status, row.candidate])).toEqual(
    [0, 1, 2, 3, 4].map((sample) => [sample, 'failed', null]),
  );
  expect(await rvesweepJson(['status', 'small', '--store', store])).toMatchObject({
    state: 'done',
    done: 5,
    failed: 5,
    total: 5,
  });
  const generated = await rvesweep(['generate', ...args, '-o', `${store}/cell.json`]);
  expect([generated.status, generated.stderr]).toEqual([1, expect.stringContaining('0 of 2048')]);
});

test('a filter on cells that jam says how far they came, and `plan` foresees both dead ends', async () => {
  const { store, args } = setUp({
    filter: { packingRatio: { target: 0.6, tolerance: 0.001 } },
    particles: { ...smallCampaign().particles, count: 20 },
    sweep: { 'particles.volumeFraction': [0.1, 0.55] },
    samples: 1,
  });
  const { filters } = await rvesweepJson(['plan', ...args]);
  expect(filters.map(({ givesUpAfter }) => givesUpAfter)).toEqual([2048, 64]);
  await rvesweepJson(['run', ...args], { status: 3 });
  const [, jammed] = readTable(store, 'small');
  expect(jammed.reason).toMatch(/none of 64 candidates gave a cell.*fraction of only/);
  expect(jammed.achievedFraction).toBeGreaterThan(0.2);
  expect(jammed.achievedFraction).toBeLessThan(0.55);
});

test('a spent budget keeps its samples, and a larger one goes on from them', async () => {
  const { store, args } = setUp({
    samples: 30,
    filter: { packingRatio: { target: 0.1, tolerance: 0.002 }, budget: 300 },
  });
  const short = await rvesweepJson(['run', ...args], { status: 3 });
  expect(short.computed).toBeGreaterThan(0);
  expect(readTable(store, 'small', 'summary')).toMatchObject([
    {
      n: short.computed,
      nFailed: 30 - short.computed,
      candidates: 300,
      reason: expect.stringContaining('raise filter.budget'),
    },
  ]);
  const longer = await rvesweepJson(['run', ...args, '--set', 'filter.budget=100000']);
  expect(longer).toMatchObject({
    reused: short.computed,
    computed: 30 - short.computed,
    failed: 0,
  });
});

test('a screening outlives a change to the solvers, and not one to the cells', async () => {
  expect(CELLS_VERSION).toBeLessThanOrEqual(NUMERICS_VERSION);
  const { store, args } = setUp({ filter: { packingRatio: { target: 0.1, tolerance: 0.01 } } });
  const screenings = () =>
    withDatabase({ folder: store }, (db) => db.screenedBlock.groupBy({ by: ['screening'] }));
  const exportParticles = (main) =>
    rvesweep(['export', 'small', '--particles', '--store', store], { main });
  await rvesweepJson(['run', ...args]);

  const newSolvers = otherRelease({ NUMERICS_VERSION: 998 });
  expect(await exportParticles(newSolvers)).toMatchObject({ status: 0 });
  expect(await rvesweepJson(['run', ...args], { main: newSolvers })).toMatchObject({ computed: 5 });
  expect(await screenings()).toHaveLength(1);

  const newCells = otherRelease({ NUMERICS_VERSION: 999, CELLS_VERSION: 999 });
  expect((await exportParticles(newCells)).stderr).toMatch(/cells came from version 998/);
  expect(await rvesweepJson(['run', ...args], { main: newCells })).toMatchObject({ computed: 5 });
  expect(await screenings()).toHaveLength(2);
});
