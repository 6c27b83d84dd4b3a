// When screening should give up, and how much more it should try.

import type { Filter } from '#numerics/packing/recipe/recipe';
import type { Bar } from './histogram.js';

/** With no hit after each of these numbers of candidates, `isHopeless` may end the screening. */
const NO_CELL_TRIAL = 64;
const WINDOW_TRIAL = 2_048;
export const TRIALS = [NO_CELL_TRIAL, WINDOW_TRIAL];

/** Whether to give up after exactly `screened` candidates without a hit, whose ratios are `bars`. */
export function isHopeless(filter: Filter, bars: Bar[], screened: number): boolean {
  if (screened === NO_CELL_TRIAL) {
    return bars.length === 0;
  }
  return screened === WINDOW_TRIAL && isOutOfReach(filter, bars);
}

/**
 * Whether the window lies beyond the ratios seen by more than half their spread. After 2,048
 * candidates that is about seven standard deviations from the mean, which no budget reaches.
 * Ratios are positive and skewed, so the low side is judged on their logarithm.
 */
export function isOutOfReach({ packingRatio }: Filter, bars: Bar[]): boolean {
  if (packingRatio === undefined || bars.length === 0) {
    return false;
  }
  const { target, tolerance } = packingRatio;
  const least = bars[0].low;
  const most = bars[bars.length - 1].high;
  const tooHigh = target - tolerance > most + (most - least) / 2;
  const tooLow = target + tolerance < least * Math.sqrt(least / most);
  return tooHigh || tooLow;
}

/** How many further candidates to screen for `missing` more hits. */
export function candidatesToTry(screened: number, hits: number, missing: number): number {
  if (screened === 0) {
    return Math.min(missing, NO_CELL_TRIAL);
  }
  if (hits === 0) {
    const untilTrial = screened < WINDOW_TRIAL ? WINDOW_TRIAL - screened : Infinity;
    return Math.min(3 * screened, untilTrial);
  }
  // A rate from a few hits is rough, so the step is bounded by what has been seen.
  return Math.min(Math.ceil((missing * screened) / hits), 3 * hits * screened);
}
