// The memory and time that a grid takes, and the largest grid.

import { ELASTICITY, type Physics } from '#numerics/materials/linear-law';
import type { Phases } from '#numerics/materials/material';
import { roundTo } from '#numerics/math/scalars';
import { pairsOf } from '../wasm/linear-system.js';
import { GENERAL_RECORD, recordBytes } from '../wasm/records.js';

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

export class GridCost {
  private readonly hasExpansion: boolean;
  private readonly pairs: number;

  constructor(
    private readonly physics: Physics,
    phases: Phases,
  ) {
    this.hasExpansion = physics.hasExpansion(phases);
    this.pairs = pairsOf(physics, this.hasExpansion).length;
  }

  bytes(voxels: number, cutShare: number): number {
    const fields = (SHARED_FIELDS + this.pairs) * 8 * this.physics.unknowns;
    const record = recordBytes(GENERAL_RECORD, this.physics.order, this.hasExpansion);
    const records = Math.min(1 / 4, GROUPS_PER_CUT * cutShare) * record;
    return voxels * (fields + records + GRID_BYTES + CUT_BYTES * cutShare);
  }

  /** Rough, on one core. `contrastFactor` is that of error-model.ts. */
  seconds(voxels: number, cutShare: number, contrastFactor: number): number {
    const iterations = 4 + 12 * contrastFactor + 100 * contrastFactor ** 3;
    const perIteration = this.pairs * (this.physics === ELASTICITY ? 4e-8 : 1.4e-8);
    return voxels * (iterations * perIteration + 1.5e-6 * cutShare);
  }

  /** Says why a grid is refused, if it is. */
  sizeFault(voxels: number, cutShare: number): string | undefined {
    if (voxels <= MAX_VOXELS) {
      return undefined;
    }
    const count = voxels.toLocaleString('en-US');
    const gigabytes = roundTo(this.bytes(voxels, cutShare) / 1e9, 2);
    return `a grid of ${count} voxels would need about ${gigabytes.toLocaleString('en-US')} GB of memory; the voxel solver takes at most 256³ voxels, or 4096² for fibres`;
  }
}
