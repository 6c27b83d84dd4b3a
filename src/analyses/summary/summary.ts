import type { Point } from '../../campaign/campaign.js';
import { Moments } from '../../statistics/moments.js';
import { stopCause } from '../../statistics/stopping.js';
import type { Column, Row } from '../../table.js';
import { modelValues } from '../models/index.js';
import { Notes } from './notes.js';

export interface Summary {
  /** Takes a row of the samples table. Rows must come in sample order, or the last bits vary. */
  add(row: Row): void;
  /** `dilute` holds the sample row of each of `dilutePoints(point)`, in that order. */
  finish(inputs: { dilute: Row[] }): Row;
}

/** Condenses a point's samples into the columns of `summaryColumns`, without keeping them. */
export function createSummary(point: Point, sampleColumns: Column[]): Summary {
  const results = sampleColumns.filter((column) => column.isResult);
  const momentsByName = new Map(results.map(({ name }) => [name, new Moments()]));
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
    for (const [name, moments] of momentsByName) {
      const value = row[name];
      if (typeof value === 'number' && Number.isFinite(value)) {
        moments.add(value);
      }
    }
    if (typeof row.discretizationError === 'number') {
      discretizationError = Math.max(discretizationError ?? 0, row.discretizationError);
    }
    if (row.warning) {
      warnings.add(String(row.warning));
    }
  }

  function finish({ dilute }: { dilute: Row[] }): Row {
    const { samples, confidence } = point;
    const row: Row = { n, nFailed };
    for (const [name, moments] of momentsByName) {
      writeStatistics(row, name, moments, confidence);
    }
    const watched = momentsByName.get(samples.of ?? '') ?? new Moments();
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

function writeStatistics(row: Row, name: string, moments: Moments, confidence: number): void {
  const hasSpread = moments.count >= 2;
  row[`${name}Mean`] = moments.count >= 1 ? moments.mean : null;
  row[`${name}Std`] = hasSpread ? moments.deviation : null;
  row[`${name}Low`] = hasSpread ? moments.mean - moments.halfWidth(confidence) : null;
  row[`${name}High`] = hasSpread ? moments.mean + moments.halfWidth(confidence) : null;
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
