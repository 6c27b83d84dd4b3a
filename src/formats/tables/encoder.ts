import type { Column, Row, Value } from '#table';

/** Rows in a Parquet row group or an Arrow record batch. Fixed, so equal rows give equal bytes. */
export const GROUP_ROWS = 8192;

export interface TableHeader {
  columns: Column[];
  metadata: Record<string, string>;
}

/** One group of rows, column by column. Each value is null or of its column's type. */
export type RowGroup = Value[][];

/** Turns groups of rows into the bytes of one format. Only the last group may be short. */
export interface Encoder {
  add(group: RowGroup): void | Promise<void>;
  finish(): void | Promise<void>;
}

/** Takes an encoder's output, and never throws. */
export type Emit = (chunk: string | Uint8Array) => void;

export function groupOf(columns: Column[], rows: Row[]): RowGroup {
  return columns.map((column) => rows.map((row) => typedValue(column, row[column.name])));
}

function typedValue(column: Column, value: Value | undefined): Value {
  if (value === undefined || value === null) {
    return null;
  }
  if (column.type === 'string') {
    // A swept field may mix numbers with words.
    return String(value);
  }
  if (!fits(column.type, value)) {
    throw new TypeError(`The ${column.type} column ${column.name} cannot hold "${value}".`);
  }
  return value;
}

function fits(type: Exclude<Column['type'], 'string'>, value: Value): boolean {
  switch (type) {
    case 'float':
      return typeof value === 'number';
    case 'integer':
      return Number.isSafeInteger(value);
    case 'boolean':
      return typeof value === 'boolean';
  }
}
