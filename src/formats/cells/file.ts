import { extname } from 'node:path';
import { InputError } from '#errors';
import type { Cell, Particle } from '#numerics/geometry/cell';
import { Hull } from '#numerics/geometry/hull';
import { roundTo } from '#numerics/math/scalars';
import { product, type Vec3 } from '#numerics/math/vectors';
import { MAX_CIRCUMRADIUS } from '#numerics/packing/checks/room';
import { findOverlaps, type Overlap } from '#numerics/packing/measures/overlaps';
import { writeLines } from '../pending-file.js';
import { MEGABYTE, readText } from '../text/read-text.js';
import { csvLines, parseCellCsv } from './csv.js';
import { jsonLines, parseCellJson } from './json.js';

const MAX_BYTES = 400 * MEGABYTE;

const MAX_NAMED = 10;
/** Several particles that span less than this were not meant for a unit cube. */
const MIN_SPAN = 0.1;
/** Up to this volume fraction the overlapping pairs are named; beyond it the units are at fault. */
const MAX_FILLED = 10;

const HOW_TO_GIVE_SIZE =
  'give its edges as "size" in JSON, or in a line such as "# size: 2 1 1" above a table';

const round = (value: number) => roundTo(value, 3);

export interface ReadCellOptions {
  /** The box, for a file that gives none. Without either it is the unit cube. */
  size?: Vec3;
}

/** Reads a cell from JSON or from a table of centres and radii. Refuses overlapping particles. */
export async function readCell(file: string, options: ReadCellOptions = {}): Promise<Cell> {
  const text = await readText(file, MAX_BYTES);
  if (text.trim() === '') {
    throw new InputError(`${file}: the file is empty`);
  }
  const isJson = /^\s*[{[]/.test(text) || extname(file).toLowerCase() === '.json';
  const listing = isJson ? parseCellJson(text, file) : parseCellCsv(text, file);
  const size = listing.size ?? options.size;
  if (size === undefined) {
    checkUnitBox(listing.particles, file);
  }
  const cell: Cell = { size: size ?? [1, 1, 1], particles: listing.particles };
  checkFit(cell, file, listing.nameOf);
  return cell;
}

/** Writes a table if the name ends in .csv, and else JSON. Either is read back exactly. */
export function writeCell(file: string, cell: Cell): void {
  writeLines(file, extname(file).toLowerCase() === '.csv' ? csvLines(cell) : jsonLines(cell));
}

/** A file without a box is taken as a unit cube only if its particles suit one. */
function checkUnitBox(particles: Particle[], file: string): void {
  const spans = [0, 1, 2].map((axis) => {
    const least = particles.reduce((low, { center }) => Math.min(low, center[axis]), Infinity);
    return particles.reduce((span, { center }) => Math.max(span, center[axis] - least), 0);
  });
  const span = Math.max(...spans);
  const widest = particles.reduce((most, { radius }) => Math.max(most, 2 * radius), 0);
  if (span > 1 || (particles.length > 1 && span + widest < MIN_SPAN)) {
    const cause = `no box is given, and centres that span ${spans.map(round).join(' × ')} do not suit a unit cube`;
    throw new InputError(`${file}: ${cause}; ${HOW_TO_GIVE_SIZE}`);
  }
}

/** Refuses particles that overlap, and names them. */
export function checkFit(cell: Cell, file: string, nameOf: (index: number) => string): void {
  const { size, particles } = cell;
  const box = `a box of ${size.map(round).join(' × ')}`;
  let filled = 0;
  particles.forEach((particle, index) => {
    const hull = new Hull(particle, size);
    const shortest = Math.min(...size.slice(hull.isFibre ? 1 : 0));
    if (hull.inradius > shortest || hull.circumradius > MAX_CIRCUMRADIUS * shortest) {
      const cause = `${nameOf(index)} is ${round(2 * hull.circumradius)} across and overlaps its own periodic image`;
      throw new InputError(`${file}: ${cause} in ${box}; are both in the same unit?`);
    }
    filled += hull.solidVolume / product(size);
  });
  if (filled > MAX_FILLED) {
    const cause = `the particles overlap: they have ${round(filled)} times the volume of ${box}`;
    throw new InputError(`${file}: ${cause}; are both in the same unit?`);
  }
  const overlaps = findOverlaps(cell, MAX_NAMED + 1);
  if (overlaps.length > 0) {
    const lines = overlaps.slice(0, MAX_NAMED).map((overlap) => describe(overlap, nameOf));
    const more = overlaps.length > MAX_NAMED ? ['and more'] : [];
    const heading = `${file}: particles overlap in ${box}, which is periodic (they count from 0):`;
    throw new InputError([heading, ...lines, ...more].join('\n  '));
  }
}

function describe({ first, second, depth, isCopy }: Overlap, nameOf: (index: number) => string) {
  if (first === second) {
    return `${nameOf(first)} overlaps its own periodic image by ${round(depth)}`;
  }
  const pair = `${nameOf(first)} and ${nameOf(second)}`;
  if (isCopy) {
    return `${pair} lie at one place; list each particle once, without its periodic copies`;
  }
  return `${pair} overlap by ${round(depth)}`;
}
