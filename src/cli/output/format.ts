// Numbers and tables for people to read in a terminal.

import { roundTo } from '#numerics/math/scalars';
import type { Value } from '#table';

export function formatNumber(value: number, digits = 5): string {
  if (Number.isInteger(value) && Math.abs(value) < 1e7) {
    return String(value);
  }
  const rounded = roundTo(value, digits);
  const isPlain = Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e6;
  return isPlain ? String(rounded) : rounded.toExponential();
}

export function formatValue(value: Value | undefined): string {
  return typeof value === 'number' ? formatNumber(value) : String(value ?? '-');
}

export function formatCount(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

export function formatDuration(seconds: number): string {
  if (seconds < 90) {
    return `${seconds < 10 ? seconds.toFixed(1) : Math.round(seconds)} s`;
  }
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** Lines up the cells of `rows` in columns. */
export function formatTable(rows: string[][]): string {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, column) => {
      widths[column] = Math.max(widths[column] ?? 0, cell.length);
    });
  }
  const pad = (cell: string, column: number) => cell.padEnd(widths[column]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}

/** One line for each field of `record` that has a value. */
export function formatRecord(record: Record<string, Value | undefined>): string {
  const filled = Object.entries(record).filter(
    ([, value]) => value !== null && value !== undefined,
  );
  return formatTable(filled.map(([name, value]) => [name, formatValue(value)]));
}

export function kebabCase(name: string): string {
  return name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
}
