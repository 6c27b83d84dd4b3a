import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readArrow } from '#formats/tables/read';
import { writeTables } from '#formats/tables/write';
import { scratchFolder } from '#test/support/cli';
import { ROOT } from '#test/support/outside';
import { columns, FORMATS, metadata, rowsOf, writeAll } from './sample-tables.js';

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
    import { writeTables } from '${join(ROOT, 'dist/src/formats/tables/write.js')}';
    const rows = [Array.from({ length: 9000 }, (_, index) => ({ bulk: Math.sqrt(index) }))];
    const table = { columns: ${JSON.stringify(columns)}, metadata: {}, rows };
    await writeTables([{ path: 'table', format: '${format}' }], table).catch((error) => console.log(String(error)));`;
  const command = ['-c', 'ulimit -f 8; "$0" --input-type=module -e "$1"', process.execPath, script];
  const { stdout } = spawnSync('sh', command, { cwd: folder, encoding: 'utf8' });
  expect(stdout).toMatch(/^OperationError: Cannot write table: the file is larger than/);
  expect(readdirSync(folder)).toEqual([]);
});

test('readArrow gives the table, and refuses a file that is missing or cut short', async () => {
  const path = join(scratchFolder(), 'table.arrow');
  await expect(readArrow(path)).rejects.toThrow('no such file');
  await writeTables([{ path, format: 'arrow' }], { columns, metadata, rows: [rowsOf(3)] });
  const table = await readArrow(path);
  expect([...table.getChild('bulk')]).toEqual([Math.SQRT2 * 1e9, null, 2e9]);
  expect(table.schema.metadata.get('version')).toBe('1.2.3');
  writeFileSync(path, readFileSync(path).subarray(0, -20));
  await expect(readArrow(path)).rejects.toThrow('not a whole Arrow file');
});
