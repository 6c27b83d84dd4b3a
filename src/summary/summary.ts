import { roundTo } from '#numerics/math/scalars';
import type { Moments } from '#numerics/statistics/moments';
import { stopCause } from '#numerics/statistics/stopping';
import type { Point } from '#spec/point';
import type { Column, Row } from '#table';
import { summarizedColumns } from './columns.js';
import { modelValues } from './models/columns.js';
import { createStatistics } from './statistics.js';

/** How many kinds of message a summary row quotes. */
const QUOTED_KINDS = 3;

/** Condenses a point's samples into the columns of `summaryColumns`, without keeping them. */
export function createSummary(point: Point, sampleColumns: Column[]) {
  const statistics = createStatistics(summarizedColumns(sampleColumns));
  const reasons = new MessageCounts();
  const warnings = new MessageCounts();
  let n = 0;
  let nFailed = 0;
  let discretizationError: number | null = null;

  /** Takes the rows of the samples table, in sample order. */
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

  /** `dilute` holds the sample row of each of `dilutePoints(point)`, in that order. */
  function finish({ dilute }: { dilute: Row[] }): Row {
    const { samples, confidence } = point;
    const row = Object.assign(statistics.finish(confidence), { n, nFailed });
    const moments = statistics.momentsOf(samples.of ?? '');
    const stoppedBy = stopCause(samples, confidence, moments, n + nFailed) ?? null;
    const shortfall = stoppedBy === 'max' ? [describeShortfall(point, moments)] : [];
    return Object.assign(
      row,
      { confidence, discretizationError, stoppedBy },
      { reason: joined(reasons.lines()), warning: joined([...shortfall, ...warnings.lines()]) },
      modelValues(point, { summary: row, dilute }),
    );
  }

  return { add, finish };
}

function describeShortfall({ samples, confidence }: Point, moments: Moments): string {
  const opening = `stopped at the maximum of ${samples.max} samples`;
  if (moments.count < 2) {
    return `${opening} with too few values of ${samples.of} for an interval`;
  }
  const reached = percent(moments.halfWidth(confidence) / Math.abs(moments.mean));
  const wanted = percent(samples.precision ?? 0);
  return `${opening} with ${samples.of} known to ±${reached}, not the ±${wanted} wanted`;
}

function percent(share: number): string {
  return `${roundTo(100 * share, 3)}%`;
}

function joined(lines: string[]): string | null {
  return lines.length === 0 ? null : lines.join('; ');
}

/** Counts messages by kind. Messages that differ only in their numbers are of one kind. */
class MessageCounts {
  private readonly kinds = new Map<string, { example: string; count: number }>();

  add(message: string): void {
    const key = message.replace(/-?\d[\d.]*(e[+-]?\d+)?/g, '#');
    const kind = this.kinds.get(key) ?? { example: message, count: 0 };
    kind.count += 1;
    this.kinds.set(key, kind);
  }

  /** The first message of each of the commonest kinds, with how many samples gave one like it. */
  lines(): string[] {
    const ranked = [...this.kinds.values()].sort((a, b) => b.count - a.count);
    const lines = ranked
      .slice(0, QUOTED_KINDS)
      .map(({ example, count }) => (count === 1 ? example : `${example} (${count} samples)`));
    if (ranked.length > QUOTED_KINDS) {
      lines.push(`and ${ranked.length - QUOTED_KINDS} more in the samples table`);
    }
    return lines;
  }
}
