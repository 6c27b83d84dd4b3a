import { sampleColumns } from '../../analyses/index.js';
import { addToHistogram, barsOf, binOf, type Histogram } from '../../screening/histogram.js';
import { floatColumn, integerColumn } from '../../table.js';
import { screenedHistogram } from './screened.js';
import { type PointTable, rowsOverPoints, type Source } from './source.js';

const COLUMNS = [
  floatColumn('binLow', '1', 'The packing ratio at which the bin starts'),
  floatColumn('binHigh', '1', 'The packing ratio at which the next bin starts'),
  integerColumn('candidates', 'The candidates in the bin, accepted or not'),
];

/** The packing ratios of all candidates (Majewski et al. 2022, Fig. 7). Empty bins are left out. */
export function histogramTable(source: Source): PointTable | undefined {
  const hasRatios = source.points.some(({ spec }) =>
    sampleColumns(spec).some(({ name }) => name === 'packingRatio'),
  );
  if (!hasRatios) {
    return undefined;
  }
  const rows = rowsOverPoints(source, (point) => {
    const ofSamples: Histogram = new Map();
    return {
      add({ row }) {
        addToHistogram(ofSamples, binOf((row.packingRatio as number | undefined) ?? null));
        return [];
      },
      async finish() {
        const histogram = point.screening ? await screenedHistogram(source.db, point) : ofSamples;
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
