// Counts of packing ratios in bins of one fixed width, so that those of any blocks add up.

export const BINS_PER_UNIT = 500;

/** The bin of a candidate that gave no cell. */
const NO_CELL = -1;

/** The count of each bin that is not empty. */
export type Histogram = Map<number, number>;

export function binOf(packingRatio: number | null): number {
  return packingRatio === null ? NO_CELL : Math.max(Math.floor(packingRatio * BINS_PER_UNIT), 0);
}

export function addToHistogram(histogram: Histogram, bin: number): void {
  histogram.set(bin, (histogram.get(bin) ?? 0) + 1);
}

export interface Bar {
  low: number;
  high: number;
  count: number;
}

/** The bins that hold cells, in order. */
export function barsOf(histogram: Histogram): Bar[] {
  const filled = [...histogram].filter(([bin]) => bin !== NO_CELL).sort(([a], [b]) => a - b);
  return filled.map(([bin, count]) => ({
    low: bin / BINS_PER_UNIT,
    high: (bin + 1) / BINS_PER_UNIT,
    count,
  }));
}
