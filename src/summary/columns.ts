import type { Point } from '#spec/point';
import { type Column, floatColumn, integerColumn, textColumn } from '#table';
import { modelColumns } from './models/columns.js';
import { statisticsColumns } from './statistics.js';

const COUNT_COLUMNS = [
  integerColumn('n', 'Samples with status ok, which alone enter the means'),
  integerColumn('nFailed', 'Samples that failed or did not converge'),
];

const CLOSING_COLUMNS = [
  floatColumn('confidence', '1', 'The confidence level of the intervals'),
  floatColumn('discretizationError', '1', 'The largest estimated relative error of a sample'),
  textColumn('stoppedBy', 'What ended the sampling: fixed, precision or max; null if unfinished'),
  textColumn('reason', 'Why samples failed'),
  textColumn('warning', 'What to know before using the numbers'),
];

/** These describe the cell and are no results, but readers and the MRP models want their means. */
const CELL_MEASURES = ['achievedFraction', 'packingRatio'];

/** The columns of the samples that get statistics in the summary. */
export function summarizedColumns(sampleColumns: Column[]): Column[] {
  const measures = sampleColumns.filter(
    ({ name, isResult }) => !isResult && CELL_MEASURES.includes(name),
  );
  return [...sampleColumns, ...measures.map((column) => ({ ...column, isResult: true }))];
}

/** The summary's columns after `point` and the swept fields. */
export function summaryColumns(point: Point, sampleColumns: Column[]): Column[] {
  const statistics = statisticsColumns(summarizedColumns(sampleColumns));
  return [...COUNT_COLUMNS, ...statistics, ...CLOSING_COLUMNS, ...modelColumns(point)];
}
