// Results by series and sample number. A series is the samples that share a `seriesKey`.

import { join, raw, sqltag } from '@prisma/client/runtime/client';
import type { Outcome } from '#analyses/analysis';
import type { Row } from '#table';
import type { Result as ResultRecord } from '../generated/sqlite/client.js';
import type { Database } from './database.js';
import { insertNew } from './insert.js';
import type { StoredPoint } from './points.js';

export type NewResult = Omit<ResultRecord, 'run' | 'recordedAt'>;

export interface SampleResult {
  point: StoredPoint;
  sample: number;
  row: Row;
  details?: Outcome['details'];
}

/** Each point, as `p`, with the results that count for it, as `r`. */
export const POINTS_WITH_RESULTS = sqltag`
  "Point" p JOIN "Result" r ON r."series" = p."series" AND r."sample" < p."reached"`;

/** Samples read in one query. Those with curves are far larger. */
const PAGE_SAMPLES = { plain: 2_000, detailed: 100 };

const SERIES_PER_QUERY = 200;

export async function recordResults(db: Database, run: string, results: NewResult[]) {
  const recordedAt = Date.now();
  const records = results.map((result) => ({ ...result, run, recordedAt }));
  await insertNew(db, 'Result', records);
}

/** How many of its samples each point of a group has, by the point's index. */
export async function countResults(db: Database, run: string, group: number) {
  const rows = await db.$queryRaw<{ index: number; stored: bigint }[]>`
    SELECT p."index", COUNT(*) AS "stored" FROM ${POINTS_WITH_RESULTS}
    WHERE p."run" = ${run} AND p."group" = ${group} GROUP BY p."index"`;
  return new Map(rows.map(({ index, stored }) => [Number(index), Number(stored)]));
}

/** Which of a series' first `count` samples are stored. */
export async function storedSamples(db: Database, series: string, count: number) {
  const rows = await db.$queryRaw<{ sample: number }[]>`
    SELECT "sample" FROM "Result" WHERE "series" = ${series} AND "sample" < ${count}`;
  return new Set(rows.map(({ sample }) => Number(sample)));
}

/** How many of the first `count` samples of each series are stored. */
export async function countStored(db: Database, wanted: { series: string; count: number }[]) {
  const counts: number[] = [];
  for (let first = 0; first < wanted.length; first += SERIES_PER_QUERY) {
    const chunk = wanted.slice(first, first + SERIES_PER_QUERY);
    const selects = chunk.map(
      ({ series, count }) => sqltag`
        (SELECT COUNT(*) FROM "Result" WHERE "series" = ${series} AND "sample" < ${count})`,
    );
    const named = selects.map((select, index) => sqltag`${select} AS ${raw(`"count${index}"`)}`);
    const [row] = await db.$queryRaw<Record<string, bigint>[]>`SELECT ${join(named)}`;
    counts.push(...chunk.map((_, index) => Number(row[`count${index}`])));
  }
  return counts;
}

export async function firstRow(db: Database, series: string): Promise<Row | undefined> {
  const result = await db.result.findUnique({ where: { series_sample: { series, sample: 0 } } });
  return result === null ? undefined : JSON.parse(result.row);
}

export async function deleteFailures(db: Database, run: string): Promise<void> {
  await db.$executeRaw`
    DELETE FROM "Result" WHERE "status" <> 'ok'
    AND "series" IN (SELECT "series" FROM "Point" WHERE "run" = ${run})`;
}

/** The stored samples of consecutive points of one run, in order, a bounded page at a time. */
export async function* readResultPages(
  db: Database,
  points: StoredPoint[],
  { withDetails = false } = {},
): AsyncGenerator<SampleResult[]> {
  const pageSamples = withDetails ? PAGE_SAMPLES.detailed : PAGE_SAMPLES.plain;
  for (const chunk of chunksOf(points, pageSamples)) {
    const maxSamples = Math.max(...chunk.map(({ reached }) => reached));
    for (let from = 0; from < maxSamples; from += pageSamples) {
      yield await readPage(db, chunk, [from, from + pageSamples], withDetails);
    }
  }
}

/** Joins small points until they fill a page. A larger point stands alone. */
function* chunksOf(points: StoredPoint[], pageSamples: number): Generator<StoredPoint[]> {
  let chunk: StoredPoint[] = [];
  let samples = 0;
  for (const point of points) {
    const size = Math.max(point.reached, 1);
    if (chunk.length > 0 && samples + size > pageSamples) {
      yield chunk;
      [chunk, samples] = [[], 0];
    }
    chunk.push(point);
    samples += size;
  }
  if (chunk.length > 0) {
    yield chunk;
  }
}

async function readPage(
  db: Database,
  points: StoredPoint[],
  [from, to]: [number, number],
  withDetails: boolean,
): Promise<SampleResult[]> {
  const { run, index: first, reached } = points[0];
  // One upper bound only: given two, SQLite may scan a long series to its end for every page.
  const end = points.length > 1 ? raw('p."reached"') : Math.min(to, reached);
  const records = await db.$queryRaw<(ResultRecord & { index: number })[]>`
    SELECT p."index", r."sample", r."row" ${raw(withDetails ? ', r."details"' : '')}
    FROM "Point" p JOIN "Result" r ON r."series" = p."series"
    WHERE p."run" = ${run} AND p."index" >= ${first} AND p."index" < ${first + points.length}
      AND r."sample" >= ${from} AND r."sample" < ${end}
    ORDER BY p."index", r."sample"`;
  return records.map((record) => ({
    point: points[Number(record.index) - first],
    sample: Number(record.sample),
    row: JSON.parse(record.row),
    details: record.details ? JSON.parse(record.details) : undefined,
  }));
}
