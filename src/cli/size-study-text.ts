// For a terminal: what a sweep over `count` says about the size of the cell.

import type { StructRowProxy, Table } from 'apache-arrow';
import { formatDeviation } from './models-text.js';
import { formatNumber, formatTable } from './text.js';

const BIAS = 'SizeBias';
const MOST_POINTS = 40;

/** Empty if no series had samples enough for a fit. */
export function describeSizeStudy(convergence: Table): string[] {
  const rows: StructRowProxy[] = convergence.slice(0, MOST_POINTS).toArray();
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
      ...results.flatMap((name) => cellsOf(row, name)),
    ]),
  ]);
  return [
    table,
    'The bias is against an endless cell. The samples keep bias and interval within what is wanted;',
    '* marks the cheapest count, and - one whose bias alone is too large.',
  ];
}

function cellsOf(row: StructRowProxy, name: string): string[] {
  const bias = row[name + BIAS];
  if (bias === null) {
    return ['', ''];
  }
  const mark = row[`${name}CheapestCount`] === row.particles ? ' *' : '';
  return [formatDeviation(bias), `${row[`${name}SamplesNeeded`] ?? '-'}${mark}`];
}
