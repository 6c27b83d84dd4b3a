// The table of samples, and the two that summarize it: by point, and over the size of the cell.

import { sampleColumns } from '#sample/columns';
import type { Database } from '#store/catalogue/database';
import type { StoredPoint } from '#store/catalogue/points';
import { firstRow } from '#store/catalogue/results';
import { summaryColumns } from '#summary/columns';
import { sizeConvergence } from '#summary/convergence';
import { createSummary } from '#summary/summary';
import { integerColumn, type Row } from '#table';
import {
  columnsOverPoints,
  type PointTable,
  type RowBuilder,
  rowsOverPoints,
  type StoredCampaign,
} from './point-rows.js';
import { countCandidates, unreachedRows } from './screened.js';

const CANDIDATES = integerColumn('candidates', 'Candidate cells up to the last sample');
const NOT_SOLVED = { status: 'failed', reason: 'the dilute problem has not been solved yet' };

export function samplesTable(stored: StoredCampaign): PointTable {
  return {
    columns: columnsOverPoints(stored, ({ spec }) => sampleColumns(spec)),
    rows: rowsOverPoints(stored, (point) => ({
      add: ({ row }) => [row],
      finish: () => unreachedRows(stored.db, point),
    })),
  };
}

export function summaryTable(stored: StoredCampaign): PointTable {
  const columns = columnsOverPoints(stored, ({ spec }) =>
    summaryColumns(spec, sampleColumns(spec)),
  );
  columns.splice(columns.findIndex(({ name }) => name === 'nFailed') + 1, 0, CANDIDATES);
  return { columns, rows: rowsOverPoints(stored, (point) => summaryBuilder(stored.db, point)) };
}

/** What a sweep over `count` says about the size of the cell, if the campaign has one. */
export async function convergenceTable(stored: StoredCampaign) {
  const campaign = { ...stored.definition, points: stored.points.map(({ spec }) => spec) };
  // Asked first without rows, so that other campaigns never hold their whole summary.
  if (sizeConvergence(campaign, [], sampleColumns) === undefined) {
    return undefined;
  }
  const summaries: Row[] = [];
  for await (const batch of summaryTable(stored).rows) {
    summaries.push(...batch);
  }
  const table = sizeConvergence(campaign, summaries, sampleColumns);
  return table && { columns: table.columns, rows: [table.rows] };
}

/** Builds the point's one row of the summary. */
export function summaryBuilder(db: Database, point: StoredPoint): RowBuilder {
  const summary = createSummary(point.spec, sampleColumns(point.spec));
  return {
    add({ row }) {
      summary.add(row);
    },
    async finish() {
      for (const row of await unreachedRows(db, point)) {
        summary.add(row);
      }
      const solved = await Promise.all(point.dilute.map((series) => firstRow(db, series)));
      const dilute = solved.map((row) => row ?? NOT_SOLVED);
      return [{ ...summary.finish({ dilute }), candidates: await countCandidates(db, point) }];
    },
  };
}
