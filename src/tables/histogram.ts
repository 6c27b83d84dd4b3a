import { sampleColumns } from '#sample/columns';
import { addToHistogram, barsOf, binOf, type Histogram } from '#sample/screening/histogram';
import { floatColumn, integerColumn } from '#table';
import { type PointTable, rowsOverPoints, type StoredCampaign } from './point-rows.js';
import { screenedHistogram } from './screened.js';

const COLUMNS = [
  floatColumn('binLow', '1', 'The packing ratio at which the bin starts'),
  floatColumn('binHigh', '1', 'The packing ratio at which the next bin starts'),
  integerColumn('candidates', 'The candidates in the bin, accepted or not'),
];

/** The packing ratios of all candidates (Majewski et al. 2022, Fig. 7). Empty bins are left out. */
export function histogramTable(stored: StoredCampaign): PointTable | undefined {
  const hasRatios = stored.points.some(({ spec }) =>
    sampleColumns(spec).some(({ name }) => name === 'packingRatio'),
  );
  if (!hasRatios) {
    return undefined;
  }
  const rows = rowsOverPoints(stored, (point) => {
    const ofSamples: Histogram = new Map();
    return {
      add({ row }) {
        addToHistogram(ofSamples, binOf((row.packingRatio as number | undefined) ?? null));
      },
      async finish() {
        const histogram = point.screening ? await screenedHistogram(stored.db, point) : ofSamples;
        return barsOf(histogram).map(({ low, high, count }) => ({
          binLow: low,
          binHigh: high,
          candidates: count,
        }));
      },
    };
  });
  return { columns: COLUMNS, rows };
}
