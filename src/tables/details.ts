// The tables with several rows for each sample, and the mean of the curves at each step.

import type { DetailTable } from '#analyses/analysis';
import { analysisOf } from '#analyses/registry';
import { SAMPLE_COLUMN } from '#sample/columns';
import type { StoredPoint } from '#store/catalogue/points';
import { createStatistics, statisticsColumns } from '#summary/statistics';
import { type Column, integerColumn } from '#table';
import {
  columnsOverPoints,
  type PointTable,
  type RowBuilder,
  rowsOverPoints,
  type StoredCampaign,
} from './point-rows.js';

function detailColumns({ spec }: StoredPoint, table: DetailTable): Column[] {
  return analysisOf(spec).detailColumns?.(spec)[table] ?? [];
}

export function detailTable(stored: StoredCampaign, table: DetailTable): PointTable | undefined {
  const columns = columnsOverPoints(stored, (point) => detailColumns(point, table));
  if (columns.length === 0) {
    return undefined;
  }
  const builder: RowBuilder = {
    add: ({ sample, details }) => details?.[table]?.map((row) => ({ sample, ...row })),
  };
  const rows = rowsOverPoints(stored, () => builder, { withDetails: true });
  return { columns: [SAMPLE_COLUMN, ...columns], rows };
}

export function curveSummaryTable(stored: StoredCampaign): PointTable | undefined {
  const columns = columnsOverPoints(stored, (point) => detailColumns(point, 'curves'));
  const step = columns.find(({ name }) => name === 'step');
  if (step === undefined) {
    return undefined;
  }
  const count = integerColumn('n', 'The samples with status ok, which the statistics are of');
  return {
    columns: [step, count, ...statisticsColumns(columns)],
    rows: rowsOverPoints(stored, curveSummaryBuilder, { withDetails: true }),
  };
}

/** As in the summary, only ok samples count: one that stopped early would put a jump in the mean. */
function curveSummaryBuilder(point: StoredPoint): RowBuilder {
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
    },
    finish: () =>
      [...steps].map(([step, statistics]) => ({
        step,
        n,
        ...statistics.finish(point.spec.confidence),
      })),
  };
}
