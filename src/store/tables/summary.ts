import { sampleColumns } from '../../analyses/index.js';
import { sizeConvergence } from '../../analyses/summary/convergence.js';
import { createSummary, summaryColumns } from '../../analyses/summary/index.js';
import { integerColumn, type Row } from '../../table.js';
import type { Database } from '../catalogue/database.js';
import type { StoredPoint } from '../catalogue/points.js';
import { firstRow } from '../catalogue/results.js';
import { countCandidates, unreachedRows } from './screened.js';
import {
  columnsOverPoints,
  type PointReader,
  type PointTable,
  rowsOverPoints,
  type Source,
} from './source.js';

const CANDIDATES = integerColumn('candidates', 'Candidate cells up to the last sample');
const NOT_SOLVED = { status: 'failed', reason: 'the dilute problem has not been solved yet' };

export function summaryTable(source: Source): PointTable {
  const columns = columnsOverPoints(source, ({ spec }) =>
    summaryColumns(spec, sampleColumns(spec)),
  );
  columns.splice(columns.findIndex(({ name }) => name === 'nFailed') + 1, 0, CANDIDATES);
  return { columns, rows: rowsOverPoints(source, (point) => summarize(source.db, point)) };
}

/** What a sweep over `count` says about the size of the cell, if the campaign has one. */
export async function convergenceTable(source: Source) {
  const campaign = { ...source.definition, points: source.points.map(({ spec }) => spec) };
  // Asked first without rows, so that other campaigns never hold their whole summary.
  if (sizeConvergence(campaign, []) === undefined) {
    return undefined;
  }
  const summaries: Row[] = [];
  for await (const batch of summaryTable(source).rows) {
    summaries.push(...batch);
  }
  const table = sizeConvergence(campaign, summaries);
  return table && { columns: table.columns, rows: [table.rows] };
}

/** Gives the point's one row of the summary. */
export function summarize(db: Database, point: StoredPoint): PointReader {
  const summary = createSummary(point.spec, sampleColumns(point.spec));
  return {
    add({ row }) {
      summary.add(row);
      return [];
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
