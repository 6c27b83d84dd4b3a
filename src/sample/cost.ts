// What a point's samples should cost. These figures size batches and admit work, never results.

import type { Cost } from '#analyses/analysis';
import { analysisOf } from '#analyses/registry';
import type { Point, SampleRule } from '#spec/point';
import { previewOf, sourceOf } from './sources/registry.js';

/** Making, packing and storing a row. */
const ROW_SECONDS = 2e-4;

/** One sample's solve and the making of its cell, without the meshing step. */
export function solveCost(point: Point): Cost {
  const { seconds, bytes } = analysisOf(point).cost(point, previewOf(point));
  return { seconds: seconds + sourceOf(point).cost(point) + ROW_SECONDS, bytes };
}

export function sampleCost(point: Point): Cost {
  const solve = solveCost(point);
  const mesh = analysisOf(point).meshing?.(point)?.cost ?? { seconds: 0, bytes: 0 };
  return { seconds: solve.seconds + mesh.seconds, bytes: Math.max(solve.bytes, mesh.bytes) };
}

/** A point with nothing to sample is solved once. */
export function sampleRuleOf(point: Point): SampleRule {
  return sourceOf(point).isSampled ? point.samples : { min: 1, max: 1 };
}
