// The table of means with which a run ends, and what the user should know about it.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Table } from 'apache-arrow';
import { readArrow } from '../formats/tables/read.js';
import { cellColumns } from '../packing/columns.js';
import type { Row } from '../table.js';
import { describeModels } from './models-text.js';
import { describeSizeStudy } from './size-study-text.js';
import { formatNumber, formatTable, formatValue } from './text.js';

const MOST_POINTS = 40;
const MOST_NOTES = 8;
const MOST_RESULTS = 3;
const HISTOGRAM = { bars: 12, width: 40 };

export async function describeResults(folder: string): Promise<string> {
  const summary = await readArrow(join(folder, 'summary.arrow'));
  const names = summary.schema.fields.map(({ name }) => name);
  const keys = names.slice(0, names.indexOf('n') + 1);
  const rows = rowsOf(summary.slice(0, MOST_POINTS), names);
  const results = headlineResults(names).map((name) => resultColumn(summary, rows, name));
  const header = [...keys, ...results.map(({ title }) => title)];
  const body = rows.map((row) => [
    ...keys.map((key) => formatValue(row[key])),
    ...results.map(({ format }) => format(row)),
  ]);
  const lines = [formatTable([header, ...body])];
  if (summary.numRows > MOST_POINTS) {
    lines.push(`… and ${summary.numRows - MOST_POINTS} more points.`);
  }
  const levels = new Set(rows.filter(({ n }) => Number(n) > 1).map(({ confidence }) => confidence));
  if (levels.size === 1) {
    lines.push(
      `± is the half-width of the ${formatNumber(100 * Number([...levels][0]))} % interval of the mean.`,
    );
  }
  const studyFile = join(folder, 'convergence.arrow');
  const sections = [
    lines,
    describeModels(summary, headlineResults(names)),
    existsSync(studyFile) ? describeSizeStudy(await readArrow(studyFile)) : [],
  ];
  return sections.flatMap((section) => section.join('\n') || []).join('\n\n');
}

/** Failures and warnings by point. A filter that fell short comes with the histogram it saw. */
export async function describeNotes(folder: string): Promise<string[]> {
  const summary = await readArrow(join(folder, 'summary.arrow'));
  const noted = rowsOf(summary, ['point', 'reason', 'warning']).filter(
    (row) => row.reason || row.warning,
  );
  const lines: string[] = [];
  for (const { point, reason, warning } of noted.slice(0, MOST_NOTES)) {
    lines.push(`Point ${point}: ${[reason, warning].filter(Boolean).join('; ')}`);
    if (String(reason).includes('the histogram spans')) {
      lines.push(await drawHistogram(folder, Number(point)));
    }
  }
  if (noted.length > MOST_NOTES) {
    lines.push(`… and notes on ${noted.length - MOST_NOTES} more points, in the summary table.`);
  }
  return lines;
}

/** The analysis's first results or, if it has none, the cell's. */
function headlineResults(names: string[]): string[] {
  const results = names.filter((name) => name.endsWith('Mean')).map((name) => name.slice(0, -4));
  const ofCell = new Set(cellColumns().map(({ name }) => name));
  const ofAnalysis = results.filter((name) => !ofCell.has(name));
  return (ofAnalysis.length > 0 ? ofAnalysis : results).slice(0, MOST_RESULTS);
}

function resultColumn(summary: Table, rows: Row[], name: string) {
  const stored = summary.schema.fields
    .find((field) => field.name === `${name}Mean`)
    ?.metadata.get('unit');
  const largest = Math.max(...rows.map((row) => Math.abs(Number(row[`${name}Mean`]))));
  const [unit, size] = stored !== 'Pa' ? [stored, 1] : largest >= 1e9 ? ['GPa', 1e9] : ['MPa', 1e6];
  const hasUnit = unit !== '1' && !unit?.includes('as typed');
  return {
    title: hasUnit ? `${name} (${unit})` : name,
    format(row: Row): string {
      const [mean, high] = [row[`${name}Mean`], row[`${name}High`]];
      if (typeof mean !== 'number') {
        return '-';
      }
      const interval =
        typeof high === 'number' ? ` ± ${formatNumber((high - mean) / size, 2)}` : '';
      return formatNumber(mean / size) + interval;
    },
  };
}

async function drawHistogram(folder: string, point: number): Promise<string> {
  const table = await readArrow(join(folder, 'histogram.arrow'));
  const bins = rowsOf(table, ['point', 'binLow', 'binHigh', 'candidates']).filter(
    (row) => row.point === point,
  );
  const from = Number(bins[0].binLow);
  const binWidth = Number(bins[0].binHigh) - from;
  const indexOf = (row: Row) => Math.round((Number(row.binLow) - from) / binWidth);
  const span = indexOf(bins[bins.length - 1]) + 1;
  const binsPerBar = Math.ceil(span / HISTOGRAM.bars);
  const counts = new Array<number>(Math.ceil(span / binsPerBar)).fill(0);
  for (const row of bins) {
    counts[Math.floor(indexOf(row) / binsPerBar)] += Number(row.candidates);
  }
  const edge = (bar: number) => (from + bar * binsPerBar * binWidth).toFixed(3);
  const length = (count: number) => Math.ceil((HISTOGRAM.width * count) / Math.max(...counts));
  return formatTable(
    counts.map((count, bar) => [
      `  ${edge(bar)} to ${edge(bar + 1)}`,
      String(count),
      '#'.repeat(length(count)),
    ]),
  );
}

function rowsOf(table: Table, names: string[]): Row[] {
  const columns = names.map((name) => table.getChild(name));
  return Array.from({ length: table.numRows }, (_, index) => {
    const values = columns.map((column) => column?.get(index) ?? null);
    return Object.fromEntries(
      values.map((value, k) => [names[k], typeof value === 'bigint' ? Number(value) : value]),
    );
  });
}
