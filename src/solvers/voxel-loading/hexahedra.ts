// One-point hexahedra on a periodic grid, in 64-bit floats. A field on the nodes holds x, y, z for
// each node, and node i is the lowest corner of voxel i.

import type { Vec3 } from '../../math/vectors.js';

const ROOT_HALF = Math.SQRT1_2;

export class Hexahedra {
  /** Where the four rows of nodes round the current row of voxels start in a field. */
  private lowNear = 0;
  private highNear = 0;
  private lowFar = 0;
  private highFar = 0;
  /** Where the current voxel's two ends are within such a row. */
  private left = 0;
  private right = 0;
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

  moveToRow(y: number, z: number): void {
    const [countX, countY, countZ] = this.shape;
    const high = y + 1 === countY ? 0 : y + 1;
    const far = z + 1 === countZ ? 0 : z + 1;
    this.lowNear = 3 * countX * (y + countY * z);
    this.highNear = 3 * countX * (high + countY * z);
    this.lowFar = 3 * countX * (y + countY * far);
    this.highFar = 3 * countX * (high + countY * far);
  }

  moveAlongRow(x: number): void {
    this.left = 3 * x;
    this.right = x + 1 === this.shape[0] ? 0 : 3 * x + 3;
  }

  /** Sets `strain` to the mean strain plus the current voxel's symmetric gradient, as Mandel. */
  strainOf(displacement: Float64Array, mean: Float64Array, strain: Float64Array): void {
    const { lowNear, highNear, lowFar, highFar, gradient } = this;
    for (let axis = 0; axis < 3; axis++) {
      const left = this.left + axis;
      const right = this.right + axis;
      // The rise along each of the four body diagonals, named by the sign of its x and y.
      const plusPlus = displacement[highFar + right] - displacement[lowNear + left];
      const minusPlus = displacement[highFar + left] - displacement[lowNear + right];
      const plusMinus = displacement[lowFar + right] - displacement[highNear + left];
      const minusMinus = displacement[lowFar + left] - displacement[highNear + right];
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
    const { lowNear, highNear, lowFar, highFar } = this;
    const left = this.left + axis;
    const right = this.right + axis;
    const x = this.weightX * onX;
    const y = this.weightY * onY;
    const z = this.weightZ * onZ;
    forces[highFar + right] += z + y + x;
    forces[lowNear + left] -= z + y + x;
    forces[highFar + left] += z + y - x;
    forces[lowNear + right] -= z + y - x;
    forces[lowFar + right] += z - y + x;
    forces[highNear + left] -= z - y + x;
    forces[lowFar + left] += z - y - x;
    forces[highNear + right] -= z - y - x;
  }
}
