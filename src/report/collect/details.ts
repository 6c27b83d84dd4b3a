// What a report keeps of single points.

import { analysisOf } from '../../analyses/index.js';
import type { Point } from '../../campaign/campaign.js';
import {
  addToHistogram,
  BINS_PER_UNIT,
  barsOf,
  binOf,
  type Histogram,
} from '../../screening/histogram.js';
import type { Database } from '../../store/catalogue/database.js';
import type { StoredPoint } from '../../store/catalogue/points.js';
import { screenedHistogram } from '../../store/tables/screened.js';
import type { PointReader } from '../../store/tables/source.js';
import type { PointDetail, RatioHistogram } from '../data.js';
import type { WantedCell } from './cells.js';
import { REPORT_LIMITS } from './limits.js';
import { RunningMeanTally } from './running-mean.js';
import { TraceTally, valuesIn } from './trace.js';

/** Covers the first points, as many as there is room for. */
export class DetailCollector {
  readonly details: PointDetail[] = [];
  /** For each point whose samples have cells, the first that does. */
  readonly wantedCells: WantedCell[] = [];
  private traceValues = 0;

  constructor(
    private readonly db: Database,
    private readonly featured: string[],
  ) {}

  /** A reader that adds no rows to the pass. Undefined once there is no more room. */
  readerOf(point: StoredPoint): PointReader | undefined {
    const { detailedPoints, traceValues } = REPORT_LIMITS;
    if (this.details.length >= detailedPoints || this.traceValues >= traceValues) {
      return undefined;
    }
    return detailReader(this.db, point, this.featured, (detail, cell) => {
      this.traceValues += valuesIn(detail.curves) + valuesIn(detail.layers);
      this.details.push(detail);
      if (cell !== undefined) {
        this.wantedCells.push(cell);
      }
    });
  }
}

function detailReader(
  db: Database,
  point: StoredPoint,
  featured: string[],
  deliver: (detail: PointDetail, cell?: WantedCell) => void,
): PointReader {
  const { spec } = point;
  const { confidence, samples } = spec;
  const columns = analysisOf(spec).detailColumns?.(spec);
  const curves = new TraceTally(columns?.curves ?? [], confidence);
  const layers = new TraceTally(columns?.layers ?? [], confidence);
  const running = featured.map((name) => new RunningMeanTally(name, confidence));
  const ratios: Histogram = new Map();
  let cell: WantedCell | undefined;

  return {
    add({ sample, row, details }) {
      // Only a sample that reached a cell has a packing ratio.
      if (typeof row.packingRatio === 'number') {
        addToHistogram(ratios, binOf(row.packingRatio));
        cell ??= { point: spec, sample, candidate: row.candidate as number };
      }
      if (row.status === 'ok') {
        curves.add(details?.curves ?? []);
        layers.add(details?.layers ?? []);
        for (const tally of running) {
          tally.add(row[tally.name]);
        }
      }
      return [];
    },
    async finish() {
      const { of, precision } = samples;
      const detail: PointDetail = {
        running: running.map((tally) => tally.finish()).filter(({ counts }) => counts.length > 0),
        precision: of && precision ? { of, target: precision } : undefined,
        histogram: histogramOf(point.screening ? await screenedHistogram(db, point) : ratios, spec),
        curves: curves.finish(),
        layers: layers.finish(),
      };
      deliver(detail, cell);
      return [];
    },
  };
}

function histogramOf(histogram: Histogram, { filter }: Point): RatioHistogram | undefined {
  const bars = barsOf(histogram);
  if (bars.length === 0) {
    return undefined;
  }
  const start = bars[0].low;
  const indexOf = (low: number) => Math.round((low - start) * BINS_PER_UNIT);
  const counts = new Array<number>(indexOf(bars[bars.length - 1].high)).fill(0);
  for (const { low, count } of bars) {
    counts[indexOf(low)] = count;
  }
  const window = filter?.packingRatio && {
    low: filter.packingRatio.target - filter.packingRatio.tolerance,
    high: filter.packingRatio.target + filter.packingRatio.tolerance,
    method: filter.method,
  };
  return { start, binWidth: 1 / BINS_PER_UNIT, counts, window };
}
