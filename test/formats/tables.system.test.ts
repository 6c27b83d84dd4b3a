import { describe, expect, test } from 'vitest';
import { hasPython, python } from '#test/support/outside';
import { columns, metadata, rowsOf, writeAll } from './sample-tables.js';

const READ_EVERY_WAY = `
import json, sys, duckdb, polars, pyarrow.ipc, pyarrow.parquet
parquet, arrow, csv = sys.argv[1:]
def describe(table):
    table.validate(full=True)
    text = lambda pairs: {key.decode(): value.decode() for key, value in pairs.items()}
    fields = [dict(name=field.name, type=str(field.type), **text(field.metadata)) for field in table.schema]
    return dict(fields=fields, metadata=text(table.schema.metadata), rows=table.to_pylist())
def records(relation):
    return [dict(zip(relation.columns, row)) for row in relation.fetchall()]
types = ['BIGINT', 'DOUBLE', 'VARCHAR', 'BOOLEAN', 'DOUBLE']
print(json.dumps(dict(
    pyarrow=[describe(pyarrow.parquet.read_table(parquet)), describe(pyarrow.ipc.open_file(arrow).read_all())],
    duckdbTypes=[str(type) for type in duckdb.read_parquet(parquet).types],
    others=[records(duckdb.read_parquet(parquet)), records(duckdb.read_csv(csv, header=True, dtype=types)),
            polars.read_parquet(parquet).to_dicts(), polars.read_ipc(arrow).to_dicts()],
)))`;

describe.skipIf(!hasPython())('pyarrow, DuckDB and Polars', () => {
  test.each([0, 1, 8192 + 13])('read %i rows with types, nulls and metadata', async (count) => {
    const rows = rowsOf(count);
    const seen = JSON.parse(python(READ_EVERY_WAY, ...(await writeAll([rows]))));
    const expected = rows.map((row) => ({ ...row, absent: null }));
    const types = ['int64', 'double', 'string', 'bool', 'double'];
    const fields = columns.map((column, index) => ({ ...column, type: types[index] }));
    for (const table of seen.pyarrow) {
      expect(table).toEqual({ fields, metadata, rows: expected });
    }
    expect(seen.duckdbTypes).toEqual(['BIGINT', 'DOUBLE', 'VARCHAR', 'BOOLEAN', 'DOUBLE']);
    expect(seen.others).toEqual([expected, expected, expected, expected]);
  });

  test('tell NaN and infinity from null', async () => {
    const paths = await writeAll([[{ bulk: NaN }, {}, { bulk: -Infinity }, { bulk: 5e-324 }]]);
    const script = `
import sys, duckdb, pyarrow.ipc
print([bulk for bulk, in duckdb.read_parquet(sys.argv[1]).select('bulk').fetchall()])
print(pyarrow.ipc.open_file(sys.argv[2]).read_all()['bulk'].to_pylist())
print([bulk for bulk, in duckdb.read_csv(sys.argv[3]).select('bulk').fetchall()])`;
    expect(python(script, ...paths)).toBe('[nan, None, -inf, 5e-324]\n'.repeat(3));
  });
});
