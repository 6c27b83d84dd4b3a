import { roundTo } from '#numerics/math/scalars';

/** What bounds a report's size and time. docs/report.md lists them. */
export const REPORT_LIMITS = {
  points: 10_000,
  /** Points with a histogram, running means, curves and a cell. */
  detailedPoints: 500,
  summaryValues: 300_000,
  traceValues: 300_000,
  /** Of one curve. */
  steps: 400,
  particles: 20_000,
  noteKinds: 50,
  campaignCharacters: 100_000,
} as const;

/** Significant digits. More than a figure or a table shows would only lengthen the file. */
export const DIGITS = { mean: 7, trace: 6, cell: 5, halfWidth: 4, error: 3 };

export function roundedOrNull(value: unknown, digits = DIGITS.mean): number | null {
  return typeof value === 'number' && Number.isFinite(value) ? roundTo(value, digits) : null;
}
