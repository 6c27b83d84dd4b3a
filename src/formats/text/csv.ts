import Papa from 'papaparse';
import { InputError } from '#errors';
import { type DecimalMark, plainText } from './numbers.js';

export interface CsvRow {
  line: number;
  /** Trimmed. In a `CsvTable` there is one for each name of the header. */
  cells: string[];
}

export interface CsvTable {
  header: string[];
  headerLine: number;
  rows: CsvRow[];
  /** Inferred from the file's own numbers, for `parseNumber`. */
  decimalMark?: DecimalMark;
}

const DELIMITERS = ['\t', ';', ',', '|'];
const LINES_BEFORE_HEADER = 50;
const MAX_HEADER_LENGTH = 5000;
const MAX_LINES = 2_000_000;

/**
 * A table as a spreadsheet saves it. The header is the row near the top with the most names that
 * `isColumn` knows; what stands above it is a title. Empty rows and `#` comments are skipped.
 */
export function readCsv(text: string, file: string, isColumn: (name: string) => boolean): CsvTable {
  const lines = text.split('\n', MAX_LINES + 1);
  if (lines.length > MAX_LINES) {
    const limit = MAX_LINES.toLocaleString('en-US');
    throw new InputError(`${file}: the file has more lines than the limit of ${limit}`);
  }
  const { delimiter, header } = findHeader(lines.slice(0, LINES_BEFORE_HEADER), file, isColumn);
  const body = lines.slice(header.line).join('\n');
  const rows = splitRows(body, delimiter, header.line + 1, (line) => {
    throw new InputError(`${file}:${line}: a quotation mark is not closed, or text follows it`);
  });
  const named = header.cells.flatMap((name, index) => (name === '' ? [] : [index]));
  for (const row of rows) {
    checkWidth(row, header, file, delimiter);
  }
  return {
    header: named.map((index) => header.cells[index]),
    headerLine: header.line,
    rows: rows.map(({ line, cells }) => ({ line, cells: named.map((i) => cells[i] ?? '') })),
    decimalMark: decimalMarkOf(rows),
  };
}

function findHeader(lines: string[], file: string, isColumn: (name: string) => boolean) {
  const uncommented = lines.map((line) => line.slice(0, MAX_HEADER_LENGTH).replace(/^\s*#/, ''));
  const candidates = uncommented.flatMap((line, index) =>
    DELIMITERS.flatMap((delimiter) =>
      splitRows(line, delimiter, index + 1, () => {}).map((header) => ({
        delimiter,
        header,
        known: header.cells.filter((name) => name !== '' && isColumn(name)).length,
      })),
    ),
  );
  if (candidates.length === 0) {
    throw new InputError(`${file}: the file is empty where its header should be`);
  }
  // With no known name the widest row stands in, so that the caller can say what is misspelt.
  const width = ({ cells }: CsvRow) => cells.filter((name) => /^\p{L}/u.test(name)).length;
  candidates.sort((a, b) => b.known - a.known || width(b.header) - width(a.header));
  return candidates[0];
}

function splitRows(
  text: string,
  delimiter: string,
  firstLine: number,
  onBadQuote: (line: number) => void,
): CsvRow[] {
  const rows: CsvRow[] = [];
  let line = firstLine;
  let start = 0;
  Papa.parse<string[]>(text, {
    delimiter,
    newline: '\n',
    step({ data, errors, meta }) {
      if (errors.length > 0) {
        onBadQuote(line);
      }
      const cells = data.map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'));
      if (cells.some((cell) => cell !== '') && !isComment(cells[0])) {
        rows.push({ line, cells });
      }
      line += text.slice(start, meta.cursor).split('\n').length - 1;
      start = meta.cursor;
    },
  });
  return rows;
}

/** A spreadsheet's `#DIV/0!`, `#N/A` or `####` is a broken value: its row must not vanish. */
function isComment(firstCell: string): boolean {
  return firstCell.startsWith('#') && !/^#[\p{Lu}#¡¿][^\s\p{Ll}]*$/u.test(firstCell);
}

/** A value under no name is refused, unless it is in a first column that numbers the rows. */
function checkWidth(row: CsvRow, header: CsvRow, file: string, delimiter: string): void {
  const stray = row.cells.findIndex((cell, i) => i > 0 && cell !== '' && !header.cells[i]);
  if (stray >= 0) {
    const hint = delimiter === ',' ? '; with decimal commas, separate values by semicolons' : '';
    const cause = `the value "${row.cells[stray]}" in column ${stray + 1} has no name in the header`;
    throw new InputError(`${file}:${row.line}: ${cause} on line ${header.line}${hint}`);
  }
}

function decimalMarkOf(rows: CsvRow[]): DecimalMark | undefined {
  const marks = new Set<string>();
  for (const cell of rows.flatMap(({ cells }) => cells)) {
    const number = /^[+-]?(\d*)([.,])(\d+)(?![\d.,])/.exec(plainText(cell));
    const mayBeThousands = number && /^[1-9]\d{0,2}$/.test(number[1]) && number[3].length === 3;
    if (number && !mayBeThousands) {
      marks.add(number[2]);
    }
  }
  return marks.size === 1 ? ([...marks][0] as DecimalMark) : undefined;
}
