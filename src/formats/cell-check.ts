import { InputError } from '../errors.js';
import type { Cell, Particle } from '../geometry/cell.js';
import { Hull } from '../geometry/hull.js';
import { product } from '../math/vectors.js';
import { MOST_REACH } from '../packing/check-room.js';
import { findOverlaps, type Overlap } from '../packing/given-cell.js';

const MOST_NAMED = 10;
/** Several particles that span less than this were not meant for a unit cube. */
const LEAST_SPAN = 0.1;
/** Up to this filled fraction the overlapping pairs are named; beyond it the units are at fault. */
const MOST_FILLED = 10;

const HOW_TO_GIVE_SIZE =
  'give its edges as "size" in JSON, or in a line such as "# size: 2 1 1" above a table';

const round = (value: number) => Number(value.toPrecision(3));

/** A file without a box is taken as a unit cube only if its particles suit one. */
export function checkUnitBox(particles: Particle[], file: string): void {
  const spans = [0, 1, 2].map((axis) => {
    const least = particles.reduce((low, { center }) => Math.min(low, center[axis]), Infinity);
    return particles.reduce((span, { center }) => Math.max(span, center[axis] - least), 0);
  });
  const span = Math.max(...spans);
  const widest = particles.reduce((most, { radius }) => Math.max(most, 2 * radius), 0);
  if (span > 1 || (particles.length > 1 && span + widest < LEAST_SPAN)) {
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
    if (hull.core > shortest || hull.reach > MOST_REACH * shortest) {
      const cause = `${nameOf(index)} is ${round(2 * hull.reach)} across and overlaps its own periodic image`;
      throw new InputError(`${file}: ${cause} in ${box}; are both in the same unit?`);
    }
    filled += hull.solidVolume / product(size);
  });
  if (filled > MOST_FILLED) {
    const cause = `the particles overlap: they have ${round(filled)} times the volume of ${box}`;
    throw new InputError(`${file}: ${cause}; are both in the same unit?`);
  }
  const overlaps = findOverlaps(cell, MOST_NAMED + 1);
  if (overlaps.length > 0) {
    const lines = overlaps.slice(0, MOST_NAMED).map((overlap) => describe(overlap, nameOf));
    const more = overlaps.length > MOST_NAMED ? ['and more'] : [];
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
