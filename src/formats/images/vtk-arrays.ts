// What VTK's two formats share: which of a file's arrays holds the labels, and on what grid.

import { InputError } from '../../errors.js';
import type { Vec3 } from '../../math/vectors.js';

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

export function checkedSpacing([x, y, z]: number[]): Vec3 {
  if (!(x > 0 && y > 0 && z > 0)) {
    throw new InputError(`the spacing must be positive, but is ${x} ${y} ${z}`);
  }
  return [x, y, z];
}

export function requireUnturned(direction: number[]): void {
  if (direction.some((entry, index) => Math.abs(entry - (index % 4 === 0 ? 1 : 0)) > 1e-9)) {
    throw new InputError(
      `the image is turned or mirrored (direction ${direction.join(' ')}); resample it along x, y and z`,
    );
  }
}
