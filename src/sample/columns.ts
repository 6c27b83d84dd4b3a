import { analysisOf } from '#analyses/registry';
import type { Point } from '#spec/point';
import { type Column, floatColumn, integerColumn, mergeColumns, textColumn } from '#table';
import { sourceOf } from './sources/registry.js';

export const SAMPLE_COLUMN = integerColumn(
  'sample',
  'The number of the sample in its point, from 0',
);

const LEADING_COLUMNS = [
  SAMPLE_COLUMN,
  integerColumn('candidate', 'The number of the candidate cell that the sample is'),
  textColumn('status', 'ok, unconverged or failed. Only ok rows enter the summary'),
  textColumn('reason', 'Why the sample is not ok'),
  textColumn('warning', 'What a reader of this row should know'),
];

const SECONDS_COLUMN = floatColumn('seconds', 's', 'The time that the sample took on one core');

/** The columns of a point's rows in the samples table, after the swept fields. */
export function sampleColumns(point: Point): Column[] {
  return mergeColumns([
    LEADING_COLUMNS,
    sourceOf(point).columns(point),
    analysisOf(point).columns(point),
    [SECONDS_COLUMN],
  ]);
}
