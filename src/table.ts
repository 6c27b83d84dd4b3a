export type Value = number | string | boolean | null;

/** One row of a table. A column that the row lacks is null. */
export type Row = Record<string, Value>;

export interface Column {
  name: string;
  type: 'float' | 'integer' | 'string' | 'boolean';
  /** The SI unit, such as `Pa` or `1/K`; `1` for a pure number and empty for text. */
  unit: string;
  description: string;
  /** A result gets its mean, standard deviation and interval in the summary. */
  isResult?: boolean;
}

export function resultColumn(name: string, unit: string, description: string): Column {
  return { name, type: 'float', unit, description, isResult: true };
}

export function floatColumn(name: string, unit: string, description: string): Column {
  return { name, type: 'float', unit, description };
}

export function integerColumn(name: string, description: string): Column {
  return { name, type: 'integer', unit: '1', description };
}

export function textColumn(name: string, description: string): Column {
  return { name, type: 'string', unit: '', description };
}

/** The columns of all the lists, each name once, in order of first appearance. */
export function mergeColumns(lists: Iterable<Column[]>): Column[] {
  const byName = new Map<string, Column>();
  for (const columns of lists) {
    for (const column of columns) {
      if (!byName.has(column.name)) {
        byName.set(column.name, column);
      }
    }
  }
  return [...byName.values()];
}
