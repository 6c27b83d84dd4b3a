// The memory and time that a grid takes, and the largest grid.

import type { Medium } from './medium.js';
import { GENERAL_RECORD, recordBytes } from './record-writer.js';
import { pairsOf } from './system.js';

export type Kind = Pick<Medium, 'physics' | 'order' | 'hasExpansion'>;

/** The kernels address 4 GB, which holds this many voxels of an elastic cell. */
const MAX_VOXELS = 256 ** 3;

/** The residual, the direction and the work field, besides one solution for each pair. */
const SHARED_FIELDS = 3;

/** A voxel's region and its share of the tables of records. */
const GRID_BYTES = 6;

/** A cut voxel's parts and normal, with the lists that gather them. */
const CUT_BYTES = 160;

/** A cut voxel gives its whole group of four a record, at most a general one. */
const GROUPS_PER_CUT = 0.6;

export function gridBytes(kind: Kind, voxels: number, cutShare: number): number {
  const fieldBytes = kind.physics === 'elastic' ? 24 : 8;
  const fields = (SHARED_FIELDS + pairsOf(kind).length) * fieldBytes;
  const records = Math.min(1 / 4, GROUPS_PER_CUT * cutShare) * recordBytes(GENERAL_RECORD, kind);
  return voxels * (fields + records + GRID_BYTES + CUT_BYTES * cutShare);
}

/** Rough, on one core. `hardness` is that of error-model.ts. */
export function gridSeconds(
  kind: Kind,
  voxels: number,
  cutShare: number,
  hardness: number,
): number {
  const iterations = 4 + 12 * hardness + 100 * hardness ** 3;
  const perIteration = pairsOf(kind).length * (kind.physics === 'elastic' ? 4e-8 : 1.4e-8);
  return voxels * (iterations * perIteration + 1.5e-6 * cutShare);
}

/** Says why a grid is refused, if it is. */
export function sizeFault(kind: Kind, voxels: number, cutShare: number): string | undefined {
  if (voxels <= MAX_VOXELS) {
    return undefined;
  }
  const count = voxels.toLocaleString('en-US');
  const gigabytes = Number((gridBytes(kind, voxels, cutShare) / 1e9).toPrecision(2));
  return `a grid of ${count} voxels would need about ${gigabytes.toLocaleString('en-US')} GB of memory; the voxel solver takes at most 256³ voxels, or 4096² for fibres`;
}
