import { createHash } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { sqliteFile, withDatabase } from '#store/catalogue/database';
import { migrate } from '#store/catalogue/migrate';
import { recordResults, storedSamples } from '#store/catalogue/results';
import { numbersOf, readTable, smallCampaign } from '#test/support/campaigns';
import { rvesweep, rvesweepJson, scratchFolder, writeInput } from '#test/support/cli';
import { postgresPrograms, startPostgres } from '#test/support/servers';
import { MIGRATED_SCHEMA, sqlToCurrentSchema } from '../../scripts/schema-diff.js';

const hasPostgres = postgresPrograms() !== undefined;
let postgres;
let serverFolder;
let databases = 0;

beforeAll(async () => {
  serverFolder = mkdtempSync(join(tmpdir(), 'rvesweep-postgres-'));
  postgres = hasPostgres ? await startPostgres(serverFolder) : undefined;
});

afterAll(async () => {
  await postgres?.stop();
  rmSync(serverFolder, { recursive: true, force: true });
});

function newStore(provider) {
  const folder = scratchFolder();
  const databaseUrl =
    provider === 'postgresql' ? postgres.createDatabase(`store${databases++}`) : undefined;
  const options = { cwd: folder, env: { RVESWEEP_STORE: folder, DATABASE_URL: databaseUrl } };
  const run = (campaign) =>
    rvesweepJson(['run', writeInput(folder, 'campaign.json', campaign)], options);
  return { folder, databaseUrl, options, run };
}

const STRUCTURE = {
  sqlite: `SELECT m.name AS "table", c.name, c.type, c."notnull", c.pk FROM sqlite_master m, pragma_table_info(m.name) c
    WHERE m.type = 'table' AND m.name <> 'Migration'
    UNION ALL SELECT name, sql, '', 0, 0 FROM sqlite_master WHERE type = 'index' AND sql IS NOT NULL ORDER BY 1, 2`,
  postgresql: `SELECT table_name::text, column_name::text, data_type || is_nullable FROM information_schema.columns
    WHERE table_schema = 'public' AND table_name <> 'Migration'
    UNION ALL SELECT indexname::text, indexdef, '' FROM pg_indexes
    WHERE schemaname = 'public' AND tablename <> 'Migration' ORDER BY 1, 2`,
};

describe.each(hasPostgres ? ['sqlite', 'postgresql'] : ['sqlite'])('on %s', (provider) => {
  test('the migrations build what schema.prisma describes', async () => {
    expect(await sqlToCurrentSchema(provider, MIGRATED_SCHEMA)).toBe('');
    await withDatabase(newStore(provider), async (db) => {
      const migrated = await db.$queryRawUnsafe(STRUCTURE[provider]);
      const script = await sqlToCurrentSchema(provider);
      for (const [, table] of script.matchAll(/CREATE TABLE ("\w+")/g)) {
        await db.$executeRawUnsafe(`DROP TABLE ${table}`);
      }
      for (const statement of script.split(';').slice(0, -1)) {
        await db.$executeRawUnsafe(statement);
      }
      expect(migrated.length).toBeGreaterThan(30);
      expect(migrated).toEqual(await db.$queryRawUnsafe(STRUCTURE[provider]));
    });
  });

  test('several processes can create one catalogue at the same moment', async () => {
    const { folder, options } = newStore(provider);
    const runs = ['a', 'b', 'c'].map((name) => {
      const file = writeInput(folder, `${name}.json`, smallCampaign({ name, samples: 2 }));
      return rvesweepJson(['run', file, '--workers', '1'], options);
    });
    expect((await Promise.all(runs)).map(({ samples }) => samples)).toEqual([4, 4, 4]);
  });

  test('a migration that fails half-way leaves nothing of itself', async () => {
    await withDatabase(newStore(provider), async (db) => {
      const script = await sqlToCurrentSchema(provider);
      const tables = [...script.matchAll(/CREATE TABLE ("\w+")/g)].map(([, table]) => table);
      // The last table stays, and is in the migration's way once it has made the others.
      for (const table of ['"Migration"', ...tables.slice(0, -1)]) {
        await db.$executeRawUnsafe(`DROP TABLE ${table}`);
      }
      const before = await db.$queryRawUnsafe(STRUCTURE[provider]);
      await expect(migrate(db, provider, 'the test')).rejects.toThrow(/already exists/);
      expect(await db.$queryRawUnsafe(STRUCTURE[provider])).toEqual(before);
    });
  });

  test('recording a sample twice keeps the first row', async () => {
    await withDatabase(newStore(provider), async (db) => {
      const results = (row) =>
        Array.from({ length: 300 }, (_, sample) => ({
          series: 's',
          sample,
          status: 'ok',
          reason: null,
          row,
          details: null,
        }));
      await recordResults(db, 'first', results('"early"').slice(100, 200));
      await recordResults(db, 'second', results('"late"'));
      expect((await storedSamples(db, 's', 1000)).size).toBe(300);
      expect(await db.result.count({ where: { row: '"early"', run: 'first' } })).toBe(100);
    });
  });

  test('only what is new is computed, whatever the name', async () => {
    const { run, folder } = newStore(provider);
    expect(await run(smallCampaign())).toMatchObject({
      points: 2,
      samples: 10,
      computed: 10,
      reused: 0,
      failed: 0,
    });
    const first = readTable(folder, 'small');
    expect(await run(smallCampaign({ samples: 7 }))).toMatchObject({ computed: 4, reused: 10 });
    const wider = smallCampaign({
      samples: 7,
      sweep: { 'particles.volumeFraction': ['5%', '10%', '20%'] },
    });
    expect(await run(wider)).toMatchObject({ samples: 21, computed: 7, reused: 14 });
    expect(await run(smallCampaign({ name: 'renamed' }))).toMatchObject({
      computed: 0,
      reused: 10,
    });
    expect(readTable(folder, 'renamed')).toEqual(first);
  });

  test('deleting a campaign keeps the results that another uses, and no others', async () => {
    const store = newStore(provider);
    const { run, options } = store;
    await run(smallCampaign({ name: 'both', seed: 99 }));
    await run(smallCampaign({ name: 'both' }));
    await run(smallCampaign({ name: 'one', sweep: { 'particles.volumeFraction': [0.1] } }));
    await rvesweepJson(['delete', 'both'], options);
    expect(await rvesweepJson(['list'], options)).toMatchObject([
      { name: 'one', state: 'done', done: 5, total: 5 },
    ]);
    expect(await withDatabase(store, (db) => db.result.count())).toBe(5);
    expect(() => readTable(store.folder, 'both')).toThrow(/ENOENT/);
  });

  test('a catalogue from a newer release is refused and left as it was', async () => {
    const store = newStore(provider);
    await store.run(smallCampaign());
    const everything = await withDatabase(store, async (db) => {
      await db.$executeRawUnsafe(`INSERT INTO "Migration" VALUES ('9999-future.sql', '9.0.0')`);
      await db.$queryRawUnsafe(
        provider === 'sqlite' ? 'PRAGMA wal_checkpoint(TRUNCATE)' : 'SELECT 1',
      );
      return (
        provider === 'sqlite' &&
        createHash('sha256')
          .update(readFileSync(sqliteFile(store)))
          .digest('hex')
      );
    });
    for (const command of [['run', 'campaign.json'], ['delete', 'small'], ['list']]) {
      const { status, stderr } = await rvesweep(command, store.options);
      expect(status).toBe(1);
      expect(stderr).toMatch(/written by rvesweep 9\.0\.0.*untouched/);
      expect(stderr).not.toContain('hunter2');
    }
    if (provider === 'sqlite') {
      expect(
        createHash('sha256')
          .update(readFileSync(sqliteFile(store)))
          .digest('hex'),
      ).toBe(everything);
    }
    expect(readTable(store.folder, 'small')).toHaveLength(10);
  });
});

test.skipIf(!hasPostgres)('both databases give the same tables', async () => {
  const campaign = smallCampaign({
    filter: { packingRatio: { target: 0.1, tolerance: 0.02 } },
    samples: { min: 3, max: 20, precision: '0.3%', of: 'shear' },
  });
  const [onSqlite, onPostgres] = ['sqlite', 'postgresql'].map(newStore);
  await onSqlite.run(campaign);
  await onPostgres.run(campaign);
  expect(numbersOf(onPostgres.folder, 'small')).toEqual(numbersOf(onSqlite.folder, 'small'));
});

test('the switch to a write-ahead log waits for another writer', async () => {
  const store = newStore('sqlite');
  await withDatabase(store, async (writer) => {
    await writer.$queryRawUnsafe('PRAGMA journal_mode = DELETE');
    await writer.$executeRawUnsafe('BEGIN IMMEDIATE');
    const [mode] = await Promise.all([
      withDatabase(store, (db) => db.$queryRawUnsafe('PRAGMA journal_mode')),
      sleep(1000).then(() => writer.$executeRawUnsafe('ROLLBACK')),
    ]);
    expect(mode).toEqual([{ journal_mode: 'wal' }]);
  });
});

test('a file that is no catalogue is named, and left alone', async () => {
  const { folder, options } = newStore('sqlite');
  writeInput(folder, 'catalogue.db', 'Notes that are not a database. '.repeat(50));
  const { status, stderr } = await rvesweep(['list'], options);
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/^Cannot use the catalogue .*not a database/),
  ]);
  expect(readFileSync(join(folder, 'catalogue.db'), 'utf8')).toMatch(/^Notes/);
});
