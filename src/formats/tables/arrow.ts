import * as arrow from 'apache-arrow';
import type { Column, Value } from '#table';
import type { Emit, Encoder, TableHeader } from './encoder.js';

const TYPES: Record<Column['type'], arrow.DataType> = {
  float: new arrow.Float64(),
  integer: new arrow.Int64(),
  string: new arrow.Utf8(),
  boolean: new arrow.Bool(),
};

/** The Arrow IPC file format, which Feather readers take too. */
export function createEncoder(header: TableHeader, emit: Emit): Encoder {
  const schema = schemaOf(header);
  const writer = new arrow.RecordBatchFileWriter().reset(new ForwardingQueue(emit), schema);
  return {
    add(group) {
      const children = header.columns.map((column, index) => dataOf(column, group[index]));
      const rows = arrow.makeData({
        type: new arrow.Struct(schema.fields),
        length: group[0].length,
        children,
      });
      writer.write(new arrow.RecordBatch(schema, rows));
    },
    finish() {
      writer.finish();
    },
  };
}

/** The IPC message from which Arrow's Parquet readers take the fields' metadata. */
export function schemaMessage(header: TableHeader): Uint8Array {
  return new arrow.RecordBatchStreamWriter().reset(undefined, schemaOf(header)).toUint8Array(true);
}

function schemaOf({ columns, metadata }: TableHeader): arrow.Schema {
  const fields = columns.map(({ name, type, unit, description }) => {
    const notes = new Map(Object.entries({ unit, description }));
    return new arrow.Field(name, TYPES[type], true, notes);
  });
  return new arrow.Schema(fields, new Map(Object.entries(metadata)));
}

function dataOf(column: Column, values: Value[]): arrow.Data {
  const builder = arrow.makeBuilder({ type: TYPES[column.type], nullValues: [null] });
  const isInteger = column.type === 'integer';
  for (const value of values) {
    builder.append(isInteger && value !== null ? BigInt(value) : value);
  }
  return builder.finish().flush();
}

/** Hands the writer's bytes on at once, where the library's own queue would keep them all. */
class ForwardingQueue extends arrow.AsyncByteQueue {
  constructor(private readonly emit: Emit) {
    super();
  }

  override write(bytes: Uint8Array): void {
    this.emit(bytes);
  }
}
