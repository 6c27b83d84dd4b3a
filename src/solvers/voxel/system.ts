import { INDEX_PAIRS } from '../../materials/mandel.js';
import type { Vec3 } from '../../math/vectors.js';
import type { VoxelGrid } from '../../mesh/voxel/grid.js';
import { writeFourierPlan } from './fourier-plan.js';
import { type Kernel, openKernel } from './kernel.js';
import { type Layout, layoutOf, MOST_GROUP_VECTORS } from './layout.js';
import type { Medium } from './medium.js';
import { type Frame, Records } from './records.js';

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

/** The lanes run along the kernels' x, so one layer of voxels lies with its y and z first. */
export function kernelAxes(shape: Vec3): Vec3 {
  return shape[0] === 1 ? [1, 2, 0] : [0, 1, 2];
}

/**
 * One grid and medium, loaded into the kernels. Load cases and components are numbered along the
 * kernels' axes, and values are in the units of `frame`. Only the latest system is valid.
 */
export class System {
  readonly kernel: Kernel;
  readonly layout: Layout;
  readonly frame: Frame;
  readonly pairs: Pair[];
  readonly buffer: ArrayBuffer;
  /** (λ + μ)/(λ + 2μ) of the preconditioner's medium. Its scale does not matter. */
  readonly coupling: number;
  private readonly sums: Float64Array;

  constructor(
    readonly grid: VoxelGrid,
    readonly medium: Medium,
  ) {
    const axes = kernelAxes(grid.shape);
    const [x, y, z] = axes;
    const shape: Vec3 = [grid.shape[x], grid.shape[y], grid.shape[z]];
    const spacing = axes.map((axis) => grid.size[axis] / grid.shape[axis]);
    const weights = spacing.map((edge) => spacing[0] / edge / 4);
    const records = new Records(grid, medium, shape[0]);
    this.pairs = pairsOf(medium);
    this.frame = frameOf(medium, axes);
    this.coupling = couplingOf(medium);
    this.layout = layoutOf(shape, medium.order === 6 ? 3 : 1, this.pairs.length, records.bytes);
    const { globals } = this.layout;
    const [weightX, weightY, weightZ] = weights;
    const { kernel, buffer } = openKernel(this.layout.bytes, {
      ...globals,
      weightX,
      weightY,
      weightZ,
    });
    this.kernel = kernel;
    this.buffer = buffer;
    this.sums = new Float64Array(buffer, globals.sums, MOST_GROUP_VECTORS);
    records.write(buffer, this.layout.records, globals.groupRecords, this.frame);
    [globals.planX, globals.planY, globals.planZ].forEach((plan, axis) => {
      writeFourierPlan(buffer, plan, shape[axis]);
    });
    [globals.wavesX, globals.wavesY, globals.wavesZ].forEach((waves, axis) => {
      writeWaves(new Float32Array(buffer, waves), shape[axis], 8 * weights[axis], axis === 1);
    });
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

  /** Which vector of a group of gradients or fluxes holds a component. A shear has a mirror too. */
  slot(side: number, component: number, mirrored = false): number {
    const [unknown, axis] = this.medium.order === 6 ? INDEX_PAIRS[component] : [0, component];
    return mirrored ? 6 * axis + 3 * side + unknown : 6 * unknown + 3 * side + axis;
  }
}

/** Units that keep every number near 1, far from the limits of 32-bit floats. */
function frameOf({ order, laws }: Medium, axes: Vec3): Frame {
  const largest = (values: number[]) =>
    values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return {
    components: order === 6 ? [...axes, ...axes.map((axis) => axis + 3)] : [...axes],
    modulus: laws[0].shear || largest(laws.map(({ shear }) => shear)) || 1,
    thermalStress: largest(laws.map(({ thermalStress }) => largest([...thermalStress]))) || 1,
  };
}

function couplingOf({ laws }: Medium): number {
  const solids = [...new Set(laws)].filter(({ shear }) => shear > 0);
  const logs = solids.map(({ bulk, shear }) => Math.log(bulk / shear));
  const ratio = Math.exp((Math.min(...logs) + Math.max(...logs)) / 2);
  return solids.length === 0 ? 0 : (ratio + 1 / 3) / (ratio + 4 / 3);
}

/** (2/h) sin t and cos t for t = πm/n: a lane for each m along y, a vector for each along x and z. */
function writeWaves(
  floats: Float32Array,
  count: number,
  twiceInverse: number,
  inLanes: boolean,
): void {
  for (let wave = 0; wave < count; wave++) {
    const angle = (Math.PI * wave) / count;
    const at = inLanes ? 8 * (wave >> 2) + (wave & 3) : 8 * wave;
    const lanes = inLanes ? 1 : 4;
    floats.fill(twiceInverse * Math.sin(angle), at, at + lanes);
    floats.fill(2 * wave === count ? 0 : Math.cos(angle), at + 4, at + 4 + lanes);
  }
}
