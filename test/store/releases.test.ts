// What users stored with any release opens, whole, with this one. Each file in releases/ is the
// folder in which that release ran CAMPAIGNS. With RECORD_RELEASE=<version>, this one's is added.

import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { readResults } from 'rvesweep';
import { describe, expect, test } from 'vitest';
import { withDatabase } from '#store/catalogue/database';
import { readTable, smallCampaign } from '#test/support/campaigns';
import { rvesweepJson, scratchFolder, writeInput } from '#test/support/cli';
import { ROOT } from '#test/support/outside';
import { NUMERICS_VERSION } from '#version';

const RELEASES = join(ROOT, 'test/store/releases');
const PLASTIC = {
  E: '70 GPa',
  nu: 0.3,
  plasticity: { yieldStress: '100 MPa', h: '200 MPa', q: 0.5 },
};

const CAMPAIGNS = [
  smallCampaign({
    name: 'filtered',
    samples: 2,
    filter: { packingRatio: { target: 0.1, tolerance: 0.05 } },
    models: ['mori-tanaka', 'mrp'],
  }),
  smallCampaign({
    name: 'curves',
    samples: 2,
    sweep: undefined,
    matrix: PLASTIC,
    analysis: { type: 'loading', resolution: 8, load: { strain: { e23: 0.004 }, steps: 3 } },
  }),
];

/** Runs the campaigns and returns every file but the reports, which any release writes anew. */
async function storeOfThisRelease() {
  const cwd = scratchFolder();
  for (const campaign of CAMPAIGNS) {
    await rvesweepJson(['run', writeInput(cwd, `${campaign.name}.json`, campaign)], { cwd });
  }
  await rvesweepJson(['generate', 'filtered.json', '-o', 'filtered.cell'], { cwd });
  await withDatabase({ folder: join(cwd, 'rvesweep-data') }, async (db) => {
    // Leaves no trace of the machine, and all in one file.
    await db.campaign.updateMany({ data: { host: 'laptop', pid: 1 } });
    await db.$queryRawUnsafe('VACUUM');
    await db.$queryRawUnsafe('PRAGMA wal_checkpoint(TRUNCATE)');
  });
  const files = readdirSync(cwd, { recursive: true }).filter(
    (file) => statSync(join(cwd, file)).isFile() && !/(\.html|-wal|-shm)$/.test(file),
  );
  return Object.fromEntries(files.map((file) => [file, readFileSync(join(cwd, file), 'base64')]));
}

function unpack(release) {
  const cwd = scratchFolder();
  const { files, numerics } = JSON.parse(gunzipSync(readFileSync(join(RELEASES, release))));
  for (const [file, content] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, file)), { recursive: true });
    writeFileSync(join(cwd, file), content, 'base64');
  }
  return { cwd, store: join(cwd, 'rvesweep-data'), numerics };
}

if (process.env.RECORD_RELEASE) {
  test('record this release', async () => {
    const files = await storeOfThisRelease();
    expect(Object.keys(files)).toContain('rvesweep-data/catalogue.db');
    const packed = gzipSync(JSON.stringify({ numerics: NUMERICS_VERSION, files }));
    writeFileSync(join(RELEASES, `${process.env.RECORD_RELEASE}.json.gz`), packed);
  });
}

describe.each(readdirSync(RELEASES))('the store of %s', (release) => {
  test.each(['filtered', 'curves'])('gives the tables of "%s" again', async (name) => {
    const { cwd, store } = unpack(release);
    expect((await readResults(name, { store })).samples.numRows).toBeGreaterThan(1);
    expect(await rvesweepJson(['status', name], { cwd })).toMatchObject({ state: 'done' });
    await rvesweepJson(['export', name, '--format', 'arrow', '--out', name], { cwd });
    const tables = readdirSync(join(store, name)).filter((file) => file.endsWith('.arrow'));
    expect(tables.length).toBeGreaterThanOrEqual(3);
    for (const table of tables.map((file) => file.replace('.arrow', ''))) {
      expect(readTable(cwd, name, table), table).toMatchObject(readTable(store, name, table));
    }
  });

  test('has a cell file that still measures as its row says', async () => {
    const { cwd, store } = unpack(release);
    const [{ packingRatio, minGap }] = readTable(store, 'filtered');
    expect(await rvesweepJson(['inspect', 'filtered.cell'], { cwd })).toMatchObject({
      packingRatio: expect.closeTo(packingRatio, 9),
      minGap: expect.closeTo(minGap, 9),
    });
  });

  test('is reused if, and only if, the numerics are the same', async () => {
    const { cwd, store, numerics } = unpack(release);
    const [stored] = readTable(store, 'filtered');
    const isSame = numerics === NUMERICS_VERSION;
    const run = await rvesweepJson(['run', 'filtered.json', '--set', 'samples=3'], { cwd });
    expect([run.reused, run.computed]).toEqual(isSame ? [4, 2] : [0, 6]);
    if (isSame) {
      const { shear } = await rvesweepJson(['solve', 'filtered.json'], { cwd });
      expect(shear / stored.shear, 'raise NUMERICS_VERSION').toBeCloseTo(1, 6);
    }
  });
});
