// What VTK's two formats share: the choice of the label array, the grid, and values as text.

import { InputError } from '#errors';
import type { Vec3 } from '#numerics/math/vectors';
import { labelOf } from './stored-array.js';

export interface VtkArray {
  name: string;
  /** Values at points are taken as one voxel for each point. */
  isOnCells: boolean;
  components: number;
}

const LABEL_NAME = /^(label|material|phase)s?[ _-]?(ids?)?$/i;

/** The only scalar array, or else the one whose name says so. Any other choice would be a guess. */
export function labelArray<Candidate extends VtkArray>(arrays: Candidate[]): Candidate {
  const scalars = arrays.filter(
    ({ name, components }) => components === 1 && !/^vtk(Ghost|Valid|Original)/.test(name),
  );
  const named = scalars.filter(({ name }) => LABEL_NAME.test(name));
  const exact = named.filter(({ name }) => name === 'label');
  const chosen = [scalars, named, exact].find((group) => group.length === 1)?.[0];
  if (chosen !== undefined) {
    return chosen;
  }
  if (scalars.length === 0) {
    throw new InputError('the file has no array with one value for each cell or point');
  }
  const names = scalars.map(({ name }) => `"${name}"`).join(', ');
  throw new InputError(
    `which of ${names} holds the labels? Name that array "label", or save it alone`,
  );
}

/** The voxels along x, y and z of a grid with this many points. */
export function voxelCounts(points: number[], isOnCells: boolean): number[] {
  if (!points.every((count) => Number.isInteger(count) && count >= 1)) {
    throw new InputError(`a grid cannot have ${points.join(' × ')} points`);
  }
  return points.map((count) => (isOnCells ? Math.max(1, count - 1) : count));
}

/** The numbers of a header field, which must be `count` finite ones. */
export function headerNumbers(field: string, words: string[], count: number): number[] {
  const numbers = words.map(Number);
  if (numbers.length !== count || !numbers.every(Number.isFinite)) {
    throw new InputError(`${field} must be ${count} numbers, but is "${words.join(' ')}"`);
  }
  return numbers;
}

export function checkedSpacing([x, y, z]: number[]): Vec3 {
  if (!(x > 0 && y > 0 && z > 0)) {
    throw new InputError(`the spacing must be positive, but is ${x} ${y} ${z}`);
  }
  return [x, y, z];
}

export function requireAxisAligned(direction: number[]): void {
  if (direction.some((entry, index) => Math.abs(entry - (index % 4 === 0 ? 1 : 0)) > 1e-9)) {
    throw new InputError(
      `the image is turned or mirrored (direction ${direction.join(' ')}); resample it along x, y and z`,
    );
  }
}

const SPACE = 32;
const NEWLINE = 10;
const RETURN = 13;

/** Reads words and lines from bytes, which may hold binary data or be too many for a string. */
export class Tokenizer {
  position = 0;

  constructor(readonly bytes: Buffer) {}

  /** Empty at the end. */
  next(): string {
    const { bytes } = this;
    while (this.position < bytes.length && bytes[this.position] <= SPACE) {
      this.position++;
    }
    const start = this.position;
    while (this.position < bytes.length && bytes[this.position] > SPACE) {
      this.position++;
    }
    return bytes.toString('latin1', start, this.position);
  }

  /** Consumes the rest of the line, and returns its words. */
  restOfLine(): string[] {
    const { bytes } = this;
    const start = this.position;
    let end = start;
    while (end < bytes.length && bytes[end] !== NEWLINE && bytes[end] !== RETURN) {
      end++;
    }
    this.position = end + (bytes[end] === RETURN && bytes[end + 1] === NEWLINE ? 2 : 1);
    return bytes.toString('latin1', start, end).match(/\S+/g) ?? [];
  }

  /** `toLabel` maps each stored number. */
  labels(count: number, toLabel = (value: number) => value): Uint8Array {
    const labels = new Uint8Array(Math.min(count, this.bytes.length));
    for (let index = 0; index < count; index++) {
      const word = this.next();
      if (word === '') {
        throw new InputError(`the grid has ${count} voxels, but the file has only ${index} values`);
      }
      labels[index] = labelOf(toLabel(Number(word)), word);
    }
    return labels;
  }
}
