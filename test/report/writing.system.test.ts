import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { exportCampaign, RUN_OUTPUT } from '#activities/export';
import { REPORT_LIMITS } from '#report/collect/limits';
import { dataIn } from '#report/page';
import { withDatabase } from '#store/catalogue/database';
import { readTable, smallCampaign } from '#test/support/campaigns';
import { rvesweep, rvesweepJson, scratchFolder, writeInput } from '#test/support/cli';
import { ROOT } from '#test/support/outside';
import { storeMadeUp } from './made-up.js';

const solved = () => ({ young: 1e11, packingRatio: 0.1 });
const dataOf = (path) => JSON.parse(dataIn(readFileSync(path, 'utf8')));

function exported(store, choice) {
  const request = { name: 'small', folder: join(store, 'small'), ...choice };
  return withDatabase({ folder: store }, (db) => exportCampaign(db, request));
}

async function reportData(store, report = true) {
  await exported(store, { formats: [], report });
  return dataOf(join(store, 'small', 'report.html'));
}

test('a fault in the report leaves the tables, and a page that names it', async () => {
  const store = scratchFolder();
  await storeMadeUp(store, smallCampaign(), solved);
  const fail = () => {
    throw new Error('out of <ink>');
  };
  const limit = vi.spyOn(REPORT_LIMITS, 'detailedPoints', 'get').mockImplementation(fail);
  onTestFinished(() => limit.mockRestore());
  const files = await exported(store, RUN_OUTPUT);
  expect(files.map(({ name }) => name).sort()).toEqual(readdirSync(join(store, 'small')).sort());
  expect(readTable(store, 'small')).toHaveLength(10);
  expect(readFileSync(join(store, 'small', 'report.html'), 'utf8')).toContain(
    'out of &#60;ink&#62;',
  );
  await expect(exported(store, { formats: [], report: true })).rejects.toThrow('out of <ink>');
});

test('the command writes where it is told, and shows the cell that generate gives', async () => {
  const store = scratchFolder();
  const campaign = smallCampaign();
  await storeMadeUp(store, campaign, (_, sample) => (sample < 2 ? { status: 'failed' } : solved()));
  const [out, cellFile] = [join(store, 'new', 'a.html'), join(store, 'cell.json')];
  const printed = await rvesweepJson(['report', 'small', '--store', store, '-o', out]);
  expect(printed).toEqual({ name: 'small', file: out });
  expect(existsSync(join(store, 'small'))).toBe(false);

  const file = writeInput(store, 'c.json', campaign);
  await rvesweepJson(['generate', file, '--point', '1', '--sample', '2', '-o', cellFile]);
  const { details, cells } = dataOf(out);
  expect(details[1].cell.sample).toBe(2);
  const centres = (cell) => cell.particles.flatMap(({ center }) => center);
  expect(centres(cells[details[1].cell.index])).toEqual(
    centres(JSON.parse(readFileSync(cellFile, 'utf8'))).map((x) => expect.closeTo(x, 4)),
  );

  const misspelt = await rvesweep(['report', 'smal', '--store', store]);
  expect(misspelt).toMatchObject({ status: 2, stderr: expect.stringContaining('"small"') });
});

test('cells that are costly or huge are left out, and equal ones are shared', async () => {
  const store = scratchFolder();
  const points = [
    {
      'particles.count': 3000,
      'particles.volumeFraction': 0.6,
      'particles.arrangement': 'compaction',
      'particles.monteCarloSweeps': 100_000,
    },
    { 'particles.count': REPORT_LIMITS.particles + 1 },
    { seed: 7 },
  ];
  const sweep = { 'matrix.nu': [0.2, 0.3] };
  await storeMadeUp(store, smallCampaign({ analysis: 'none', points, sweep }), solved);
  const { details, cells } = await reportData(store);
  const found = details.map(({ cell }) => cell.missing ?? cell.index);
  expect(found).toEqual(['costly', 'costly', 'large', 'large', 0, 0]);
  expect(cells).toHaveLength(1);
  expect((await reportData(store, { cellSeconds: 1e-9 })).details[4].cell.missing).toBe('costly');
});

test('cells of other numerics are not passed off as the samples', async () => {
  const store = scratchFolder();
  await storeMadeUp(store, smallCampaign(), solved);
  await withDatabase({ folder: store }, (db) => db.campaign.updateMany({ data: { numerics: 0 } }));
  const { details, cells } = await reportData(store);
  expect([details[0].cell.missing, cells]).toEqual(['numerics', []]);
});

test('beyond its limits a report keeps the first points and the featured results', async () => {
  const store = scratchFolder();
  const sweep = {
    'particles.volumeFraction': { from: 0.01, to: 0.2, count: 101 },
    seed: { from: 1, to: 100, step: 1 },
  };
  await storeMadeUp(store, smallCampaign({ samples: 1, sweep }), ({ index }) => ({
    young: index,
    warning: `kind ${'abcdefghij'[index % 10]}${'abcdefghij'[Math.floor(index / 10) % 10]}`,
  }));
  const data = await reportData(store);
  expect(data.totals).toEqual({ points: 10_100, samples: 10_100, done: 10_100, failed: 0 });
  expect(data.results.find(({ name }) => name === 'young').mean).toEqual([...Array(10_000).keys()]);
  expect(data.results.map(({ name }) => name)).toEqual(expect.arrayContaining(data.featured));
  expect(2 * 10_000 * data.results.length).toBeLessThanOrEqual(REPORT_LIMITS.summaryValues);
  expect(data.omittedResults).toContain('c66');
  expect(data.details).toHaveLength(REPORT_LIMITS.detailedPoints);
  expect(data.notes.at(-1).message).toContain('50 more kinds');
});

test("the page carries its libraries' licences", async () => {
  const store = scratchFolder();
  await storeMadeUp(store, smallCampaign(), solved);
  await reportData(store);
  const html = readFileSync(join(store, 'small', 'report.html'), 'utf8');
  for (const library of ['three', '@observablehq/plot', 'd3-scale']) {
    expect(html).toContain(
      readFileSync(join(ROOT, 'node_modules', library, 'LICENSE'), 'utf8').trim(),
    );
  }
});
