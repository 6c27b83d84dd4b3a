// Elasticity and conduction as one linear problem: a flux that is linear in a gradient.

import { isotropicPart, stiffnessToVoigt, tensorComponents } from '../../materials/mandel.js';
import {
  isIsotropic,
  type Material,
  materialsByPhase,
  type Phases,
  particlePhase,
} from '../../materials/material.js';
import {
  conductivityOf,
  expansionOf,
  hasExpansion,
  stiffnessOf,
} from '../../materials/properties.js';
import { apply, type Matrix } from '../../math/matrices.js';
import type { Quaternion } from '../../math/vectors.js';
import { familyOf, type Region } from '../../mesh/voxel/grid.js';
import { Series } from './series.js';

export type Physics = 'elastic' | 'conduction';

/** The law of one region. */
export interface Law {
  /** The Voigt stiffness with engineering shear, 6×6, or the conductivity, 3×3. */
  tensor: Matrix;
  /** Voigt: the stress of a unit rise in temperature at no strain. Zero for conduction. */
  thermalStress: Float64Array;
  isIsotropic: boolean;
  /** Whether it joins a cut voxel as a layer of a laminate, or else by the arithmetic mean. */
  isLayer: boolean;
  /** Of the nearest isotropic law. For conduction both are the conductivity. */
  bulk: number;
  shear: number;
}

export interface Medium {
  physics: Physics;
  /** The components of the gradient and of the flux: 6 or 3. */
  order: number;
  hasExpansion: boolean;
  /** Whether stiff layers of cut voxels are eased, as mixer.ts explains. */
  easesLayers: boolean;
  /** The relative error of capping near-rigid particles, for each unit of reinforcement. */
  rigidityError: number;
  /** By region. Regions of one isotropic phase share one object. */
  laws: Law[];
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
  regions: Region[],
  accuracy?: number,
): Medium {
  const isElastic = physics === 'elastic';
  const constantsOf = isElastic ? elasticConstants : conductionConstants;
  const materials = materialsByPhase(phases);
  const matrix = constantsOf(phases.matrix);
  const order = isElastic ? 6 : 3;
  const slenderness = greatestByPhase(regions);
  let rigidityError = 0;
  const shared = new Map<number, Law>();
  const lawOf = ({ phase, rotation }: Region): Law => {
    if (materials[phase] === undefined) {
      throw new Error(`the particles of family ${familyOf(phase)} have no material`);
    }
    const constants = constantsOf(materials[phase], rotation);
    const isParticle = phase === particlePhase(familyOf(phase));
    const uncapped = {
      ...constants,
      isLayer: constants.shear > (isParticle ? SOFT_RATIO * matrix.shear : 0),
    };
    const ceiling = rigidContrast(slenderness[phase], accuracy ?? FIXED_GRID_ACCURACY);
    const excess = matrix.shear > 0 ? 1 / ceiling - matrix.shear / constants.shear : 0;
    const law =
      excess > 0 ? new Series(order).mix(uncapped, { ...matrix, isLayer: true }, excess) : uncapped;
    rigidityError = Math.max(rigidityError, excess > 0 ? slenderness[phase] ** 2 / ceiling : 0);
    if (law.isIsotropic) {
      shared.set(phase, law);
    }
    return law;
  };
  const laws = regions.map((region) => shared.get(region.phase) ?? lawOf(region));
  return {
    physics,
    order,
    hasExpansion: isElastic && hasExpansion(phases),
    easesLayers: accuracy !== undefined,
    rigidityError,
    laws,
  };
}

function greatestByPhase(regions: Region[]): number[] {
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

/** The greatest ratio of a diagonal entry of an effective `tensor` to the matrix's. */
export function reinforcementOf({ laws, order }: Medium, tensor: Matrix): number {
  const diagonal = Array.from({ length: order }, (_, i) => (order + 1) * i);
  return Math.max(...diagonal.map((entry) => tensor[entry] / laws[0].tensor[entry] || 0));
}

function elasticConstants(material: Material, rotation?: Quaternion): Omit<Law, 'isLayer'> {
  const stiffness = stiffnessOf(material, rotation);
  const { elasticity, cte } = material;
  const thermalStress = apply(stiffness, expansionOf(material, rotation)).map((value) => -value);
  return {
    tensor: stiffnessToVoigt(stiffness),
    thermalStress: tensorComponents(thermalStress),
    isIsotropic: elasticity !== undefined && isIsotropic(elasticity) && typeof cte !== 'object',
    ...isotropicPart(stiffness),
  };
}

function conductionConstants(material: Material, rotation?: Quaternion): Omit<Law, 'isLayer'> {
  const tensor = conductivityOf(material, rotation);
  const mean = (tensor[0] + tensor[4] + tensor[8]) / 3;
  return {
    tensor,
    thermalStress: new Float64Array(3),
    isIsotropic: typeof material.conductivity === 'number',
    bulk: mean,
    shear: mean,
  };
}
