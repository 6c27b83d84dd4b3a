// An instance of the kernels for one grid, and where everything lies in its memory.
//
// A field holds two load cases on the nodes. It is made of planes (z) of rows (y) of groups of four
// nodes (x). A group has, for each unknown, one vector for the first load case and one for the
// second: the real and imaginary parts of a single Fourier transform. Spare lanes are zero.

import { InputError } from '#errors';
import { INDEX_PAIRS } from '#numerics/materials/mandel';
import type { Vec3 } from '#numerics/math/vectors';
import { instantiate, type KernelInstance, PAGE_BYTES } from '#numerics/wasm';
import { COMPLEX_BYTES, fourierPlanBytes, writeFourierPlan } from './fourier-plan.js';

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
export class VoxelWorkspace {
  readonly kernel: Kernel;
  readonly buffer: ArrayBuffer;
  readonly layout: MemoryLayout;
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
    this.layout = memoryLayoutOf(counts, unknowns, pairs, recordBytes);
    const { globals, bytes } = this.layout;
    const [weightX, weightY, weightZ] = this.weights;
    const { kernel, buffer } = openKernel(bytes, { ...globals, weightX, weightY, weightZ });
    this.kernel = kernel;
    this.buffer = buffer;
    this.sums = new Float64Array(buffer, globals.sums, MAX_GROUP_VECTORS);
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

/** The kernels' own constants lie below this. */
const HEAP_START = 1024;
const CACHE_LINE = 64;
const CACHE_PAGE_BYTES = 4096;

/** The gradients or fluxes of one group: three for each unknown and load case. */
export const MAX_GROUP_VECTORS = 18;

type MemoryLayout = ReturnType<typeof memoryLayoutOf>;

/** `shape` is along the kernels' axes. `pairs` is the number of pairs of load cases. */
function memoryLayoutOf(shape: Vec3, unknowns: number, pairs: number, recordBytes: number) {
  const [countX, countY, countZ] = shape;
  const groupsX = Math.ceil(countX / 4);
  const groupsY = Math.ceil(countY / 4);
  const groupBytes = unknowns * COMPLEX_BYTES;
  const rowBytes = groupsX * groupBytes;
  const sheetBytes = Math.max(4 * groupsY * rowBytes, countZ * groupsY * groupBytes);
  const planeBytes = staggered(4 * groupsY * rowBytes);
  let end = HEAP_START;
  const reserve = (bytes: number) => {
    const address = end;
    end += staggered(bytes);
    return address;
  };
  // The values of the globals in kernels/layout.ts.
  const globals = {
    ...{ countX, countY, countZ, groupsX, groupsY, unknowns, groupBytes, rowBytes, planeBytes },
    planX: reserve(fourierPlanBytes(countX)),
    planY: reserve(fourierPlanBytes(countY)),
    planZ: reserve(fourierPlanBytes(countZ)),
    wavesX: reserve(countX * COMPLEX_BYTES),
    wavesY: reserve(groupsY * COMPLEX_BYTES),
    wavesZ: reserve(countZ * COMPLEX_BYTES),
    meanGradient: reserve(16 * MAX_GROUP_VECTORS),
    sums: reserve(8 * MAX_GROUP_VECTORS),
    gradientRow: reserve(3 * rowBytes),
    fluxRow: reserve(3 * rowBytes),
    firstSheet: reserve(sheetBytes),
    secondSheet: reserve(sheetBytes),
    groupRecords: reserve(4 * groupsX * countY * countZ),
  };
  const fieldBytes = countZ * planeBytes;
  return {
    globals,
    fieldBytes,
    records: reserve(recordBytes),
    residual: reserve(fieldBytes),
    direction: reserve(fieldBytes),
    work: reserve(fieldBytes),
    solutions: Array.from({ length: pairs }, () => reserve(fieldBytes)),
    bytes: end,
  };
}

/** Rounds up to an odd number of cache lines, so that equal offsets fall in different cache sets. */
function staggered(bytes: number): number {
  const lines = Math.ceil(bytes / CACHE_LINE);
  return CACHE_LINE * (bytes < CACHE_PAGE_BYTES ? lines : (lines + 4) | 1);
}

/** The exports of kernels/voxel.module.ts. Fields are given by their addresses. */
interface Kernel {
  applyStencil(field: number, forces: number, isHeated: boolean, sumsFlux: boolean): number;
  evaluateRow(field: number, y: number, z: number, isHeated: boolean): number;
  precondition(residual: number, work: number, step: number, coupling: number): number;
  updateDirection(
    solution: number,
    direction: number,
    work: number,
    step: number,
    beta: number,
  ): void;
  addScaled(target: number, source: number, factor: number): void;
  crossProducts(left: number, right: number): void;
}

/** All that 32-bit WebAssembly can address, less a margin for addresses just past a field. */
const MAX_KERNEL_BYTES = 2 ** 32 - 2 ** 26;

/** Fresh pages are slow to touch, but a memory never shrinks. One that holds 128³ is still kept. */
const REUSED_BYTES = 448 * 2 ** 20;

let reusable: KernelInstance<Kernel> | undefined;

/** The kernels on `bytes` of zeroed memory. They are valid until the next call. */
function openKernel(bytes: number, globals: Record<string, number>) {
  if (bytes > MAX_KERNEL_BYTES) {
    throw new InputError(
      `this grid would need ${(bytes / 1e9).toFixed(1)} GB of memory, more than the 4.2 GB that the voxel solver can address; lower the resolution`,
    );
  }
  const pages = Math.ceil(bytes / PAGE_BYTES);
  const { memory, kernel } =
    bytes > REUSED_BYTES ? instantiate<Kernel>('voxel', pages) : reuse(pages);
  for (const [name, value] of Object.entries(globals)) {
    (Reflect.get(kernel, name) as WebAssembly.Global).value = value;
  }
  return { kernel, buffer: memory.buffer };
}

/** A memory that grows detaches its buffer, after which V8 checks every typed array for that. */
function reuse(pages: number): KernelInstance<Kernel> {
  if (reusable === undefined || reusable.memory.buffer.byteLength < pages * PAGE_BYTES) {
    reusable = instantiate<Kernel>('voxel', pages);
  } else {
    new Uint8Array(reusable.memory.buffer, 0, pages * PAGE_BYTES).fill(0);
  }
  return reusable;
}
