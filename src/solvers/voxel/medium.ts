// Elasticity and conduction as one linear problem: a flux that is linear in a gradient.

import { isotropicPart, stiffnessToVoigt, tensorComponents } from '../../materials/mandel.js';
import {
  isIsotropic,
  type Material,
  materialsByPhase,
  type Phases,
} from '../../materials/material.js';
import {
  conductivityOf,
  expansionOf,
  hasExpansion,
  stiffnessOf,
} from '../../materials/properties.js';
import { apply, type Matrix } from '../../math/matrices.js';
import type { Quaternion } from '../../math/vectors.js';
import type { Region } from '../../mesh/voxel/grid.js';

export type Physics = 'elastic' | 'conduction';

/** The law of one region. */
export interface Law {
  /** The Voigt stiffness with engineering shear, 6×6, or the conductivity, 3×3. */
  tensor: Matrix;
  /** Voigt: the stress of a unit rise in temperature at no strain. Zero for conduction. */
  thermalStress: Float64Array;
  isIsotropic: boolean;
  /** Of the nearest isotropic law. For conduction both are the conductivity. */
  bulk: number;
  shear: number;
}

export interface Medium {
  physics: Physics;
  /** The components of the gradient and of the flux: 6 or 3. */
  order: number;
  hasExpansion: boolean;
  /** By region. Regions of one isotropic phase share one object. */
  laws: Law[];
}

export function mediumOf(physics: Physics, phases: Phases, regions: Region[]): Medium {
  const materials = materialsByPhase(phases);
  const shared = new Map<number, Law>();
  const laws = regions.map(({ phase, rotation }) => {
    const material = materials[phase];
    if (material === undefined) {
      throw new Error(`particles of family ${(phase - 1) >> 1} have no material`);
    }
    const lawOf = physics === 'elastic' ? elasticLaw : conductionLaw;
    const law = shared.get(phase) ?? lawOf(material, rotation);
    if (law.isIsotropic) {
      shared.set(phase, law);
    }
    return law;
  });
  const isElastic = physics === 'elastic';
  return {
    physics,
    order: isElastic ? 6 : 3,
    hasExpansion: isElastic && hasExpansion(phases),
    laws,
  };
}

function elasticLaw(material: Material, rotation?: Quaternion): Law {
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

function conductionLaw(material: Material, rotation?: Quaternion): Law {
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
