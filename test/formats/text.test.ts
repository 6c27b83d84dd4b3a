import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readCsv } from '#formats/text/csv';
import { matchName, nearestName } from '#formats/text/names';
import { commaAmbiguity, parseNumber } from '#formats/text/numbers';
import { readText } from '#formats/text/read-text';
import { scratchFolder, writeInput } from '#test/support/cli';

describe('numbers', () => {
  test.each([
    '1e-4',
    '1E-04',
    '1.e-4',
    '1,0e-4',
    '.0001',
    '0,0001',
    '+1e-4',
    '1e−4',
    '1d-4',
    '1 e-4',
    '1×10^-4',
    '1 x 10^(-4)',
    '1*10**-4',
    '1·10⁻⁴',
    '10^-4',
    '0.01%',
    '0,01 %',
    '1/10000',
    '０.０００１',
  ])('%s is 1e-4', (text) => {
    expect(parseNumber(text)).toBe(1e-4);
  });

  test.each(['12,345.5', '12.345,5', '12 345,5', '12\u202f345.5', "12'345.5", '12_345.5'])(
    '%s has a thousands separator',
    (text) => expect(parseNumber(text)).toBe(12345.5),
  );

  test.each(['', 'e5', '1e', '1.2.3', '1,2,3', '1 2', '0x10', 'NaN', '1e999', '1/0', '3-4', '--1'])(
    '"%s" is no number',
    (text) => expect(parseNumber(text)).toBeUndefined(),
  );

  test('a comma before three digits needs the decimal mark', () => {
    expect(parseNumber('1,250')).toBeUndefined();
    expect(commaAmbiguity('1,250 MPa')).toMatch(/write 1250 or 1\.250/);
    expect(parseNumber('1,250', ',')).toBe(1.25);
    expect(parseNumber('1,250', '.')).toBe(1250);
    expect(parseNumber('1.250', ',')).toBe(1250);
    expect(parseNumber('0,250')).toBe(0.25);
  });

  test('every double comes back exactly, with either decimal mark', () => {
    const exact = fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
      expect(parseNumber(String(value))).toBe(value + 0);
      expect(parseNumber(String(value).replace('.', ','), ',')).toBe(value + 0);
    });
    fc.assert(exact, { seed: 1, numRuns: 500 });
  });
});

describe('names', () => {
  const names = ['volumeFraction', 'fibre', 'centred-square', 'E', 'EL'];

  test('case, separators and American spelling do not matter', () => {
    const typed = ['VOLUME_FRACTION', 'Fiber', 'centered square', 'e', 'E_L'];
    expect(typed.map((name) => matchName(name, names))).toEqual(names);
  });

  test('only a close name is suggested', () => {
    expect(nearestName('volumeFractoin', names)).toBe('volumeFraction');
    expect(nearestName('fraction', names)).toBe('volumeFraction');
    expect(nearestName('x', names)).toBeUndefined();
  });
});

describe('text files', () => {
  const text = 'cte: 70 µm/m/°C – “alloy”\nnu: 0.3\n';
  const read = (bytes, limit = 1e6) => readText(writeInput(scratchFolder(), 'a', bytes), limit);
  const windows1252 = text.replace('–', '\x96').replace('“', '\x93').replace('”', '\x94');

  test.each([
    ['a byte-order mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16 LE', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16 BE', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['UTF-16 without a mark', Buffer.from(text, 'utf16le')],
    ['Windows-1252', Buffer.from(windows1252, 'latin1')],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['CR', text.replaceAll('\n', '\r')],
  ])('reads %s', async (_, bytes) => {
    expect(await read(bytes)).toBe(text);
  });

  test('one line in a code page leaves the UTF-8 around it alone', async () => {
    const mixed = Buffer.concat([Buffer.from('# Größe\n', 'latin1'), Buffer.from(text)]);
    expect(await read(mixed)).toBe(`# Größe\n${text}`);
  });

  test('says what is wrong with a file that is not text', async () => {
    await expect(read('PK\x03\x04rest')).rejects.toThrow(/spreadsheet/);
    await expect(read('some\0binary')).rejects.toThrow(/not a text file/);
    await expect(read('x'.repeat(1001), 1000)).rejects.toThrow(/limit of 0.001 MB/);
    await expect(readText(scratchFolder(), 1e6)).rejects.toThrow(/a folder/);
    await expect(readText(`${scratchFolder()}/none`, 1e6)).rejects.toThrow(/no such file/);
  });
});

describe('CSV', () => {
  const read = (text) => readCsv(text, 'a.csv', (name) => ['x', 'y'].includes(name));

  test.each([
    ['commas', 'x,y\n0.5,1.25\n'],
    ['semicolons and decimal commas', 'x;y\n0,5;1,250\n'],
    ['tabs', 'x\ty\n0,5\t1,25'],
    ['quoted decimal commas', '"x","y"\n"0,5","1,25"\n'],
    ['a title and empty rows', 'Run 3, May; x only\n;\nx;y\n\n;\n0,5;1,25\n;\n'],
    ['a row index and a trailing separator', ',x,y,\n0,0.5,1.25,\n'],
    ['a header in a comment', 'sep=,\n# x, y\n0.5, 1.25\n# done\n'],
  ])('reads %s', (_, text) => {
    const { header, rows, decimalMark } = read(text);
    expect(header).toEqual(['x', 'y']);
    const numbers = rows.map(({ cells }) => cells.map((cell) => parseNumber(cell, decimalMark)));
    expect(numbers).toEqual([[0.5, 1.25]]);
  });

  test('one column may have decimal commas', () => {
    expect(read('x\n0,5\n').rows).toEqual([{ line: 2, cells: ['0,5'] }]);
  });

  test("a spreadsheet's error is a value, not a comment", () => {
    const { rows } = read('x,y\n#DIV/0!,1\n#N/A,2\n# Note\n#0.5,3\n');
    expect(rows.map(({ cells }) => cells[0])).toEqual(['#DIV/0!', '#N/A']);
  });

  test('rows keep the line of the file', () => {
    expect(read('t\nx,y\n\n"a\nb",1\n2,3\n').rows.map(({ line }) => line)).toEqual([4, 6]);
  });

  test('refuses rows that do not fit the header', () => {
    expect(() => read('x,y\n0,5,1,25\n')).toThrow(/a.csv:2: .*decimal commas/);
    expect(() => read('x,y\n1,2\n"3,4\n')).toThrow(/a.csv:3: a quotation mark/);
    expect(() => read('\n')).toThrow(/empty/);
  });
});
