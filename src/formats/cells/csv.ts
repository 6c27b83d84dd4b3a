import { InputError } from '#errors';
import type { Cell } from '#numerics/geometry/cell';
import type { Vec3 } from '#numerics/math/vectors';
import { type CsvRow, type CsvTable, readCsv } from '../text/csv.js';
import { matchName, nearestName } from '../text/names.js';
import { commaAmbiguity, type DecimalMark, parseNumber } from '../text/numbers.js';
import {
  type Listing,
  type ParticleFields,
  type Refuse,
  readParticle,
  readSize,
  unexpected,
} from './particle.js';

const SIZE_LINE = /^[ \t"]*#?[ \t]*(?:size|box)[ \t]*[:=](.*)$/im;
const COMMENT_LINES = /^[ \t]*#.*$/gm;
const OPTIONAL = ['aspectRatio', 'boreRatio', 'boreAxis', 'coatingRatio', 'family'] as const;

/** Each column, with the other names that programs give it. */
const COLUMNS = {
  x: ['centerX', 'centreX', 'cx', 'xc', 'posX', 'positionX', 'xCenter'],
  y: ['centerY', 'centreY', 'cy', 'yc', 'posY', 'positionY', 'yCenter'],
  z: ['centerZ', 'centreZ', 'cz', 'zc', 'posZ', 'positionZ', 'zCenter'],
  radius: ['r', 'rad', 'radii'],
  diameter: ['d', 'dia', 'diam'],
  shape: [],
  aspectRatio: ['aspect'],
  boreRatio: [],
  boreAxis: [],
  coatingRatio: [],
  rotationW: ['qw'],
  rotationX: ['qx'],
  rotationY: ['qy'],
  rotationZ: ['qz'],
  axisX: [],
  axisY: [],
  axisZ: [],
  family: [],
  point: [],
  sample: [],
} satisfies Record<string, string[]>;

type ColumnName = keyof typeof COLUMNS;

const BY_SPELLING = new Map(
  (Object.keys(COLUMNS) as ColumnName[]).flatMap((name) =>
    [name, ...COLUMNS[name]].map((spelling) => [spelling, name] as const),
  ),
);
const SPELLINGS = [...BY_SPELLING.keys()];
const LENGTHS: ColumnName[] = ['x', 'y', 'z', 'radius', 'diameter'];
/** A typo in one of these names would silently change the particles. */
const GUARDED: ColumnName[] = ['shape', 'aspectRatio', 'boreRatio', 'coatingRatio', 'family'];
const UNIT = /\s*[([]([^)\]]*)[)\]]\s*$/;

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
  const isRotated = particles.some((particle) => particle.rotation);
  const quaternion = isRotated ? ['rotationW', 'rotationX', 'rotationY', 'rotationZ'] : [];
  yield `# size: ${size.join(' ')}`;
  yield ['x', 'y', 'z', 'radius', 'shape', ...used, ...quaternion].join(',');
  for (const particle of particles) {
    const { center, radius, shape, rotation } = particle;
    const optional = used.map((name) => particle[name]);
    const components = quaternion.map((_, k) => rotation?.[k]);
    yield [...center, radius, shape, ...optional, ...components].join(',');
  }
}

/** Besides CSV with a header, takes space-separated columns, and bare rows of x, y, z, radius. */
function readTable(text: string, file: string): CsvTable {
  const isSpaced = !/[,;\t|]/.test(text.replace(COMMENT_LINES, ''));
  const delimited = isSpaced ? text.replace(/(?<=[^\s#]) +(?=[^\s([])/g, '\t') : text;
  const firstRow = /^.*\S.*$/m.exec(delimited.replace(COMMENT_LINES, ''))?.[0] ?? '';
  const delimiter = ['\t', ';', '|'].find((mark) => firstRow.includes(mark)) ?? ',';
  const cells = firstRow.split(delimiter);
  const isNumbers =
    cells.length === 4 && cells.every((cell) => parseNumber(cell.trim()) !== undefined);
  // A header may be a comment, as NumPy writes it.
  const comments = delimited.slice(0, delimited.indexOf(firstRow)).split(/[#,;\t|\n]/);
  if (!isNumbers || comments.filter(isColumn).length >= 4) {
    return readCsv(delimited, file, isColumn);
  }
  const table = readCsv(
    `${['x', 'y', 'z', 'radius'].join(delimiter)}\n${delimited}`,
    file,
    isColumn,
  );
  return { ...table, rows: table.rows.map((row) => ({ ...row, line: row.line - 1 })) };
}

function columnOf(heading: string): ColumnName | undefined {
  const bare = heading.replace(UNIT, '').replace(/[.*:]/g, '');
  return BY_SPELLING.get(matchName(bare, SPELLINGS) ?? '');
}

function isColumn(heading: string): boolean {
  return columnOf(heading) !== undefined;
}

/** The index of each known column. Others, such as an id or a velocity, are ignored. */
function findColumns(header: string[], refuse: Refuse): Map<ColumnName, number> {
  const columns = new Map<ColumnName, number>();
  header.forEach((heading, index) => {
    const name = columnOf(heading);
    if (name !== undefined) {
      if (columns.has(name)) {
        refuse(`two columns give ${name}`);
      }
      columns.set(name, index);
    }
  });
  const needed: ColumnName[] = ['x', 'y', 'z', columns.has('diameter') ? 'diameter' : 'radius'];
  const missing = needed.filter((name) => !columns.has(name));
  if (missing.length > 0) {
    refuse(`no column gives ${missing.join(', ')}; expected a header such as x,y,z,radius`);
  }
  const unused = GUARDED.filter((name) => !columns.has(name));
  for (const heading of header.filter((each) => !isColumn(each))) {
    const meant = nearestName(heading, unused);
    if (meant !== undefined && Math.abs(meant.length - heading.length) <= 2) {
      refuse(`the column ${JSON.stringify(heading)} is not known; did you mean ${meant}?`);
    }
  }
  const units = new Set(
    LENGTHS.flatMap((name) => UNIT.exec(header[columns.get(name) ?? -1] ?? '')?.[1] ?? []),
  );
  if (units.size > 1) {
    refuse(`centres and radii must share one unit, not ${[...units].join(' and ')}`);
  }
  return columns;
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
    [columns.get('point'), columns.get('sample')].map((index) => cells[index ?? -1]).join();
  // Without a sample, a column named point only numbers the rows.
  if (columns.has('sample') && new Set(rows.map(labelOf)).size > 1) {
    refuse('the table holds several samples; keep the rows of one cell');
  }
}
