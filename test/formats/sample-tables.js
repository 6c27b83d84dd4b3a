import { join } from 'node:path';
import { writeTables } from '#formats/tables/write';
import { floatColumn, integerColumn, textColumn } from '#table';
import { scratchFolder } from '#test/support/cli';

export const FORMATS = ['parquet', 'arrow', 'csv'];
export const metadata = { campaign: '{"name":"grüße"}', version: '1.2.3' };
export const columns = [
  integerColumn('sample', 'Its number'),
  floatColumn('bulk', 'Pa', 'Bulk modulus, κ'),
  textColumn('reason', 'Why'),
  { name: 'kept', type: 'boolean', unit: '', description: 'Whether' },
  floatColumn('absent', '1/K', 'Never given'),
];

export function rowsOf(count) {
  return Array.from({ length: count }, (_, index) => ({
    sample: index % 11 === 3 ? null : (index - 2) * 2 ** 33,
    bulk: index % 7 === 1 ? null : Math.sqrt(index + 2) * 1e9,
    reason: index % 3 === 2 ? null : `naïve, "${index}"\n𝜅`,
    kept: index % 5 === 4 ? null : index % 2 === 0,
  }));
}

export async function writeAll(rows, folder = scratchFolder()) {
  const targets = FORMATS.map((format) => ({ format, path: join(folder, `table.${format}`) }));
  await writeTables(targets, { columns, metadata, rows });
  return targets.map(({ path }) => path);
}
