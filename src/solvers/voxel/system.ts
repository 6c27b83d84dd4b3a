import type { VoxelGrid } from '../../mesh/voxel/grid.js';
import { MOST_GROUP_VECTORS } from './layout.js';
import type { Medium } from './medium.js';
import { Records } from './records.js';
import { type Frame, frameOf, type Reference, referenceOf } from './scales.js';
import { kernelShape, Workspace } from './workspace.js';

/** A load case is the index of a unit mean gradient, or one of these. */
export const HEATING = 6;
export const NO_LOAD = 7;

/** Two load cases that are solved as one. Heating comes first in its pair. */
export type Pair = readonly [number, number];

export function pairsOf({
  physics,
  hasExpansion,
}: Pick<Medium, 'physics' | 'hasExpansion'>): Pair[] {
  if (physics === 'conduction') {
    return [
      [0, 1],
      [2, NO_LOAD],
    ];
  }
  const pairs: Pair[] = [
    [5, 4],
    [3, 0],
    [1, 2],
  ];
  return hasExpansion ? [...pairs, [HEATING, NO_LOAD]] : pairs;
}

/**
 * One grid and medium, loaded into the kernels. Load cases and components are numbered along the
 * kernels' axes, and values are in the units of `frame`. Only the latest system is valid.
 */
export class System extends Workspace {
  readonly frame: Frame;
  readonly pairs: Pair[];
  readonly reference: Reference;

  constructor(
    readonly grid: VoxelGrid,
    readonly medium: Medium,
  ) {
    const records = new Records(grid, medium, kernelShape(grid.shape)[0]);
    const pairs = pairsOf(medium);
    super(grid.size, grid.shape, medium.order === 6 ? 3 : 1, pairs.length, records.bytes);
    this.pairs = pairs;
    this.frame = frameOf(medium, this.axes);
    this.reference = referenceOf(medium, this.frame);
    records.write(this.buffer, this.layout.records, this.layout.globals.groupRecords, this.frame);
  }

  /** Sets the mean gradient that the stencil adds to a field's. */
  load(pair: Pair): void {
    const floats = new Float32Array(
      this.buffer,
      this.layout.globals.meanGradient,
      4 * MOST_GROUP_VECTORS,
    );
    floats.fill(0);
    pair.forEach((loadCase, side) => {
      if (loadCase < this.medium.order) {
        const slot = this.slot(side, loadCase);
        floats.fill(1, 4 * slot, 4 * slot + 4);
      }
    });
  }

  /** Sets the residual to the forces of a solution under its load. Returns each case's mean flux. */
  balance(solution: number, pair: Pair): number[][] {
    this.load(pair);
    this.sums.fill(0);
    this.kernel.applyStencil(solution, this.layout.residual, pair[0] === HEATING, true);
    this.load([NO_LOAD, NO_LOAD]);
    const { length } = this.grid.voxels;
    const meanFlux = (side: number) =>
      this.frame.components.map((_, index) => this.sums[this.slot(side, index)] / length);
    return [meanFlux(0), meanFlux(1)];
  }

  /** Per voxel: each load case of a solution times each of the residual, 2×2, row by row. */
  workOnResidual(solution: number): Float64Array {
    this.sums.fill(0);
    this.kernel.crossProducts(solution, this.layout.residual);
    return this.sums.slice(0, 4).map((sum) => sum / this.grid.voxels.length);
  }
}
