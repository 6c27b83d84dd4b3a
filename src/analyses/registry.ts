import type { Point } from '#spec/point';
import type { Analysis } from './analysis.js';
import { diluteAnalysis } from './dilute/index.js';
import { gradedAnalysis } from './graded/index.js';
import { conductionAnalysis } from './linear/conduction.js';
import { elasticAnalysis } from './linear/elastic.js';
import { loadingAnalysis } from './loading/index.js';
import { magnetostrictionAnalysis } from './magnetostriction/index.js';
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
