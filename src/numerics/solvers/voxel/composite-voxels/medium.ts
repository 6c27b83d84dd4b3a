// The law of each region of a grid, in Voigt form, as cut voxels and the kernels take it.

import {
  ELASTICITY,
  lawToVoigt,
  linearLawOf,
  type Physics,
  type VoigtLaw,
} from '#numerics/materials/linear-law';
import { isotropicPart } from '#numerics/materials/mandel';
import {
  familyOf,
  hasElasticAxis,
  isParticlePhase,
  type Material,
  materialsByPhase,
  type Phases,
} from '#numerics/materials/material';
import { apply, combine, invert, type Matrix } from '#numerics/math/matrices';
import type { Quaternion } from '#numerics/math/vectors';
import type { VoxelRegion } from '#numerics/mesh/voxel/grid';

export interface MediumLaw extends VoigtLaw {
  isIsotropic: boolean;
  /** Whether it joins a cut voxel as a layer of a laminate, or else by the arithmetic mean. */
  isLayer: boolean;
  /** Of the nearest isotropic law. For conduction both are the conductivity. */
  bulk: number;
  shear: number;
}

export interface Medium {
  physics: Physics;
  hasExpansion: boolean;
  /** Whether stiff layers of cut voxels are softened against locking, as mixing.ts explains. */
  softensLayers: boolean;
  /** The relative error of capping near-rigid particles, for each unit of reinforcement. */
  cappingError: number;
  /** By region. Regions of one isotropic phase share one object. */
  laws: MediumLaw[];
}

/**
 * A laminate with a void or a very soft particle is far too soft, so particles below this share of
 * the matrix's modulus are averaged. A soft coating stays a layer: an average would lose a thin one.
 */
const SOFT_RATIO = 0.1;

/** Beyond this, 32-bit floats lose the soft phase of a cut voxel in the rounding of the stiff one. */
const MAX_CONTRAST = 1e6;

/** The share of the accuracy that capping may take, for each unit of reinforcement. */
const CAPPING_SHARE = 0.05;

/** Near-rigid particles on one fixed grid are capped as for this accuracy. */
const FIXED_GRID_ACCURACY = 1e-3;

/** With an `accuracy`, the medium is one to extrapolate from. Without, its laminates are plain. */
export function mediumOf(
  physics: Physics,
  phases: Phases,
  regions: VoxelRegion[],
  accuracy?: number,
): Medium {
  const materials = materialsByPhase(phases);
  const matrix = materialLaw(physics, phases.matrix);
  const slenderness = greatestByPhase(regions);
  let cappingError = 0;
  const shared = new Map<number, MediumLaw>();
  const lawOf = ({ phase, rotation }: VoxelRegion): MediumLaw => {
    if (materials[phase] === undefined) {
      throw new Error(`the particles of family ${familyOf(phase)} have no material`);
    }
    const own = materialLaw(physics, materials[phase], rotation);
    const isParticle = isParticlePhase(phase);
    own.isLayer = own.shear > (isParticle ? SOFT_RATIO * matrix.shear : 0);
    const ceiling = rigidContrast(slenderness[phase], accuracy ?? FIXED_GRID_ACCURACY);
    const excess = matrix.shear > 0 ? 1 / ceiling - matrix.shear / own.shear : 0;
    const law = excess > 0 ? new ReussMixture(physics.order).mix(own, matrix, excess) : own;
    cappingError = Math.max(cappingError, excess > 0 ? slenderness[phase] ** 2 / ceiling : 0);
    if (law.isIsotropic) {
      shared.set(phase, law);
    }
    return law;
  };
  const laws = regions.map((region) => shared.get(region.phase) ?? lawOf(region));
  return {
    physics,
    hasExpansion: physics.hasExpansion(phases),
    softensLayers: accuracy !== undefined,
    cappingError,
    laws,
  };
}

function materialLaw(physics: Physics, material: Material, rotation?: Quaternion): MediumLaw {
  const law = linearLawOf(physics, material, rotation);
  const { tensor, thermalStress } = lawToVoigt(law);
  if (physics === ELASTICITY) {
    const isIsotropic = !hasElasticAxis(material);
    const { bulk, shear } = isotropicPart(law.tensor);
    return { tensor, thermalStress, isIsotropic, isLayer: true, bulk, shear };
  }
  const mean = (tensor[0] + tensor[4] + tensor[8]) / 3;
  const isIsotropic = typeof material.conductivity === 'number';
  return { tensor, thermalStress, isIsotropic, isLayer: true, bulk: mean, shear: mean };
}

function greatestByPhase(regions: VoxelRegion[]): number[] {
  const greatest: number[] = [];
  for (const { phase, slenderness = 0 } of regions) {
    greatest[phase] = Math.max(greatest[phase] ?? 0, slenderness);
  }
  return greatest;
}

/**
 * The contrast at which a particle is as good as rigid. A stiffer one is taken as that stiff, which
 * spares iterations and rounding error. Fibres and the labels of an image may span the cell, and
 * then their stiffness always counts.
 */
function rigidContrast(slenderness: number, accuracy: number): number {
  const mayBeEndless = slenderness === 0 || slenderness === Infinity;
  const enough = slenderness ** 2 / (CAPPING_SHARE * accuracy);
  return mayBeEndless ? Infinity : Math.min(MAX_CONTRAST, enough);
}

/** The reinforcement: the greatest ratio of a diagonal entry of `tensor` (Voigt) to the matrix's. */
export function reinforcementOf({ laws, physics: { order } }: Medium, tensor: Matrix): number {
  const diagonal = Array.from({ length: order }, (_, i) => (order + 1) * i);
  return Math.max(...diagonal.map((entry) => tensor[entry] / laws[0].tensor[entry] || 0));
}

/** Two laws in series, so under one stress: their compliances and free strains are averaged. */
export class ReussMixture {
  private readonly law: MediumLaw;
  private readonly compliances = new Map<MediumLaw, Matrix>();

  constructor(private readonly order: number) {
    const [tensor, thermalStress] = [new Float64Array(order ** 2), new Float64Array(order)];
    this.law = { tensor, thermalStress, isIsotropic: true, isLayer: true, bulk: 0, shear: 0 };
  }

  /** `share` is that of the second law. The result is valid until the next call. */
  mix(first: MediumLaw, second: MediumLaw, share: number): MediumLaw {
    const { law } = this;
    law.isIsotropic = first.isIsotropic && second.isIsotropic;
    law.bulk = 1 / ((1 - share) / first.bulk + share / second.bulk);
    law.shear = 1 / ((1 - share) / first.shear + share / second.shear);
    if (law.isIsotropic) {
      const ofFirst = ((1 - share) * first.thermalStress[0]) / first.bulk;
      const ofSecond = (share * second.thermalStress[0]) / second.bulk;
      this.writeIsotropic(law.bulk * (ofFirst + ofSecond));
    } else {
      const [ofFirst, ofSecond] = [this.complianceOf(first), this.complianceOf(second)];
      const strain = combine(
        1 - share,
        apply(ofFirst, first.thermalStress),
        share,
        apply(ofSecond, second.thermalStress),
      );
      law.tensor.set(invert(combine(1 - share, ofFirst, share, ofSecond)));
      law.thermalStress.set(apply(law.tensor, strain));
    }
    return law;
  }

  private writeIsotropic(thermalPressure: number): void {
    const { tensor, thermalStress, bulk, shear } = this.law;
    const { order } = this;
    tensor.fill(0);
    for (let row = 0; row < order; row++) {
      tensor[(order + 1) * row] = shear;
      thermalStress[row] = row < 3 ? thermalPressure : 0;
    }
    for (let row = 0; order === 6 && row < 3; row++) {
      for (let column = 0; column < 3; column++) {
        tensor[6 * row + column] = bulk + (row === column ? 4 / 3 : -2 / 3) * shear;
      }
    }
  }

  private complianceOf(law: MediumLaw): Matrix {
    const compliance = this.compliances.get(law) ?? invert(law.tensor);
    this.compliances.set(law, compliance);
    return compliance;
  }
}
