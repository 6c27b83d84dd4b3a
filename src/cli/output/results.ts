// What a run prints at its end: the means, the models, the size study, and failures and warnings.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { StructRowProxy, Table } from 'apache-arrow';
import { readArrow } from '#formats/tables/read';
import { capitalize } from '#formats/text/names';
import { cellColumns } from '#numerics/packing/measures/columns';
import type { Row } from '#table';
import { formatNumber, formatTable, formatValue, kebabCase } from './format.js';

const MAX_POINTS = 40;
const MAX_NOTES = 8;
const MAX_RESULTS = 3;
const MAX_REASONS_OF_A_MODEL = 2;
const HISTOGRAM = { bars: 12, width: 40 };

// Suffixes of column names.
const REASON = 'Reason';
const BIAS = 'SizeBias';

export async function describeResults(folder: string): Promise<string> {
  const summary = await readArrow(join(folder, 'summary.arrow'));
  const names = summary.schema.fields.map(({ name }) => name);
  const keys = names.slice(0, names.indexOf('n') + 1);
  const rows = rowsOf(summary.slice(0, MAX_POINTS), names);
  const results = headlineResults(names).map((name) => resultColumn(summary, rows, name));
  const header = [...keys, ...results.map(({ title }) => title)];
  const body = rows.map((row) => [
    ...keys.map((key) => formatValue(row[key])),
    ...results.map(({ format }) => format(row)),
  ]);
  const lines = [formatTable([header, ...body])];
  if (summary.numRows > MAX_POINTS) {
    lines.push(`… and ${summary.numRows - MAX_POINTS} more points.`);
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
  for (const { point, reason, warning } of noted.slice(0, MAX_NOTES)) {
    lines.push(`Point ${point}: ${[reason, warning].filter(Boolean).join('; ')}`);
    if (String(reason).includes('the histogram spans')) {
      lines.push(await drawHistogram(folder, Number(point)));
    }
  }
  if (noted.length > MAX_NOTES) {
    lines.push(`… and notes on ${noted.length - MAX_NOTES} more points, in the summary table.`);
  }
  return lines;
}

/** The analysis's first results or, if it has none, the cell's. */
function headlineResults(names: string[]): string[] {
  const results = names.filter((name) => name.endsWith('Mean')).map((name) => name.slice(0, -4));
  const ofCell = new Set(cellColumns().map(({ name }) => name));
  const ofAnalysis = results.filter((name) => !ofCell.has(name));
  return (ofAnalysis.length > 0 ? ofAnalysis : results).slice(0, MAX_RESULTS);
}

function resultColumn(summary: Table, rows: Row[], name: string) {
  const stored = summary.schema.fields
    .find((field) => field.name === `${name}Mean`)
    ?.metadata.get('unit');
  const largest = Math.max(...rows.map((row) => Math.abs(Number(row[`${name}Mean`]))));
  const stressUnit: [string, number] = largest >= 1e9 ? ['GPa', 1e9] : ['MPa', 1e6];
  const [unit, size] = stored === 'Pa' ? stressUnit : [stored, 1];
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

/** How far each mean-field model, if there are any, lies from the means of `results`. */
function describeModels(summary: Table, results: string[]): string[] {
  const names = summary.schema.fields.map(({ name }) => name);
  const suffixes = results.map((name) => `${capitalize(name)}Deviation`);
  const models = new Set(names.flatMap((name) => suffixes.flatMap((end) => stemOf(name, end))));
  const rows = [...models].flatMap((model) => {
    const ranges = suffixes.map((suffix) => formatRange(valuesOf<number>(summary, model + suffix)));
    return ranges.some(Boolean) ? [[kebabCase(model), ...ranges.map((range) => range || '-')]] : [];
  });
  const table = rows.length === 0 ? [] : [formatTable([['model less mean', ...results], ...rows])];
  const reasons = names
    .flatMap((name) => stemOf(name, REASON))
    .flatMap((model) =>
      [...new Set(valuesOf<string>(summary, model + REASON))]
        .slice(0, MAX_REASONS_OF_A_MODEL)
        .map((reason) => `${kebabCase(model)}: ${reason}`),
    );
  return [...table, ...reasons];
}

function stemOf(name: string, suffix: string): string[] {
  return name.endsWith(suffix) ? [name.slice(0, -suffix.length)] : [];
}

function valuesOf<Kind>(summary: Table, name: string): Kind[] {
  return [...(summary.getChild(name) ?? [])].filter((value) => value !== null);
}

function formatRange(deviations: number[]): string {
  if (deviations.length === 0) {
    return '';
  }
  deviations.sort((first, second) => first - second);
  const ends = [deviations[0], deviations[deviations.length - 1]].map(formatDeviation);
  return [...new Set(ends)].join(' to ');
}

function formatDeviation(share: number): string {
  return `${share < 0 ? '-' : '+'}${Math.abs(100 * share).toFixed(2)}%`;
}

/** What a sweep over `count` says about the size of the cell. Empty if nothing could be fitted. */
function describeSizeStudy(convergence: Table): string[] {
  const rows: StructRowProxy[] = convergence.slice(0, MAX_POINTS).toArray();
  const results = convergence.schema.fields
    .filter(({ name }) => name.endsWith(BIAS) && rows.some((row) => row[name] !== null))
    .map(({ name }) => name.slice(0, -BIAS.length));
  if (results.length === 0) {
    return [];
  }
  const table = formatTable([
    ['point', 'particles', 'wanted', ...results.flatMap((name) => [`${name} bias`, 'samples'])],
    ...rows.map((row) => [
      String(row.point),
      String(row.particles),
      `±${formatNumber(100 * row.precision)}%`,
      ...results.flatMap((name) => sizeStudyCells(row, name)),
    ]),
  ]);
  return [
    table,
    'The bias is against an endless cell. The samples keep bias and interval within what is wanted;',
    '* marks the cheapest count, and - one whose bias alone is too large.',
  ];
}

function sizeStudyCells(row: StructRowProxy, name: string): string[] {
  const bias = row[name + BIAS];
  if (bias === null) {
    return ['', ''];
  }
  const mark = row[`${name}CheapestCount`] === row.particles ? ' *' : '';
  return [formatDeviation(bias), `${row[`${name}SamplesNeeded`] ?? '-'}${mark}`];
}
