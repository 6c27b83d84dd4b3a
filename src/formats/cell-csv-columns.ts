import type { Refuse } from './cell-particle.js';
import { matchName, nearestName } from './text/names.js';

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

export type ColumnName = keyof typeof COLUMNS;

const BY_SPELLING = new Map(
  (Object.keys(COLUMNS) as ColumnName[]).flatMap((name) =>
    [name, ...COLUMNS[name]].map((spelling) => [spelling, name] as const),
  ),
);
const SPELLINGS = [...BY_SPELLING.keys()];
const LENGTHS: ColumnName[] = ['x', 'y', 'z', 'radius', 'diameter'];
/** A slip in one of these names would silently change the particles. */
const GUARDED: ColumnName[] = ['shape', 'aspectRatio', 'boreRatio', 'coatingRatio', 'family'];
const UNIT = /\s*[([]([^)\]]*)[)\]]\s*$/;

function columnOf(heading: string): ColumnName | undefined {
  const bare = heading.replace(UNIT, '').replace(/[.*:]/g, '');
  return BY_SPELLING.get(matchName(bare, SPELLINGS) ?? '');
}

export function isColumn(heading: string): boolean {
  return columnOf(heading) !== undefined;
}

/** Where each known column stands. Others, such as an id or a velocity, are ignored. */
export function findColumns(header: string[], refuse: Refuse): Map<ColumnName, number> {
  const columns = new Map<ColumnName, number>();
  header.forEach((heading, place) => {
    const name = columnOf(heading);
    if (name !== undefined && columns.has(name)) {
      refuse(`two columns give ${name}`);
    }
    if (name !== undefined) {
      columns.set(name, place);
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
