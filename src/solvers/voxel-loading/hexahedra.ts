// One-point hexahedra on a periodic grid, in 64-bit floats. A field on the nodes holds x, y, z for
// each node, and node i is the lowest corner of voxel i.

import type { Vec3 } from '../../math/vectors.js';

const ROOT_HALF = Math.SQRT1_2;

export class Hexahedra {
  /** Where the current voxel's corners are in a field. Corner c lies at (c & 1, c & 2, c & 4). */
  private readonly corners = new Int32Array(8);
  /** Row by row: the derivatives of ux, uy, uz along x, y, z. */
  private readonly gradient = new Float64Array(9);
  private readonly weightX: number;
  private readonly weightY: number;
  private readonly weightZ: number;

  /** `weights` are a quarter of the inverse of each voxel edge. */
  constructor(
    private readonly shape: Vec3,
    weights: Vec3,
  ) {
    [this.weightX, this.weightY, this.weightZ] = weights;
  }

  moveTo(x: number, y: number, z: number): void {
    const { corners, shape } = this;
    const right = x + 1 === shape[0] ? 0 : x + 1;
    const high = y + 1 === shape[1] ? 0 : y + 1;
    const far = z + 1 === shape[2] ? 0 : z + 1;
    for (let row = 0; row < 4; row++) {
      const start = shape[0] * ((row & 1 ? high : y) + shape[1] * (row & 2 ? far : z));
      corners[2 * row] = 3 * (start + x);
      corners[2 * row + 1] = 3 * (start + right);
    }
  }

  /** Sets `strain` to the mean strain plus the current voxel's symmetric gradient, as Mandel. */
  strainOf(displacement: Float64Array, mean: Float64Array, strain: Float64Array): void {
    const { corners, gradient } = this;
    for (let axis = 0; axis < 3; axis++) {
      // The rise along each of the four body diagonals, named by the sign of its x and y.
      const plusPlus = displacement[corners[7] + axis] - displacement[corners[0] + axis];
      const minusPlus = displacement[corners[6] + axis] - displacement[corners[1] + axis];
      const plusMinus = displacement[corners[5] + axis] - displacement[corners[2] + axis];
      const minusMinus = displacement[corners[4] + axis] - displacement[corners[3] + axis];
      gradient[3 * axis] = this.weightX * (plusPlus - minusPlus + (plusMinus - minusMinus));
      gradient[3 * axis + 1] = this.weightY * (plusPlus + minusPlus - (plusMinus + minusMinus));
      gradient[3 * axis + 2] = this.weightZ * (plusPlus + minusPlus + (plusMinus + minusMinus));
    }
    strain[0] = mean[0] + gradient[0];
    strain[1] = mean[1] + gradient[4];
    strain[2] = mean[2] + gradient[8];
    strain[3] = mean[3] + ROOT_HALF * (gradient[5] + gradient[7]);
    strain[4] = mean[4] + ROOT_HALF * (gradient[2] + gradient[6]);
    strain[5] = mean[5] + ROOT_HALF * (gradient[1] + gradient[3]);
  }

  /** Adds the nodal forces of the current voxel's Mandel stress: the transpose of `strainOf`. */
  addForces(stress: Float64Array, forces: Float64Array): void {
    const yz = ROOT_HALF * stress[3];
    const xz = ROOT_HALF * stress[4];
    const xy = ROOT_HALF * stress[5];
    this.addAlong(0, stress[0], xy, xz, forces);
    this.addAlong(1, xy, stress[1], yz, forces);
    this.addAlong(2, xz, yz, stress[2], forces);
  }

  private addAlong(
    axis: number,
    onX: number,
    onY: number,
    onZ: number,
    forces: Float64Array,
  ): void {
    const { corners } = this;
    const x = this.weightX * onX;
    const y = this.weightY * onY;
    const z = this.weightZ * onZ;
    forces[corners[7] + axis] += z + y + x;
    forces[corners[0] + axis] -= z + y + x;
    forces[corners[6] + axis] += z + y - x;
    forces[corners[1] + axis] -= z + y - x;
    forces[corners[5] + axis] += z - y + x;
    forces[corners[2] + axis] -= z - y + x;
    forces[corners[4] + axis] += z - y - x;
    forces[corners[3] + axis] -= z - y - x;
  }
}
