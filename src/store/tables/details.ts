// The tables with several rows for each sample, and the mean of the curves at each step.

import type { DetailTable } from '../../analyses/analysis.js';
import { analysisOf, SAMPLE_COLUMN } from '../../analyses/index.js';
import { createStatistics, statisticsColumns } from '../../analyses/summary/statistics.js';
import { type Column, integerColumn } from '../../table.js';
import type { StoredPoint } from '../catalogue/points.js';
import {
  columnsOverPoints,
  type PointReader,
  type PointTable,
  rowsOverPoints,
  type Source,
} from './source.js';

function detailColumns({ spec }: StoredPoint, table: DetailTable): Column[] {
  return analysisOf(spec).detailColumns?.(spec)[table] ?? [];
}

export function detailTable(source: Source, table: DetailTable): PointTable | undefined {
  const columns = columnsOverPoints(source, (point) => detailColumns(point, table));
  if (columns.length === 0) {
    return undefined;
  }
  const reader: PointReader = {
    add: ({ sample, details }) => (details?.[table] ?? []).map((row) => ({ sample, ...row })),
  };
  const rows = rowsOverPoints(source, () => reader, { withDetails: true });
  return { columns: [SAMPLE_COLUMN, ...columns], rows };
}

export function curveSummaryTable(source: Source): PointTable | undefined {
  const columns = columnsOverPoints(source, (point) => detailColumns(point, 'curves'));
  const step = columns.find(({ name }) => name === 'step');
  if (step === undefined) {
    return undefined;
  }
  const count = integerColumn('n', 'The samples with status ok, which the statistics are of');
  return {
    columns: [step, count, ...statisticsColumns(columns)],
    rows: rowsOverPoints(source, summarizeCurves, { withDetails: true }),
  };
}

/** As in the summary, only ok samples count: one that stopped early would put a jump in the mean. */
function summarizeCurves(point: StoredPoint): PointReader {
  const columns = detailColumns(point, 'curves');
  const steps = new Map<number, ReturnType<typeof createStatistics>>();
  let n = 0;
  return {
    add({ row, details }) {
      if (row.status === 'ok') {
        n += 1;
        for (const values of details?.curves ?? []) {
          const statistics = steps.get(values.step as number) ?? createStatistics(columns);
          statistics.add(values);
          steps.set(values.step as number, statistics);
        }
      }
      return [];
    },
    finish: () =>
      [...steps].map(([step, statistics]) => ({
        step,
        n,
        ...statistics.finish(point.spec.confidence),
      })),
  };
}
