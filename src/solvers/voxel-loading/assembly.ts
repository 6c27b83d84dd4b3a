import { emptyResponse, type Law, type LawStep, type Response } from '../../materials/law.js';
import type { Vec3 } from '../../math/vectors.js';
import { Hexahedra } from './hexahedra.js';
import type { Deformation } from './state.js';

/** Means over the voxels. */
export interface Balance {
  stress: Float64Array;
  energy: number;
  rmsStress: number;
  rmsStrain: number;
}

export type VoxelVisitor = (voxel: number, strain: Float64Array, response: Response) => void;

/** What a pass over the voxels has summed so far, and where in the history it has come to. */
class Sums {
  readonly stress = new Float64Array(6);
  energy = 0;
  stressSquares = 0;
  strainSquares = 0;
  voxels = 0;
  historyPlace = 0;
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

  evaluate(deformation: Deformation, step: LawStep, visit: VoxelVisitor): Balance {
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
    visit: VoxelVisitor,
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
      law.respond(strain, step, sums.historyPlace, response);
      hexahedra.addForces(stress, forces);
      visit(sums.voxels, strain, response);
      for (let i = 0; i < 6; i++) {
        stressSum[i] += stress[i];
        stressSquares += stress[i] * stress[i];
        strainSquares += strain[i] * strain[i];
      }
      sums.energy += response.energy;
      sums.historyPlace += law.historyLength;
      sums.voxels++;
    }
    sums.stressSquares += stressSquares;
    sums.strainSquares += strainSquares;
  }
}
