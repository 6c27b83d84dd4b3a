import { Moments } from '../../statistics/moments.js';
import type { RunningMean } from '../data.js';
import { HALF_WIDTH_DIGITS, rounded } from './limits.js';

/** The counts at which the interval is noted grow by this factor, so a million take about 70. */
const GROWTH = 1.2;

/** Follows the interval of one result as its samples come. */
export class RunningMeanTally {
  private readonly moments = new Moments();
  private readonly running: RunningMean;
  private nextCount = 2;

  constructor(
    readonly name: string,
    private readonly confidence: number,
  ) {
    this.running = { name, counts: [], mean: [], halfWidth: [] };
  }

  add(value: unknown): void {
    if (typeof value !== 'number' || !Number.isFinite(value)) {
      return;
    }
    this.moments.add(value);
    if (this.moments.count >= this.nextCount) {
      this.note();
      this.nextCount = Math.floor(this.moments.count * GROWTH);
    }
  }

  /** It ends with the summary's own mean and interval. */
  finish(): RunningMean {
    const { count } = this.moments;
    if (count >= 2 && this.running.counts.at(-1) !== count) {
      this.note();
    }
    return this.running;
  }

  private note(): void {
    const { moments, running } = this;
    running.counts.push(moments.count);
    running.mean.push(rounded(moments.mean));
    running.halfWidth.push(rounded(moments.halfWidth(this.confidence), HALF_WIDTH_DIGITS));
  }
}
