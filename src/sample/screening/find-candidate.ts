// Screening without a store, for the commands that want one sample's cell or a quick look.

import { OperationError } from '#errors';
import type { Point } from '#spec/point';
import { blocksBetween, isScreened, screenBlock } from './blocks.js';
import { isHopeless } from './give-up.js';
import { addToHistogram, barsOf, type Histogram } from './histogram.js';
import { explainShortfall } from './shortfall.js';

/** The candidate that a campaign takes for this sample. */
export function candidateOf(point: Point, sample: number): number {
  if (!isScreened(point)) {
    return sample;
  }
  const { filter } = point;
  const histogram: Histogram = new Map();
  let [screened, hits] = [0, 0];
  for (const block of blocksBetween(point, 0, filter.budget)) {
    const { accepted, bins } = screenBlock(point, block);
    screened = Math.min(block.first + block.count, filter.budget);
    const allowed = accepted.filter((candidate) => candidate < screened);
    if (sample < hits + allowed.length) {
      return allowed[sample - hits];
    }
    hits += allowed.length;
    for (const bin of bins.slice(0, screened - block.first)) {
      addToHistogram(histogram, bin);
    }
    if (hits === 0 && isHopeless(filter, barsOf(histogram), screened)) {
      break;
    }
  }
  const { reason } = explainShortfall(point, barsOf(histogram), screened, hits);
  throw new OperationError(`Point ${point.index} has no sample ${sample}: ${reason}.`);
}
