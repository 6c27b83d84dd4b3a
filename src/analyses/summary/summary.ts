import type { Point } from '../../campaign/campaign.js';
import type { Moments } from '../../statistics/moments.js';
import { stopCause } from '../../statistics/stopping.js';
import type { Column, Row } from '../../table.js';
import { modelValues } from '../models/index.js';
import { summarizedColumns } from './columns.js';
import { Notes } from './notes.js';
import { createStatistics } from './statistics.js';

export interface Summary {
  /** Takes a row of the samples table. Rows must come in sample order, or the last bits vary. */
  add(row: Row): void;
  /** `dilute` holds the sample row of each of `dilutePoints(point)`, in that order. */
  finish(inputs: { dilute: Row[] }): Row;
}

/** Condenses a point's samples into the columns of `summaryColumns`, without keeping them. */
export function createSummary(point: Point, sampleColumns: Column[]): Summary {
  const statistics = createStatistics(summarizedColumns(sampleColumns));
  const reasons = new Notes();
  const warnings = new Notes();
  let n = 0;
  let nFailed = 0;
  let discretizationError: number | null = null;

  function add(row: Row): void {
    if (row.status !== 'ok') {
      nFailed += 1;
      reasons.add(String(row.reason ?? row.status));
      return;
    }
    n += 1;
    statistics.add(row);
    if (typeof row.discretizationError === 'number') {
      discretizationError = Math.max(discretizationError ?? 0, row.discretizationError);
    }
    if (row.warning) {
      warnings.add(String(row.warning));
    }
  }

  function finish({ dilute }: { dilute: Row[] }): Row {
    const { samples, confidence } = point;
    const row = Object.assign(statistics.finish(confidence), { n, nFailed });
    const watched = statistics.momentsOf(samples.of ?? '');
    const stoppedBy = stopCause(samples, confidence, watched, n + nFailed) ?? null;
    const shortfall = stoppedBy === 'max' ? [describeShortfall(point, watched)] : [];
    return Object.assign(
      row,
      { confidence, discretizationError, stoppedBy },
      { reason: joined(reasons.lines()), warning: joined([...shortfall, ...warnings.lines()]) },
      modelValues(point, { summary: row, dilute }),
    );
  }

  return { add, finish };
}

function describeShortfall({ samples, confidence }: Point, watched: Moments): string {
  const opening = `stopped at the maximum of ${samples.max} samples`;
  if (watched.count < 2) {
    return `${opening} with too few values of ${samples.of} for an interval`;
  }
  const reached = percent(watched.halfWidth(confidence) / Math.abs(watched.mean));
  const wanted = percent(samples.precision ?? 0);
  return `${opening} with ${samples.of} known to ±${reached}, not the ±${wanted} wanted`;
}

function percent(share: number): string {
  return `${Number((100 * share).toPrecision(3))}%`;
}

function joined(lines: string[]): string | null {
  return lines.length === 0 ? null : lines.join('; ');
}
