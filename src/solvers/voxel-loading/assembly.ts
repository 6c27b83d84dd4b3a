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

/** Runs every voxel's law, and sums the nodal forces. */
export class Assembly {
  /** Of the last evaluation. */
  readonly forces: Float64Array;
  private readonly hexahedra: Hexahedra;

  constructor(
    private readonly shape: Vec3,
    weights: Vec3,
    private readonly laws: Law[],
  ) {
    this.forces = new Float64Array(3 * laws.length);
    this.hexahedra = new Hexahedra(shape, weights);
  }

  evaluate(
    { displacement, strain: mean }: Deformation,
    step: LawStep,
    visit: VoxelVisitor,
  ): Balance {
    const { shape, laws, forces, hexahedra } = this;
    const strain = new Float64Array(6);
    const response = emptyResponse();
    const { stress } = response;
    const stressSum = new Float64Array(6);
    let energy = 0;
    let stressSquares = 0;
    let strainSquares = 0;
    let voxel = 0;
    let at = 0;
    forces.fill(0);
    for (let z = 0; z < shape[2]; z++) {
      for (let y = 0; y < shape[1]; y++) {
        for (let x = 0; x < shape[0]; x++) {
          const law = laws[voxel];
          hexahedra.moveTo(x, y, z);
          hexahedra.strainOf(displacement, mean, strain);
          law.respond(strain, step, at, response);
          hexahedra.addForces(stress, forces);
          visit(voxel, strain, response);
          energy += response.energy;
          for (let i = 0; i < 6; i++) {
            stressSum[i] += stress[i];
            stressSquares += stress[i] * stress[i];
            strainSquares += strain[i] * strain[i];
          }
          at += law.historyLength;
          voxel++;
        }
      }
    }
    return {
      stress: stressSum.map((sum) => sum / voxel),
      energy: energy / voxel,
      rmsStress: Math.sqrt(stressSquares / voxel),
      rmsStrain: Math.sqrt(strainSquares / voxel),
    };
  }
}
