import { InputError } from '../errors.js';
import type { Cell } from '../geometry/cell.js';
import type { Vec3 } from '../math/vectors.js';
import { type ColumnName, findColumns, isColumn } from './cell-csv-columns.js';
import {
  type Listing,
  type ParticleFields,
  type Refuse,
  readParticle,
  readSize,
  unexpected,
} from './cell-particle.js';
import { type CsvRow, type CsvTable, readCsv } from './text/csv.js';
import { commaAmbiguity, type DecimalMark, parseNumber } from './text/numbers.js';

const SIZE_LINE = /^[ \t"]*#?[ \t]*(?:size|box)[ \t]*[:=](.*)$/im;
const OPTIONAL = ['aspectRatio', 'boreRatio', 'boreAxis', 'coatingRatio', 'family'] as const;

export function parseCellCsv(text: string, file: string): Listing {
  const refuseAt =
    (line: number): Refuse =>
    (message) => {
      throw new InputError(`${file}:${line}: ${message}`);
    };
  const table = readTable(text.replace(SIZE_LINE, ''), file);
  const columns = findColumns(table.header, refuseAt(table.headerLine));
  checkOneCell(table.rows, columns, refuseAt(table.headerLine));
  const sizeLine = SIZE_LINE.exec(text);
  if (table.rows.length === 0 && sizeLine === null) {
    refuseAt(table.headerLine)('no particles follow the header');
  }
  const lineOf = (position: number) => text.slice(0, position).split('\n').length;
  return {
    size: sizeLine ? parseSize(sizeLine[1], refuseAt(lineOf(sizeLine.index))) : undefined,
    particles: table.rows.map((row) => {
      const refuse = refuseAt(row.line);
      return readParticle(rowFields(row, columns, table.decimalMark, refuse), refuse);
    }),
    nameOf: (index) => `particle ${index} (line ${table.rows[index].line})`,
  };
}

/** Three edges, or one for a cube, such as `2 1 1`, `2,1,1` or `2x1x1`. */
export function parseSize(text: string, refuse: Refuse): Vec3 {
  const bare = text.replace(/["[\]()]/g, ' ').replace(/^[\s,;]+|[\s,;]+$/g, '');
  const spaced = bare.split(/,?[\s;x×]+/);
  const parts = spaced.length > 1 || bare.split(',').length !== 3 ? spaced : bare.split(',');
  const edges = parts.map((part) => parseNumber(part) ?? part);
  return readSize(edges.length === 1 ? [edges[0], edges[0], edges[0]] : edges, refuse);
}

export function* csvLines({ size, particles }: Cell): Generator<string> {
  const used = OPTIONAL.filter((name) =>
    particles.some((particle) => particle[name] !== undefined),
  );
  const isTurned = particles.some((particle) => particle.rotation);
  const quaternion = isTurned ? ['rotationW', 'rotationX', 'rotationY', 'rotationZ'] : [];
  yield `# size: ${size.join(' ')}`;
  yield ['x', 'y', 'z', 'radius', 'shape', ...used, ...quaternion].join(',');
  for (const particle of particles) {
    const { center, radius, shape, rotation } = particle;
    const optional = used.map((name) => particle[name]);
    yield [...center, radius, shape, ...optional, ...quaternion.map((_, k) => rotation?.[k])].join(
      ',',
    );
  }
}

/** Besides CSV with a header, takes columns parted by spaces, and bare rows of x, y, z and radius. */
function readTable(text: string, file: string): CsvTable {
  const data = text.replace(/^[ \t]*#.*$/gm, '');
  const isSpaced = !/[,;\t|]/.test(data);
  const parted = isSpaced ? text.replace(/(?<=[^\s#]) +(?=[^\s([])/g, '\t') : text;
  const firstRow = /^.*\S.*$/m.exec(parted.replace(/^[ \t]*#.*$/gm, ''))?.[0] ?? '';
  const delimiter = ['\t', ';', '|'].find((mark) => firstRow.includes(mark)) ?? ',';
  const cells = firstRow.split(delimiter);
  const isNumbers =
    cells.length === 4 && cells.every((cell) => parseNumber(cell.trim()) !== undefined);
  const comments = parted.slice(0, parted.indexOf(firstRow)).split(/[#,;\t|\n]/);
  if (!isNumbers || comments.filter(isColumn).length >= 4) {
    return readCsv(parted, file, isColumn);
  }
  const table = readCsv(`${['x', 'y', 'z', 'radius'].join(delimiter)}\n${parted}`, file, isColumn);
  return { ...table, rows: table.rows.map((row) => ({ ...row, line: row.line - 1 })) };
}

function rowFields(
  { cells }: CsvRow,
  columns: Map<ColumnName, number>,
  mark: DecimalMark | undefined,
  refuse: Refuse,
): ParticleFields {
  const text = (name: ColumnName) => cells[columns.get(name) ?? -1] || undefined;
  const number = (name: ColumnName) => {
    const given = text(name);
    if (given === undefined) {
      return undefined;
    }
    return (
      parseNumber(given, mark) ??
      refuse(commaAmbiguity(given) ?? unexpected(name, given, 'a number'))
    );
  };
  const numbers = (...names: ColumnName[]) =>
    names.some(text)
      ? names.map((name) => number(name) ?? refuse(`${name} is missing`))
      : undefined;
  const diameter = number('diameter');
  if (columns.has('diameter') && !columns.has('radius') && !(diameter && diameter > 0)) {
    refuse(unexpected('diameter', diameter, 'a number above 0'));
  }
  return {
    shape: text('shape'),
    center: numbers('x', 'y', 'z'),
    radius: number('radius') ?? (diameter && diameter / 2),
    aspectRatio: number('aspectRatio'),
    boreRatio: number('boreRatio'),
    boreAxis: text('boreAxis'),
    coatingRatio: number('coatingRatio'),
    rotation: numbers('rotationW', 'rotationX', 'rotationY', 'rotationZ'),
    axis: numbers('axisX', 'axisY', 'axisZ'),
    family: number('family'),
  };
}

/** A table from `export --particles` holds a whole campaign. */
function checkOneCell(rows: CsvRow[], columns: Map<ColumnName, number>, refuse: Refuse): void {
  const labelOf = ({ cells }: CsvRow) =>
    [columns.get('point'), columns.get('sample')].map((place) => cells[place ?? -1]).join();
  // Without a sample, a column named point only numbers the rows.
  if (columns.has('sample') && new Set(rows.map(labelOf)).size > 1) {
    refuse('the table holds several samples; keep the rows of one cell');
  }
}
