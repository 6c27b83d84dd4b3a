// The mean, spread and interval of each result column.

import { Moments } from '#numerics/statistics/moments';
import { type Column, floatColumn, type Row } from '#table';

/** Many points share their sample columns, so each is expanded once. */
const expansions = new WeakMap<Column, Column[]>();

export function statisticsColumns(columns: Column[]): Column[] {
  return columns.filter((column) => column.isResult).flatMap(expand);
}

export function createStatistics(columns: Column[]) {
  const results = columns.filter((column) => column.isResult);
  const tallies = results.map((column) => ({ column, moments: new Moments() }));
  return {
    /** Rows must come in sample order, or the last bits vary. Values that are null are left out. */
    add(row: Row) {
      for (const { column, moments } of tallies) {
        const value = row[column.name];
        if (typeof value === 'number' && Number.isFinite(value)) {
          moments.add(value);
        }
      }
    },
    momentsOf: (name: string) =>
      tallies.find(({ column }) => column.name === name)?.moments ?? new Moments(),
    finish(confidence: number) {
      const row: Row = {};
      for (const { column, moments } of tallies) {
        const [mean, std, low, high] = expand(column);
        const halfWidth = moments.count >= 2 ? moments.halfWidth(confidence) : null;
        row[mean.name] = moments.count >= 1 ? moments.mean : null;
        row[std.name] = halfWidth === null ? null : moments.deviation;
        row[low.name] = halfWidth === null ? null : moments.mean - halfWidth;
        row[high.name] = halfWidth === null ? null : moments.mean + halfWidth;
      }
      return row;
    },
  };
}

function expand(column: Column): Column[] {
  const { name, unit, description } = column;
  const columns = expansions.get(column) ?? [
    floatColumn(`${name}Mean`, unit, `${description}: mean`),
    floatColumn(`${name}Std`, unit, `${description}: sample standard deviation`),
    floatColumn(`${name}Low`, unit, `${description}: lower end of the mean's interval`),
    floatColumn(`${name}High`, unit, `${description}: upper end of the mean's interval`),
  ];
  expansions.set(column, columns);
  return columns;
}
