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

/** More digits than a figure or a table shows would only lengthen the file. */
export function rounded(value: number, digits = 7): number {
  return Number(value.toPrecision(digits));
}

export function roundedOrNull(value: unknown, digits?: number): number | null {
  return typeof value === 'number' && Number.isFinite(value) ? rounded(value, digits) : null;
}

export const HALF_WIDTH_DIGITS = 4;
