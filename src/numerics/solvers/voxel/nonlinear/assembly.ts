import { emptyResponse, type Law, type LawResponse, type LawStep } from '#numerics/materials/law';
import type { Vec3 } from '#numerics/math/vectors';
import type { Deformation } from './state.js';

export interface VoxelMeans {
  stress: Float64Array;
  energy: number;
  rmsStress: number;
  rmsStrain: number;
}

export type ResponseVisitor = (voxel: number, strain: Float64Array, response: LawResponse) => void;

/** What a pass over the voxels has summed so far, and its index in the history. */
class Sums {
  readonly stress = new Float64Array(6);
  energy = 0;
  stressSquares = 0;
  strainSquares = 0;
  voxels = 0;
  historyIndex = 0;
}

/** Runs every voxel's law, and sums the nodal forces. */
export class Assembly {
  /** Of the last evaluation. */
  readonly forces: Float64Array;
  private readonly hexahedra: Hexahedra;
  private readonly strain = new Float64Array(6);
  private readonly response = emptyResponse();

  constructor(
    private readonly shape: Vec3,
    weights: Vec3,
    private readonly laws: Law[],
  ) {
    this.forces = new Float64Array(3 * laws.length);
    this.hexahedra = new Hexahedra(shape, weights);
  }

  evaluate(deformation: Deformation, step: LawStep, visit: ResponseVisitor): VoxelMeans {
    const sums = new Sums();
    this.forces.fill(0);
    for (let z = 0; z < this.shape[2]; z++) {
      for (let y = 0; y < this.shape[1]; y++) {
        this.hexahedra.moveToRow(y, z);
        this.addRow(deformation.displacement, deformation.strain, step, visit, sums);
      }
    }
    return {
      stress: sums.stress.map((sum) => sum / sums.voxels),
      energy: sums.energy / sums.voxels,
      rmsStress: Math.sqrt(sums.stressSquares / sums.voxels),
      rmsStrain: Math.sqrt(sums.strainSquares / sums.voxels),
    };
  }

  /** A method of its own, since V8 compiles a function that is called often better than a long loop. */
  private addRow(
    displacement: Float64Array,
    meanStrain: Float64Array,
    step: LawStep,
    visit: ResponseVisitor,
    sums: Sums,
  ): void {
    const { laws, forces, hexahedra, strain, response } = this;
    const { stress } = response;
    const stressSum = sums.stress;
    let stressSquares = 0;
    let strainSquares = 0;
    for (let x = 0; x < this.shape[0]; x++) {
      const law = laws[sums.voxels];
      hexahedra.moveAlongRow(x);
      hexahedra.strainOf(displacement, meanStrain, strain);
      law.respond(strain, step, sums.historyIndex, response);
      hexahedra.addForces(stress, forces);
      visit(sums.voxels, strain, response);
      for (let i = 0; i < 6; i++) {
        stressSum[i] += stress[i];
        stressSquares += stress[i] * stress[i];
        strainSquares += strain[i] * strain[i];
      }
      sums.energy += response.energy;
      sums.historyIndex += law.historyLength;
      sums.voxels++;
    }
    sums.stressSquares += stressSquares;
    sums.strainSquares += strainSquares;
  }
}

const ROOT_HALF = Math.SQRT1_2;

/**
 * One-point hexahedra on a periodic grid, in 64-bit floats. A field on the nodes holds x, y, z for
 * each node, and node i is the lowest corner of voxel i.
 */
class Hexahedra {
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
