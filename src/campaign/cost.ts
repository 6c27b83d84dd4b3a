// What a point's samples should cost. These figures size batches and admit work, never results.

import type { Cost } from '../analyses/analysis.js';
import { analysisOf } from '../analyses/index.js';
import { generationCost } from '../packing/cost.js';
import type { Point, SampleRule } from './campaign.js';

/** Making, packing and storing a row. */
const ROW_SECONDS = 2e-4;

/** One sample's solve and the making of its cell, without the meshing step. */
export function solveCost(point: Point): Cost {
  const analysis = analysisOf(point);
  const { seconds, bytes } = analysis.cost(point);
  const { recipe, filter } = point;
  const generation = recipe && analysis.takesCell ? generationCost(recipe, filter) : 0;
  return { seconds: seconds + generation + ROW_SECONDS, bytes };
}

export function sampleCost(point: Point): Cost {
  const solve = solveCost(point);
  const mesh = analysisOf(point).meshing?.(point)?.cost ?? { seconds: 0, bytes: 0 };
  return { seconds: solve.seconds + mesh.seconds, bytes: Math.max(solve.bytes, mesh.bytes) };
}

/** An image, or an analysis that needs no cell, has nothing to sample: it is solved once. */
export function sampleRuleOf(point: Point): SampleRule {
  const isSampled = analysisOf(point).takesCell && point.image === undefined;
  return isSampled ? point.samples : { min: 1, max: 1 };
}
