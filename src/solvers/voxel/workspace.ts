import { INDEX_PAIRS } from '../../materials/mandel.js';
import type { Vec3 } from '../../math/vectors.js';
import { writeFourierPlan } from './fourier-plan.js';
import { type Kernel, openKernel } from './kernel.js';
import { type Layout, layoutOf, MOST_GROUP_VECTORS } from './layout.js';

/** The lanes run along the kernels' x, so one layer of voxels lies with its y and z first. */
function kernelAxes(shape: Vec3): Vec3 {
  return shape[0] === 1 ? [1, 2, 0] : [0, 1, 2];
}

/** The voxels along the kernels' axes. Their order in memory is the same as along the cell's. */
export function kernelShape(shape: Vec3): Vec3 {
  const [x, y, z] = kernelAxes(shape);
  return [shape[x], shape[y], shape[z]];
}

/** The kernels, set up for one grid, with zeroed fields and records. Only the latest is valid. */
export class Workspace {
  readonly kernel: Kernel;
  readonly buffer: ArrayBuffer;
  readonly layout: Layout;
  /** The cell's axis for each of the kernels'. */
  readonly axes: Vec3;
  /** A quarter of the inverse of each voxel edge, where the first edge is the unit of length. */
  readonly weights: number[];
  /** What the kernels add up, by `slot` for fluxes. */
  readonly sums: Float64Array;

  constructor(size: Vec3, shape: Vec3, unknowns: number, pairs: number, recordBytes: number) {
    const counts = kernelShape(shape);
    this.axes = kernelAxes(shape);
    const spacing = this.axes.map((axis) => size[axis] / shape[axis]);
    this.weights = spacing.map((edge) => spacing[0] / edge / 4);
    this.layout = layoutOf(counts, unknowns, pairs, recordBytes);
    const { globals, bytes } = this.layout;
    const [weightX, weightY, weightZ] = this.weights;
    const { kernel, buffer } = openKernel(bytes, { ...globals, weightX, weightY, weightZ });
    this.kernel = kernel;
    this.buffer = buffer;
    this.sums = new Float64Array(buffer, globals.sums, MOST_GROUP_VECTORS);
    [globals.planX, globals.planY, globals.planZ].forEach((plan, axis) => {
      writeFourierPlan(buffer, plan, counts[axis]);
    });
    [globals.wavesX, globals.wavesY, globals.wavesZ].forEach((waves, axis) => {
      const floats = new Float32Array(buffer, waves, 8 * counts[axis]);
      writeWaves(floats, counts[axis], 8 * this.weights[axis], axis === 1);
    });
  }

  /** Which vector of a group of gradients or fluxes holds a component. A shear has a mirror too. */
  slot(side: number, component: number, mirrored = false): number {
    const isElastic = this.layout.globals.unknowns === 3;
    const [unknown, axis] = isElastic ? INDEX_PAIRS[component] : [0, component];
    return mirrored ? 6 * axis + 3 * side + unknown : 6 * unknown + 3 * side + axis;
  }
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
