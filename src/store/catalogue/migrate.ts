import { readdirSync, readFileSync } from 'node:fs';
import { Refusal } from '#errors';
import { packagePath, VERSION } from '#version';
import type { PrismaClient as Database } from '../generated/sqlite/client.js';

type Provider = 'sqlite' | 'postgresql';

const FIND_MIGRATION_TABLE: Record<Provider, string> = {
  sqlite: `SELECT 1 FROM sqlite_master WHERE name = 'Migration'`,
  postgresql: `SELECT 1 WHERE to_regclass('"Migration"') IS NOT NULL`,
};

const CREATE_MIGRATION_TABLE = `CREATE TABLE IF NOT EXISTS "Migration" ("name" TEXT PRIMARY KEY, "release" TEXT NOT NULL)`;

const TRANSACTION_LIMITS = { maxWait: 60_000, timeout: 3_600_000 };

/** Applies the migrations that the catalogue lacks. Refuses a newer release's catalogue. */
export async function migrate(db: Database, provider: Provider, place: string): Promise<void> {
  const known = readdirSync(packagePath('infra/migrations', provider)).sort();
  const applied = await appliedMigrations(db, provider);
  for (const [name, release] of applied) {
    if (!known.includes(name)) {
      throw new Refusal(
        `The catalogue ${place} was written by rvesweep ${release}, which is newer than this one (${VERSION}). It was left untouched. Upgrade rvesweep, or use another store.`,
      );
    }
  }
  for (const name of known.filter((name) => !applied.has(name))) {
    try {
      await apply(db, provider, name);
    } catch (error) {
      const appliedMeanwhile = (await appliedMigrations(db, provider)).has(name);
      if (!appliedMeanwhile) {
        throw error;
      }
    }
  }
}

/** The release that applied each migration, by the migration's name. */
async function appliedMigrations(db: Database, provider: Provider): Promise<Map<string, string>> {
  const tables = await db.$queryRawUnsafe<unknown[]>(FIND_MIGRATION_TABLE[provider]);
  if (tables.length === 0) {
    return new Map();
  }
  const rows = await db.$queryRaw<{ name: string; release: string }[]>`
    SELECT "name", "release" FROM "Migration"`;
  return new Map(rows.map(({ name, release }) => [name, release]));
}

async function apply(db: Database, provider: Provider, name: string): Promise<void> {
  const script = readFileSync(packagePath('infra/migrations', provider, name), 'utf8');
  const statements = script.split(/;\s*$/m).filter((statement) => statement.trim() !== '');
  await inTransaction(db, provider, async (transaction) => {
    // The migration's row comes first: if two processes migrate at once, its key stops one.
    await transaction.$executeRawUnsafe(CREATE_MIGRATION_TABLE);
    await transaction.$executeRaw`INSERT INTO "Migration" VALUES (${name}, ${VERSION})`;
    for (const statement of statements) {
      await transaction.$executeRawUnsafe(statement);
    }
  });
}

async function inTransaction(
  db: Database,
  provider: Provider,
  work: (transaction: Pick<Database, '$executeRaw' | '$executeRawUnsafe'>) => Promise<void>,
): Promise<void> {
  if (provider === 'postgresql') {
    return db.$transaction(work, TRANSACTION_LIMITS);
  }
  // $transaction would leave its connection to the garbage collector, and so to the double close
  // that SqliteAdapter avoids. Nothing else uses the client while it migrates.
  await db.$executeRawUnsafe('BEGIN IMMEDIATE');
  try {
    await work(db);
    await db.$executeRawUnsafe('COMMIT');
  } catch (error) {
    // After some errors, such as a full disk, SQLite has rolled back already.
    await db.$executeRawUnsafe('ROLLBACK').catch(() => {});
    throw error;
  }
}
