import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { homogenize } from 'rvesweep';
import { describe, expect, test } from 'vitest';
import { numbersOf, readTable, smallCampaign } from '#test/support/campaigns';
import { rvesweep, rvesweepJson, scratchFolder, writeInput } from '#test/support/cli';
import { hasPython, python } from '#test/support/outside';

async function run(campaign, ...args) {
  const store = scratchFolder();
  const file = writeInput(store, 'campaign.json', campaign);
  return { store, file, ...(await rvesweep(['run', file, '--store', store, ...args])) };
}

describe.skipIf(!hasPython())('outside programs', () => {
  test('pyarrow and DuckDB read types, nulls and metadata, and SciPy confirms the intervals', async () => {
    const { store } = await run(
      smallCampaign({ confidence: 0.9, sweep: { samples: [1, 6], 'matrix.E': ['70 GPa'] } }),
    );
    const seen = python(
      `
import sys, json, duckdb, pyarrow.parquet as pq, pyarrow.feather as feather
from scipy import stats
folder = sys.argv[1]
samples, summary = [pq.read_table(f"{folder}/{name}.parquet") for name in ("samples", "summary")]
shear = [row[0] for row in duckdb.sql(f"select shear from '{folder}/samples.parquet' where point = 1").fetchall()]
print(json.dumps({
  "sameInArrow": samples.equals(feather.read_table(f"{folder}/samples.arrow")),
  "types": {name: str(samples.schema.field(name).type) for name in ("point", "matrixE", "status", "c11")},
  "duckTypes": duckdb.sql(f"select typeof(sample), typeof(reason), typeof(bulk) from '{folder}/samples.parquet'").fetchall()[0],
  "nullReasons": duckdb.sql(f"select count(*) from '{folder}/samples.parquet' where reason is null").fetchall()[0][0],
  "unit": samples.schema.field("c11").metadata[b"unit"].decode(),
  "campaign": json.loads(samples.schema.metadata[b"rvesweep.campaign"]),
  "conventions": samples.schema.metadata[b"rvesweep.conventions"].decode(),
  "summary": summary.select(["n", "matrixE", "shearMean", "shearLow", "shearHigh"]).to_pylist(),
  "interval": stats.t.interval(0.9, len(shear) - 1, stats.tmean(shear), stats.sem(shear)),
}))`,
      join(store, 'small'),
    );
    const { summary, interval, ...rest } = JSON.parse(seen);
    expect(rest).toMatchObject({
      sameInArrow: true,
      types: { point: 'int64', matrixE: 'double', status: 'string', c11: 'double' },
      duckTypes: ['BIGINT', 'VARCHAR', 'DOUBLE'],
      nullReasons: 7,
      unit: 'Pa',
      campaign: { seed: 7 },
      conventions: expect.stringContaining('11 22 33 23 13 12'),
    });
    expect(summary[0]).toMatchObject({ n: 1, matrixE: 70e9, shearLow: null, shearHigh: null });
    expect(summary[1].shearLow / interval[0]).toBeCloseTo(1, 12);
    expect(summary[1].shearHigh / interval[1]).toBeCloseTo(1, 12);
  });

  test('exported particles add up to the volume fraction of their sample', async () => {
    const { store } = await run(smallCampaign());
    const out = join(store, 'out');
    await rvesweepJson([
      'export',
      'small',
      '--store',
      store,
      '--format',
      'csv',
      '--out',
      out,
      '--particles',
    ]);
    expect(readdirSync(out)).toEqual([
      'histogram.csv',
      'particles.csv',
      'samples.csv',
      'summary.csv',
    ]);
    const query = `select count(*), sum(4 / 3 * pi() * radius ** 3) / any_value(volumeFraction) from '${out}/particles.csv' group by point, sample`;
    const cells = JSON.parse(
      python(
        'import sys, json, duckdb; print(json.dumps(duckdb.sql(sys.argv[1]).fetchall()))',
        query,
      ),
    );
    expect(cells).toEqual(Array(10).fill([6, expect.closeTo(1, 9)]));
  });
});

test('a run ends with its means and the paths it wrote', async () => {
  const { status, stdout, stderr } = await run(smallCampaign());
  expect(status).toBe(0);
  expect(stdout).toMatch(/point +volumeFraction +n +bulk \(GPa\) +shear \(GPa\)/);
  expect(stdout).toMatch(/^1 +0\.2 +5 +7\d\.\d+ ± /m);
  expect(stdout).toMatch(/small\/summary\.parquet/);
  expect(stderr).toMatch(/^\d+\/10 samples/m);
});

test('one thread and three write the same numbers, with a filter and a precision rule', async () => {
  const campaign = smallCampaign({
    filter: { packingRatio: { target: 0.1, tolerance: 0.003 } },
    samples: { min: 3, max: 40, precision: '0.15%', of: 'shear' },
  });
  const [one, three] = [
    await run(campaign, '--workers', '1'),
    await run(campaign, '--workers', '3'),
  ];
  expect(numbersOf(three.store, 'small')).toEqual(numbersOf(one.store, 'small'));
  const [, denser] = readTable(one.store, 'small', 'summary');
  expect(denser.n).toBeGreaterThan(3);
  expect(denser.stoppedBy).toBe('precision');
  expect((denser.shearHigh - denser.shearMean) / denser.shearMean).toBeLessThan(0.0015);
});

test('`generate` and `solve` give the cell and the row of the campaign', async () => {
  const { store, file } = await run(
    smallCampaign({ filter: { packingRatio: { target: 0.1, tolerance: 0.01 } } }),
  );
  const stored = readTable(store, 'small').find(({ point, sample }) => point === 1 && sample === 3);
  const which = ['--point', '1', '--sample', '3'];
  expect(await rvesweepJson(['solve', file, ...which])).toEqual({
    ...stored,
    seconds: expect.any(Number),
  });
  const cell = join(store, 'cell.json');
  await rvesweepJson(['generate', file, ...which, '-o', cell]);
  const { c11, packingRatio } = await rvesweepJson(['solve', file, '--cell', cell]);
  expect(c11).toBe(stored.c11);
  expect(packingRatio).toBeCloseTo(stored.packingRatio, 12);
});

test('a given cell is measured under the coating rule of the campaign', async () => {
  const spheroid = { center: [0.5, 0.5, 0.5], radius: 0.1, shape: 'spheroid', aspectRatio: 2 };
  const campaign = { cell: { coatingRule: 'similar' }, analysis: 'none' };
  const { row } = await homogenize(campaign, { cell: { size: [1, 1, 1], particles: [spheroid] } });
  // The copy whose tips touch those of its images is 2.5 times as long.
  const volume = (4 / 3) * Math.PI * 2 * 0.1 ** 3;
  expect(row.packingRatio).toBeCloseTo((volume * (2.5 ** 3 - 1)) / (1 - volume), 9);
});

test('a sweep over materials solves the same cells', async () => {
  const { store } = await run(
    smallCampaign({ sweep: { 'particles.material.E': ['75 GPa', '400 GPa'] } }),
  );
  const ratios = readTable(store, 'small').map(({ packingRatio }) => packingRatio);
  expect(ratios.slice(0, 5)).toEqual(ratios.slice(5));
  expect(new Set(ratios).size).toBe(5);
});

test.each([
  ['equal phases', ['particles.material.E=75 GPa', 'particles.material.nu=0.3']],
  ['no particles', ['particles.volumeFraction=0']],
])('%s give the matrix, and no NaN', async (_, settings) => {
  const campaign = smallCampaign({ analysis: undefined, sweep: undefined, samples: 2 });
  const { store, status } = await run(
    campaign,
    ...settings.flatMap((setting) => ['--set', setting]),
  );
  expect(status).toBe(0);
  const [summary] = readTable(store, 'small', 'summary');
  expect(summary.youngMean / 75e9).toBeCloseTo(1, 5);
  expect(summary.nu12Mean).toBeCloseTo(0.3, 5);
  const values = [summary, ...readTable(store, 'small')].flatMap(Object.values);
  expect(values.filter(Number.isNaN)).toEqual([]);
});
