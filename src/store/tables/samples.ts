import { sampleColumns } from '../../analyses/index.js';
import { unreachedRows } from './screened.js';
import { columnsOverPoints, type PointTable, rowsOverPoints, type Source } from './source.js';

export function samplesTable(source: Source): PointTable {
  return {
    columns: columnsOverPoints(source, ({ spec }) => sampleColumns(spec)),
    rows: rowsOverPoints(source, (point) => ({
      add: ({ row }) => [row],
      finish: () => unreachedRows(source.db, point),
    })),
  };
}
