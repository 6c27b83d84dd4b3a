import type { Point } from '../campaign/campaign.js';
import { cellColumns } from '../packing/columns.js';
import { type Column, floatColumn, integerColumn, mergeColumns, textColumn } from '../table.js';
import type { Analysis } from './analysis.js';
import { conductionAnalysis } from './conduction.js';
import { diluteAnalysis } from './dilute.js';
import { elasticAnalysis } from './elastic.js';
import { gradedAnalysis } from './graded.js';
import { loadingAnalysis } from './loading.js';
import { magnetostrictionAnalysis } from './magnetostriction.js';
import { noneAnalysis } from './none.js';

/** Every value of `analysis.type`. The first is the default. */
export const ANALYSES: Analysis[] = [
  elasticAnalysis,
  conductionAnalysis,
  diluteAnalysis,
  loadingAnalysis,
  gradedAnalysis,
  magnetostrictionAnalysis,
  noneAnalysis,
];

export function analysisOf({ analysis }: Point): Analysis {
  const found = ANALYSES.find(({ type }) => type === analysis.type);
  if (found === undefined) {
    throw new Error(`this release has no analysis of type "${analysis.type}"`);
  }
  return found;
}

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
  const analysis = analysisOf(point);
  const hasParticles = analysis.takesCell && point.image === undefined;
  return mergeColumns([
    LEADING_COLUMNS,
    hasParticles ? cellColumns(point.recipe) : [],
    analysis.columns(point),
    [SECONDS_COLUMN],
  ]);
}
