import {
  AsyncByteQueue,
  Bool,
  type Data,
  type DataType,
  Field,
  Float64,
  Int64,
  makeBuilder,
  makeData,
  RecordBatch,
  RecordBatchFileWriter,
  RecordBatchStreamWriter,
  Schema,
  Struct,
  Utf8,
} from 'apache-arrow';
import type { Column, Value } from '../../table.js';
import type { Emit, Encoder, TableHeader } from './encoder.js';

const TYPES: Record<Column['type'], DataType> = {
  float: new Float64(),
  integer: new Int64(),
  string: new Utf8(),
  boolean: new Bool(),
};

/** The Arrow IPC file format, which Feather readers take too. */
export function createEncoder(header: TableHeader, emit: Emit): Encoder {
  const schema = schemaOf(header);
  const writer = new RecordBatchFileWriter().reset(new ForwardingQueue(emit), schema);
  return {
    add(group) {
      const children = header.columns.map((column, index) => dataOf(column, group[index]));
      const rows = makeData({ type: new Struct(schema.fields), length: group[0].length, children });
      writer.write(new RecordBatch(schema, rows));
    },
    finish() {
      writer.finish();
    },
  };
}

/** The IPC message from which Arrow's Parquet readers take the fields' metadata. */
export function schemaMessage(header: TableHeader): Uint8Array {
  return new RecordBatchStreamWriter().reset(undefined, schemaOf(header)).toUint8Array(true);
}

function schemaOf({ columns, metadata }: TableHeader): Schema {
  const fields = columns.map(({ name, type, unit, description }) => {
    return new Field(name, TYPES[type], true, new Map(Object.entries({ unit, description })));
  });
  return new Schema(fields, new Map(Object.entries(metadata)));
}

function dataOf(column: Column, values: Value[]): Data {
  const builder = makeBuilder({ type: TYPES[column.type], nullValues: [null] });
  const isInteger = column.type === 'integer';
  for (const value of values) {
    builder.append(isInteger && value !== null ? BigInt(value) : value);
  }
  return builder.finish().flush();
}

/** Hands the writer's bytes on at once, where the library's own queue would keep them all. */
class ForwardingQueue extends AsyncByteQueue {
  constructor(private readonly emit: Emit) {
    super();
  }

  override write(bytes: Uint8Array): void {
    this.emit(bytes);
  }
}
