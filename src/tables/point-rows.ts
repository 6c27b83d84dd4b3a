// Streams a campaign's stored samples into the rows of a table, point by point.

import { setImmediate } from 'node:timers/promises';
import type { Definition } from '#store/catalogue/campaigns';
import type { Database } from '#store/catalogue/database';
import type { StoredPoint } from '#store/catalogue/points';
import { readResultPages, type SampleResult } from '#store/catalogue/results';
import { type Column, mergeColumns, type Row } from '#table';

export interface StoredCampaign {
  db: Database;
  definition: Definition;
  points: StoredPoint[];
  signal?: AbortSignal;
}

/** A table whose `columns` leave out the leading `point` and swept fields. Its rows have them. */
export interface PointTable {
  columns: Column[];
  rows: AsyncIterable<Row[]>;
}

/** Makes rows from one point's samples: `add` after each sample, and `finish` after the last. */
export interface RowBuilder {
  add(result: SampleResult): Row[] | undefined;
  finish?(): Promise<Row[] | undefined> | Row[];
}

const ROWS_PER_BATCH = 500;
const BUSY_LIMIT_MS = 100;

export function columnsOverPoints(
  { points }: StoredCampaign,
  columnsOf: (point: StoredPoint) => Column[],
) {
  return points.reduce<Column[]>((all, point) => mergeColumns([all, columnsOf(point)]), []);
}

/** Streams the rows that each point's builder makes, led by the point and its swept fields. */
export async function* rowsOverPoints(
  stored: StoredCampaign,
  builderOf: (point: StoredPoint) => RowBuilder,
  options?: { withDetails: boolean },
): AsyncGenerator<Row[]> {
  const results = flatten(readResultPages(stored.db, stored.points, options));
  let next = await results.next();
  let batch: Row[] = [];
  let busySince = performance.now();

  async function* emit({ index, spec }: StoredPoint, rows: Row[] = []) {
    for (const row of rows) {
      batch.push({ point: index, ...spec.swept, ...row });
    }
    if (batch.length >= ROWS_PER_BATCH || performance.now() - busySince > BUSY_LIMIT_MS) {
      yield batch;
      batch = [];
      // SQLite answers without a turn of the event loop, which Ctrl-C and heartbeats need.
      await setImmediate();
      stored.signal?.throwIfAborted();
      busySince = performance.now();
    }
  }

  for (const point of stored.points) {
    const builder = builderOf(point);
    for (; !next.done && next.value.point === point; next = await results.next()) {
      yield* emit(point, builder.add(next.value));
    }
    yield* emit(point, await builder.finish?.());
  }
  yield batch;
}

async function* flatten<Item>(pages: AsyncIterable<Item[]>): AsyncGenerator<Item, void> {
  for await (const page of pages) {
    yield* page;
  }
}
