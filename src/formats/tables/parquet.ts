import parquet, { type FieldDefinition } from '@dsnp/parquetjs';
import type { Column, Value } from '#table';
import { schemaMessage } from './arrow.js';
import { type Emit, type Encoder, GROUP_ROWS, type RowGroup, type TableHeader } from './encoder.js';

const TYPES = { float: 'DOUBLE', integer: 'INT64', string: 'UTF8', boolean: 'BOOLEAN' } as const;

type Writer = InstanceType<typeof parquet.ParquetWriter>;
type Output = Parameters<typeof parquet.ParquetWriter.openStream>[1];

export async function createEncoder(header: TableHeader, emit: Emit): Promise<Encoder> {
  const { columns, metadata } = header;
  const fields = Object.fromEntries(columns.map((column) => [column.name, fieldOf(column)]));
  const writer = await parquet.ParquetWriter.openStream(
    new parquet.ParquetSchema(fields),
    outputTo(emit),
    { rowGroupSize: GROUP_ROWS, pageSize: GROUP_ROWS, useDataPageV2: false, pageIndex: false },
  );
  for (const [key, value] of Object.entries(metadata)) {
    writer.setMetadata(key, value);
  }
  writer.setMetadata('ARROW:schema', Buffer.from(schemaMessage(header)).toString('base64'));
  return {
    add: (group) => appendGroup(writer, columns, group),
    finish: () => writer.close(),
  };
}

function fieldOf({ type }: Column): FieldDefinition {
  return {
    type: TYPES[type],
    optional: true,
    // Computed doubles hardly compress.
    compression: type === 'float' ? 'UNCOMPRESSED' : 'SNAPPY',
    // The library orders NaN and non-ASCII text wrongly, and readers skip rows by these bounds.
    statistics: false,
  };
}

function outputTo(emit: Emit): Output {
  const output = {
    write(bytes: Uint8Array, done: () => void) {
      emit(bytes);
      done();
    },
    end: (done: () => void) => done(),
  };
  return output as unknown as Output;
}

/**
 * The library takes rows apart one at a time, which is ten times slower than all else here. So
 * its buffer gets whole columns, and only the last row, which sets off the encoding, is appended.
 */
async function appendGroup(writer: Writer, columns: Column[], group: RowGroup): Promise<void> {
  const last = group[0].length - 1;
  const byName = <Item>(item: (values: Value[]) => Item) =>
    Object.fromEntries(columns.map(({ name }, index) => [name, item(group[index])]));
  writer.rowBuffer = {
    rowCount: last,
    pageRowCount: last,
    columnData: byName((values) => shred(values.slice(0, last))),
    pages: byName(() => []),
  };
  await writer.appendRow(byName((values) => values[last]));
}

/** Parquet's form of a flat column: the values present, and a definition level of 0 for a null. */
function shred(values: Value[]) {
  const present = values.filter((value) => value !== null);
  const stored = present.map((value) => (typeof value === 'string' ? Buffer.from(value) : value));
  return {
    // The library's type says numbers, but it holds text and booleans here too.
    values: stored as number[],
    dlevels: values.map((value) => (value === null ? 0 : 1)),
    rlevels: [],
    distinct_values: new Set(),
    count: values.length,
  };
}
