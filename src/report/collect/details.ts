// What a report keeps of single points: running means, histograms, curves and layers.

import { analysisOf } from '#analyses/registry';
import { roundTo, sumOf } from '#numerics/math/scalars';
import { Moments } from '#numerics/statistics/moments';
import {
  addToHistogram,
  BINS_PER_UNIT,
  barsOf,
  binOf,
  type Histogram,
} from '#sample/screening/histogram';
import type { Point } from '#spec/point';
import type { Database } from '#store/catalogue/database';
import type { StoredPoint } from '#store/catalogue/points';
import type { Column, Row } from '#table';
import type { RowBuilder } from '#tables/point-rows';
import { screenedHistogram } from '#tables/screened';
import type { PointDetail, RatioHistogram, RunningMean, Trace } from '../data.js';
import type { WantedCell } from './cells.js';
import { DIGITS, REPORT_LIMITS } from './limits.js';

/** The counts at which the interval is recorded grow by this factor: a million take about 70. */
const COUNT_GROWTH = 1.2;

/** A start and an end make no curve. */
const MIN_ROWS = 3;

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

  /** A builder that makes no rows. Undefined once there is no more room. */
  builderOf(point: StoredPoint): RowBuilder | undefined {
    const { db, wantedCells } = this;
    const { detailedPoints, traceValues } = REPORT_LIMITS;
    if (this.details.length >= detailedPoints || this.traceValues >= traceValues) {
      return undefined;
    }
    const { spec } = point;
    const { confidence, samples } = spec;
    const columns = analysisOf(spec).detailColumns?.(spec);
    const curves = new TraceCollector(columns?.curves ?? [], confidence);
    const layers = new TraceCollector(columns?.layers ?? [], confidence);
    const running = this.featured.map((name) => new RunningMeanCollector(name, confidence));
    const ratios: Histogram = new Map();

    return {
      add({ sample, row, details }) {
        // Only a sample that reached a cell has a packing ratio.
        if (typeof row.packingRatio === 'number') {
          if (ratios.size === 0) {
            wantedCells.push({ point: spec, sample, candidate: row.candidate as number });
          }
          addToHistogram(ratios, binOf(row.packingRatio));
        }
        if (row.status === 'ok') {
          curves.add(details?.curves ?? []);
          layers.add(details?.layers ?? []);
          for (const collector of running) {
            collector.add(row[collector.name]);
          }
        }
      },
      finish: async () => {
        const { of, precision } = samples;
        const histogram = point.screening ? await screenedHistogram(db, point) : ratios;
        const detail: PointDetail = {
          running: running.flatMap((collector) => collector.finish() ?? []),
          precision: of && precision ? { of, target: precision } : undefined,
          histogram: histogramOf(histogram, spec),
          curves: curves.finish(),
          layers: layers.finish(),
        };
        this.traceValues += valuesIn(detail.curves) + valuesIn(detail.layers);
        this.details.push(detail);
      },
    };
  }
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

/** Follows the interval of one result as its samples come. */
class RunningMeanCollector {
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
      this.record();
      this.nextCount = Math.floor(this.moments.count * COUNT_GROWTH);
    }
  }

  /** It ends with the summary's own mean and interval. One sample has none. */
  finish(): RunningMean | undefined {
    const { count } = this.moments;
    if (count < 2) {
      return undefined;
    }
    if (this.running.counts.at(-1) !== count) {
      this.record();
    }
    return this.running;
  }

  private record(): void {
    const { moments, running } = this;
    running.counts.push(moments.count);
    running.mean.push(roundTo(moments.mean, DIGITS.mean));
    running.halfWidth.push(halfWidthOf(moments, this.confidence));
  }
}

/**
 * Averages a point's curves or layers over its samples. Unlike the table `curves-summary` it keeps
 * the columns that are no results, such as the applied field, since they are the abscissae.
 */
class TraceCollector {
  private readonly columns: Column[];
  /** For each row that is kept, the moments of each column. */
  private readonly moments = new Map<number, Moments[]>();

  constructor(
    columns: Column[],
    private readonly confidence: number,
  ) {
    this.columns = columns.filter(({ name, type }) => type === 'float' || name === 'step');
  }

  /** Takes the rows of one sample. Those of ok samples are equally many. */
  add(rows: Row[]): void {
    const stride = Math.ceil((rows.length - 1) / REPORT_LIMITS.steps);
    rows.forEach((row, index) => {
      if (index % stride !== 0 && index !== rows.length - 1) {
        return;
      }
      const moments = this.moments.get(index) ?? this.columns.map(() => new Moments());
      this.moments.set(index, moments);
      this.columns.forEach(({ name }, column) => {
        const value = row[name];
        if (typeof value === 'number' && Number.isFinite(value)) {
          moments[column].add(value);
        }
      });
    });
  }

  finish(): Trace | undefined {
    if (this.moments.size < MIN_ROWS) {
      return undefined;
    }
    const { confidence } = this;
    return this.columns.map(({ name, unit, description }, column) => {
      const along = [...this.moments.values()].map((moments) => moments[column]);
      const halfWidth = along.map((one) => (one.count >= 2 ? halfWidthOf(one, confidence) : null));
      return {
        name,
        unit,
        description,
        mean: along.map(({ count, mean }) => (count >= 1 ? roundTo(mean, DIGITS.trace) : null)),
        halfWidth: halfWidth.some((width) => width !== null) ? halfWidth : [],
      };
    });
  }
}

function halfWidthOf(moments: Moments, confidence: number): number {
  return roundTo(moments.halfWidth(confidence), DIGITS.halfWidth);
}

function valuesIn(trace: Trace = []): number {
  return sumOf(trace, ({ mean, halfWidth }) => mean.length + halfWidth.length);
}
