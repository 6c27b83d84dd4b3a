import type { Point } from '../campaign/campaign.js';
import type { Column } from '../table.js';
import type { Analysis } from './analysis.js';
import { noneAnalysis } from './none.js';

/** Every value of `analysis.type`. The first is the default. */
export const ANALYSES: Analysis[] = [noneAnalysis];

export function analysisOf({ analysis }: Point): Analysis {
  const found = ANALYSES.find(({ type }) => type === analysis.type);
  if (found === undefined) {
    throw new Error(`this release has no analysis of type "${analysis.type}"`);
  }
  return found;
}

/** The columns of a point's rows in the samples table, after the swept fields. */
export function sampleColumns(point: Point): Column[] {
  return analysisOf(point).columns(point);
}
