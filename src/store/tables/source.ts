import { setImmediate } from 'node:timers/promises';
import { type Column, mergeColumns, type Row } from '../../table.js';
import type { Definition } from '../catalogue/campaigns.js';
import type { Database } from '../catalogue/database.js';
import type { StoredPoint } from '../catalogue/points.js';
import { readResults, type SampleResult } from '../catalogue/results.js';

/** A stored campaign, from which tables are made. */
export interface Source {
  db: Database;
  definition: Definition;
  points: StoredPoint[];
  signal?: AbortSignal;
}

/** A table without the leading `point` and swept fields, which each row must carry. */
export interface PointTable {
  columns: Column[];
  rows: AsyncIterable<Row[]>;
}

/** Turns one point's samples into rows, as they come and at their end. */
export interface PointReader {
  add(result: SampleResult): Row[];
  finish?(): Promise<Row[]> | Row[];
}

const ROWS_PER_BATCH = 500;
const BUSY_LIMIT_MS = 100;

export function columnsOverPoints({ points }: Source, columnsOf: (point: StoredPoint) => Column[]) {
  return points.reduce<Column[]>((all, point) => mergeColumns([all, columnsOf(point)]), []);
}

/** Streams the rows that a reader for each point makes, each led by the point and its fields. */
export async function* rowsOverPoints(
  source: Source,
  readerOf: (point: StoredPoint) => PointReader,
  options?: { withDetails: boolean },
): AsyncGenerator<Row[]> {
  const results = oneByOne(readResults(source.db, source.points, options));
  let next = await results.next();
  let batch: Row[] = [];
  let busySince = performance.now();

  async function* emit({ index, spec }: StoredPoint, rows: Row[]) {
    for (const row of rows) {
      batch.push({ point: index, ...spec.swept, ...row });
    }
    if (batch.length >= ROWS_PER_BATCH || performance.now() - busySince > BUSY_LIMIT_MS) {
      yield batch;
      batch = [];
      // SQLite answers without a turn of the event loop, which Ctrl-C and heartbeats need.
      await setImmediate();
      source.signal?.throwIfAborted();
      busySince = performance.now();
    }
  }

  for (const point of source.points) {
    const reader = readerOf(point);
    for (; !next.done && next.value.point === point; next = await results.next()) {
      yield* emit(point, reader.add(next.value));
    }
    yield* emit(point, (await reader.finish?.()) ?? []);
  }
  yield batch;
}

async function* oneByOne<Item>(pages: AsyncIterable<Item[]>): AsyncGenerator<Item, void> {
  for await (const page of pages) {
    yield* page;
  }
}
