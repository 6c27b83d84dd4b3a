import { analysisOf, sampleColumns } from '../../src/analyses/index.js';
import type { Point } from '../../src/campaign/campaign.js';
import { solveCost } from '../../src/campaign/cost.js';

/** This many values pack into a parcel that travels inside the payload. */
const VALUES_PER_BATCH = 2_000;

/** A sample that needs more goes alone, so that if it brings its worker down, it is known. */
const SHARED_BATCH_BYTES = 2 ** 28;

/** Whether the point's samples go step by step, and so can be taken up again after any step. */
export function hasSteps(point: Point): boolean {
  const analysis = analysisOf(point);
  return analysis.takesCell && analysis.detailColumns?.(point).curves !== undefined;
}

/** How much of one batch a sample of the point fills, from 0 to 1, and the memory it needs. */
export function batchShare(point: Point, batchSeconds: number): { share: number; bytes: number } {
  const { seconds, bytes } = solveCost(point);
  if (hasSteps(point) || bytes > SHARED_BATCH_BYTES) {
    return { share: 1, bytes };
  }
  const share = Math.max(seconds / batchSeconds, sampleColumns(point).length / VALUES_PER_BATCH);
  return { share: Math.min(share, 1), bytes };
}
