import { Moments } from '../../statistics/moments.js';
import type { Column, Row } from '../../table.js';
import type { Trace } from '../data.js';
import { HALF_WIDTH_DIGITS, REPORT_LIMITS, rounded } from './limits.js';

/** A start and an end make no curve. */
const LEAST_ROWS = 3;

/**
 * Averages a point's curves or layers over its samples. Unlike the table `curves-summary` it keeps
 * the columns that are no results, such as the applied field, since they are the abscissae.
 */
export class TraceTally {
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
    if (this.moments.size < LEAST_ROWS) {
      return undefined;
    }
    return this.columns.map(({ name, unit, description }, column) => {
      const along = [...this.moments.values()].map((moments) => moments[column]);
      const hasIntervals = along.some(({ count }) => count >= 2);
      return {
        name,
        unit,
        description,
        mean: along.map(({ count, mean }) => (count >= 1 ? rounded(mean, 6) : null)),
        halfWidth: hasIntervals ? along.map((moments) => this.halfWidthOf(moments)) : [],
      };
    });
  }

  private halfWidthOf(moments: Moments): number | null {
    return moments.count >= 2
      ? rounded(moments.halfWidth(this.confidence), HALF_WIDTH_DIGITS)
      : null;
  }
}

export function valuesIn(trace: Trace = []): number {
  return trace.reduce((sum, { mean, halfWidth }) => sum + mean.length + halfWidth.length, 0);
}
