import { join, raw, sqltag } from '@prisma/client/runtime/client';
import type { Database } from './database.js';

/** Prisma refuses a SQLite query with more parameters than this. */
const MAX_PARAMETERS = 999;

type Table = 'Point' | 'Result' | 'ScreenedBlock' | 'Image' | 'Claim';

/**
 * Inserts the records whose keys are new and skips the rest, so that a retry doubles nothing.
 * Prisma's own `skipDuplicates` does not exist for SQLite.
 */
export async function insertNew<Item extends object>(
  db: Database,
  table: Table,
  records: Item[],
): Promise<void> {
  if (records.length === 0) {
    return;
  }
  const fields = Object.keys(records[0]) as (keyof Item & string)[];
  const target = raw(`"${table}" (${fields.map((field) => `"${field}"`).join(', ')})`);
  const perQuery = Math.floor(MAX_PARAMETERS / fields.length);
  for (let first = 0; first < records.length; first += perQuery) {
    const tuples = records
      .slice(first, first + perQuery)
      .map((record) => sqltag`(${join(fields.map((field) => record[field]))})`);
    await db.$executeRaw`INSERT INTO ${target} VALUES ${join(tuples)} ON CONFLICT DO NOTHING`;
  }
}
