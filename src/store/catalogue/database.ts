import { existsSync, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { InputError, messageOf, OperationError } from '#errors';
import { maskSecrets } from '#secrets';
import type { PrismaClient } from '../generated/sqlite/client.js';
import { migrate } from './migrate.js';

/** The two generated clients have the same models, so one type stands for both. */
export type Database = PrismaClient;

/** Where a store keeps its tables, and its catalogue unless that is on PostgreSQL. */
export interface StoreLocation {
  folder: string;
  databaseUrl?: string;
}

const BUSY_TIMEOUT_MS = 30_000;
const BUSY_RETRY_MS = 20;
const CONNECT_TIMEOUT_MS = 5_000;
const QUERY_TIMEOUT_MS = 120_000;

export function locateStore(folder = process.env.RVESWEEP_STORE || 'rvesweep-data'): StoreLocation {
  const databaseUrl = process.env.DATABASE_URL || undefined;
  if (databaseUrl !== undefined && !/^postgres(ql)?:\/\//.test(databaseUrl)) {
    throw new InputError(
      `DATABASE_URL is "${maskSecrets(databaseUrl)}". Give a postgresql:// address, or unset it to use SQLite in the store's folder.`,
    );
  }
  return { folder: resolve(folder), databaseUrl };
}

export function sqliteFile({ folder }: StoreLocation): string {
  return join(folder, 'catalogue.db');
}

/** Commands that only read use this, so that they leave no empty store behind. */
export function hasCatalogue(location: StoreLocation): boolean {
  return location.databaseUrl !== undefined || existsSync(sqliteFile(location));
}

/** Opens the catalogue, creating or migrating it as needed. */
export async function openDatabase(location: StoreLocation): Promise<Database> {
  const { databaseUrl } = location;
  let client: Database | undefined;
  try {
    client = databaseUrl ? await postgresClient(databaseUrl) : await sqliteClient(location);
    await migrate(client, databaseUrl ? 'postgresql' : 'sqlite', describe(location));
    if (!databaseUrl) {
      await useWriteAheadLog(client);
    }
    return withPlainErrors(client, location);
  } catch (error) {
    await client?.$disconnect();
    throw explain(error, location);
  }
}

export async function withDatabase<Result>(
  location: StoreLocation,
  use: (db: Database) => Promise<Result>,
): Promise<Result> {
  const db = await openDatabase(location);
  try {
    return await use(db);
  } finally {
    await closeDatabase(db);
  }
}

export function closeDatabase(db: Database): Promise<void> {
  return db.$disconnect();
}

async function sqliteClient(location: StoreLocation): Promise<Database> {
  const [{ SqliteAdapter }, { PrismaClient }] = await Promise.all([
    import('./sqlite-adapter.js'),
    import('../generated/sqlite/client.js'),
  ]);
  mkdirSync(location.folder, { recursive: true });
  const url = pathToFileURL(sqliteFile(location)).href;
  return new PrismaClient({ adapter: new SqliteAdapter({ url, timeout: BUSY_TIMEOUT_MS }) });
}

/** With a write-ahead log, readers never wait for a run, and a commit needs no flush. */
async function useWriteAheadLog(client: Database): Promise<void> {
  const deadline = Date.now() + BUSY_TIMEOUT_MS;
  for (;;) {
    try {
      await client.$queryRawUnsafe('PRAGMA journal_mode = WAL');
      break;
    } catch (error) {
      // For this switch SQLite does not wait for another writer, whatever the busy timeout.
      if (!messageOf(error).includes('SQLITE_BUSY') || Date.now() > deadline) {
        throw error;
      }
      await sleep(BUSY_RETRY_MS);
    }
  }
  await client.$queryRawUnsafe('PRAGMA synchronous = NORMAL');
}

async function postgresClient(connectionString: string): Promise<Database> {
  const [{ PrismaPg }, { PrismaClient }] = await Promise.all([
    import('@prisma/adapter-pg'),
    import('../generated/postgresql/client.js'),
  ]);
  const adapter = new PrismaPg({
    connectionString,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    query_timeout: QUERY_TIMEOUT_MS,
  });
  return new PrismaClient({ adapter }) as unknown as Database;
}

function withPlainErrors(client: Database, location: StoreLocation): Database {
  const extended = client.$extends({
    query: {
      $allOperations: ({ args, query }) =>
        query(args).catch((error: unknown) => Promise.reject(explain(error, location))),
    },
  });
  return extended as unknown as Database;
}

function describe(location: StoreLocation): string {
  return location.databaseUrl ? maskSecrets(location.databaseUrl) : sqliteFile(location);
}

const ADVICE: [RegExp, string][] = [
  [
    /disk is full|no space left|ENOSPC|disk I\/O error/i,
    'The disk is full or failing. Free some space and run again: stored results are kept.',
  ],
  [
    /ECONNREFUSED|ENOTFOUND|can't reach|connection (terminated|timeout)|closed the connection/i,
    'PostgreSQL is unreachable. Start it, or correct DATABASE_URL.',
  ],
];

function explain(error: unknown, location: StoreLocation): OperationError {
  if (error instanceof OperationError) {
    return error;
  }
  // Prisma puts the cause on the last line, after an echo of the call.
  const lastLine = messageOf(error).trim().split('\n').at(-1) ?? '';
  const code = (error as { code?: string }).code ?? '';
  const advice = ADVICE.find(([pattern]) => pattern.test(`${code} ${lastLine}`))?.[1] ?? '';
  const cause = maskSecrets(lastLine.replace(/^Raw query failed.*Message: `(.*)`$/, '$1'));
  const message = `Cannot use the catalogue ${describe(location)}: ${cause}\n${advice}`;
  return new OperationError(message.trim(), { cause: error });
}
