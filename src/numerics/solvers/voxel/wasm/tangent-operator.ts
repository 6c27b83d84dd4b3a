// The cell's tangent stiffness, loaded into the kernels of the elastic solver. Those work in 32-bit
// floats, which is enough for a correction. They hold two load cases, of which one is used.

import { MANDEL_WEIGHTS, type Moduli } from '#numerics/materials/mandel';
import type { Matrix } from '#numerics/math/matrices';
import { product, type Vec3 } from '#numerics/math/vectors';
import { GENERAL_RECORD, recordBytes } from './records.js';
import { kernelShape, VoxelWorkspace } from './workspace.js';

const LANES = 4;
const FLOAT_BYTES = 4;
const RECORD_BYTES = recordBytes(GENERAL_RECORD, 6, false);

/** From one displacement of a node to its next, past the lanes of both load cases. */
const UNKNOWN_STRIDE = 2 * LANES;

/** Translates between the cell's arrays, which are Mandel, and the kernels' memory. */
export class TangentOperator {
  readonly workspace: VoxelWorkspace;
  /** A quarter of the inverse of each voxel edge, along the cell's axes. */
  readonly weights: Vec3;
  private readonly floats: Float32Array;
  /** By node: the index of its first float within a field. By voxel: that of its tangent. */
  private readonly nodes: Int32Array;
  private readonly records: Int32Array;
  /** For each entry of a record: its index in a Mandel tangent, and the factor that scales it. */
  private readonly entries: Int32Array;
  private readonly factors: Float64Array;
  /** By Mandel component: its vector among the kernels' gradients or fluxes. */
  private readonly slots: number[];

  /** Stiffnesses are stored in units of the shear modulus of `reference`. */
  constructor(
    size: Vec3,
    shape: Vec3,
    readonly reference: Moduli,
  ) {
    const [rowLength] = kernelShape(shape);
    const groups = (product(shape) / rowLength) * Math.ceil(rowLength / LANES);
    const workspace = new VoxelWorkspace(size, shape, 3, 1, groups * RECORD_BYTES);
    const { axes, weights, buffer } = workspace;
    const components = [...axes, ...axes.map((axis) => axis + 3)];
    const pairs = components.flatMap((row, rank) =>
      components.slice(0, rank + 1).map((column) => [row, column]),
    );
    this.workspace = workspace;
    this.weights = [weights[axes.indexOf(0)], weights[axes.indexOf(1)], weights[axes.indexOf(2)]];
    this.floats = new Float32Array(buffer);
    this.entries = Int32Array.from(pairs, ([row, column]) => 6 * row + column);
    this.factors = Float64Array.from(
      pairs,
      ([row, column]) => 1 / (reference.shear * MANDEL_WEIGHTS[row] * MANDEL_WEIGHTS[column]),
    );
    this.slots = components.map((_, component) => workspace.slot(0, components.indexOf(component)));
    this.nodes = new Int32Array(product(shape));
    this.records = new Int32Array(product(shape));
    this.locateVoxels();
  }

  get voxelCount(): number {
    return this.nodes.length;
  }

  setTangent(voxel: number, tangent: Matrix): void {
    const { floats, entries, factors } = this;
    const record = this.records[voxel];
    for (let entry = 0; entry < entries.length; entry++) {
      floats[record + LANES * entry] = factors[entry] * tangent[entries[entry]];
    }
  }

  clear(field: number): void {
    const start = field / FLOAT_BYTES;
    this.floats.fill(0, start, start + this.workspace.layout.fieldBytes / FLOAT_BYTES);
  }

  write(field: number, values: Float64Array, factor: number): void {
    const { floats, nodes } = this;
    // Rounding leaks into the second load case, and must not outlive its solve.
    this.clear(field);
    this.workspace.axes.forEach((axis, unknown) => {
      const start = field / FLOAT_BYTES + UNKNOWN_STRIDE * unknown;
      for (let node = 0; node < nodes.length; node++) {
        floats[start + nodes[node]] = factor * values[3 * node + axis];
      }
    });
  }

  read(field: number, values: Float64Array, factor: number): void {
    const { floats, nodes } = this;
    this.workspace.axes.forEach((axis, unknown) => {
      const start = field / FLOAT_BYTES + UNKNOWN_STRIDE * unknown;
      for (let node = 0; node < nodes.length; node++) {
        values[3 * node + axis] = factor * floats[start + nodes[node]];
      }
    });
  }

  /**
   * Sets the field `forces` to those of the field `displacement` with a mean strain. Returns the
   * mean work of the stress on the strain, and the mean stress if `wantsStress`.
   */
  apply(displacement: number, meanStrain: Float64Array, forces: number, wantsStress: boolean) {
    const { kernel, layout, sums } = this.workspace;
    this.slots.forEach((slot, i) => {
      const at = layout.globals.meanGradient / FLOAT_BYTES + LANES * slot;
      this.floats.fill(MANDEL_WEIGHTS[i] * meanStrain[i], at, at + LANES);
    });
    sums.fill(0);
    const work = kernel.applyStencil(displacement, forces, false, wantsStress) / this.voxelCount;
    const stress = Float64Array.from(
      this.slots,
      (slot, i) => (MANDEL_WEIGHTS[i] * sums[slot]) / this.voxelCount,
    );
    return { work, stress };
  }

  /** Gives each group of four voxels along a row a record of its own. */
  private locateVoxels(): void {
    const { buffer, layout } = this.workspace;
    const { countX, countY, groupsX, groupBytes, rowBytes, planeBytes, groupRecords } =
      layout.globals;
    const table = new Uint32Array(buffer, groupRecords);
    for (let voxel = 0; voxel < this.nodes.length; voxel++) {
      const row = Math.floor(voxel / countX);
      const groupInRow = Math.floor((voxel % countX) / LANES);
      const lane = (voxel % countX) % LANES;
      const rowStart = Math.floor(row / countY) * planeBytes + (row % countY) * rowBytes;
      const group = row * groupsX + groupInRow;
      const record = layout.records + group * RECORD_BYTES;
      table[group] = record + GENERAL_RECORD;
      this.nodes[voxel] = (rowStart + groupInRow * groupBytes) / FLOAT_BYTES + lane;
      this.records[voxel] = record / FLOAT_BYTES + lane;
    }
  }
}
