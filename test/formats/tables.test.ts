import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readArrow } from '../../src/formats/tables/read.js';
import { writeTable, writeTables } from '../../src/formats/tables/write.js';
import { floatColumn, integerColumn, textColumn } from '../../src/table.js';
import { scratchFolder } from '../support/cli.js';
import { hasPython, python, ROOT } from '../support/outside.js';

const FORMATS = ['parquet', 'arrow', 'csv'];
const metadata = { campaign: '{"name":"grüße"}', version: '1.2.3' };
const columns = [
  integerColumn('sample', 'Its number'),
  floatColumn('bulk', 'Pa', 'Bulk modulus, κ'),
  textColumn('reason', 'Why'),
  { name: 'kept', type: 'boolean', unit: '', description: 'Whether' },
  floatColumn('absent', '1/K', 'Never given'),
];

function rowsOf(count) {
  return Array.from({ length: count }, (_, index) => ({
    sample: index % 11 === 3 ? null : (index - 2) * 2 ** 33,
    bulk: index % 7 === 1 ? null : Math.sqrt(index + 2) * 1e9,
    reason: index % 3 === 2 ? null : `naïve, "${index}"\n𝜅`,
    kept: index % 5 === 4 ? null : index % 2 === 0,
  }));
}

async function writeAll(rows, folder = scratchFolder()) {
  const targets = FORMATS.map((format) => ({ format, path: join(folder, `table.${format}`) }));
  await writeTables(targets, { columns, metadata, rows });
  return targets.map(({ path }) => path);
}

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

test('the bytes do not depend on how the rows are batched', async () => {
  const rows = rowsOf(9000);
  async function* inBatches() {
    for (let start = 0; start < rows.length; start += 777) {
      yield rows.slice(start, start + 777);
      yield [];
    }
  }
  const [whole, batched] = [await writeAll([rows]), await writeAll(inBatches())];
  whole.forEach((path, index) => {
    expect(readFileSync(path).equals(readFileSync(batched[index]))).toBe(true);
  });
});

test('CSV text never starts a formula, and negative numbers stay numbers', async () => {
  const texts = ['=1+1', '+1', '-x', '@SUM(A1)', ' =2', '\tx', 'a;=3', ''];
  const [, , csv] = await writeAll([texts.map((reason) => ({ bulk: -1.5, reason }))]);
  const fields = ["'=1+1", "'+1", "'-x", "'@SUM(A1)", "' =2", `"'\tx"`, '"a;=3"', '""'];
  const lines = readFileSync(csv, 'utf8').split('\n').slice(1, -1);
  expect(lines).toEqual(fields.map((field) => `,-1.5,${field},,`));
});

test('a value of the wrong type is refused, and the earlier files stay', async () => {
  const folder = scratchFolder();
  const paths = await writeAll([rowsOf(3)], folder);
  const before = paths.map((path) => readFileSync(path));
  await expect(writeAll([rowsOf(9000), [{ sample: 1.5 }]], folder)).rejects.toThrow(
    'The integer column sample cannot hold "1.5"',
  );
  expect(paths.map((path) => readFileSync(path))).toEqual(before);
  expect(readdirSync(folder)).toHaveLength(3);
});

test.each(FORMATS)('running out of room for %s is reported and leaves no file', (format) => {
  const folder = scratchFolder();
  const script = `
    import { writeTable } from '${join(ROOT, 'dist/src/formats/tables/write.js')}';
    const rows = [Array.from({ length: 9000 }, (_, index) => ({ bulk: Math.sqrt(index) }))];
    const table = { columns: ${JSON.stringify(columns)}, metadata: {}, rows };
    await writeTable('table', '${format}', table).catch((error) => console.log(String(error)));`;
  const command = ['-c', 'ulimit -f 8; "$0" --input-type=module -e "$1"', process.execPath, script];
  const { stdout } = spawnSync('sh', command, { cwd: folder, encoding: 'utf8' });
  expect(stdout).toMatch(/^OperationError: Cannot write table: the file is larger than/);
  expect(readdirSync(folder)).toEqual([]);
});

test('readArrow gives the table, and refuses a file that is missing or cut short', async () => {
  const path = join(scratchFolder(), 'table.arrow');
  await expect(readArrow(path)).rejects.toThrow('no such file');
  await writeTable(path, 'arrow', { columns, metadata, rows: [rowsOf(3)] });
  const table = await readArrow(path);
  expect([...table.getChild('bulk')]).toEqual([Math.SQRT2 * 1e9, null, 2e9]);
  expect(table.schema.metadata.get('version')).toBe('1.2.3');
  writeFileSync(path, readFileSync(path).subarray(0, -20));
  await expect(readArrow(path)).rejects.toThrow('not a whole Arrow file');
});
