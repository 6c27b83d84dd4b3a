// The linear problems and their law, in the words of elasticity. For conduction, read temperature
// for displacement, its gradient for strain, the negated heat flux for stress, and conductivity for
// stiffness.

import { apply, invert, type Matrix, orderOf, scale } from '#numerics/math/matrices';
import type { Quaternion } from '#numerics/math/vectors';
import {
  INDEX_PAIRS,
  MANDEL_WEIGHTS,
  mandelStress,
  stiffnessFromVoigt,
  stiffnessToVoigt,
  tensorComponents,
} from './mandel.js';
import type { Material, Phases } from './material.js';
import { conductivityOf, expansionOf, hasExpansion, stiffnessOf } from './properties.js';

/**
 * stress = tensor · strain + thermalStress · temperature change, in Mandel form. So the thermal
 * stress is that of one kelvin at no strain, −C α, and is negative in a solid that expands.
 */
export interface LinearLaw {
  /** The stiffness, 6×6, or the conductivity, 3×3. */
  tensor: Matrix;
  /** Zeros without thermal expansion, and for conduction. */
  thermalStress: Float64Array;
}

/** The same law in Voigt form with engineering shear, as the voxel and section solvers hold it. */
export type VoigtLaw = LinearLaw;

export interface Physics {
  /** As `analysis.type` spells it. */
  name: 'elastic' | 'conduction';
  /** What every phase must have. */
  property: 'elasticity' | 'conductivity';
  /** At each node: three displacements, or one temperature. */
  unknowns: 1 | 3;
  /** The components of strain. Each is a load case, in which its mean is 1 and the others' 0. */
  order: 3 | 6;
  /** At 3 i + j, the Mandel component of strain that ∂uᵢ/∂xⱼ adds to, and with what weight. */
  strainOf: Int32Array;
  weights: Float64Array;
  /** In the cell's frame. `rotation` is the particle's, if it has one. */
  tensorOf(material: Material, rotation?: Quaternion): Matrix;
  /** The free strain per kelvin, likewise. */
  expansionOf(material: Material, rotation?: Quaternion): Float64Array;
  /** Whether the composite's thermal expansion can be found. */
  hasExpansion(phases: Phases): boolean;
}

const MANDEL_INDEX = Int32Array.from({ length: 9 }, (_, at) => {
  const [low, high] = [Math.floor(at / 3), at % 3].sort();
  return INDEX_PAIRS.findIndex(([i, j]) => i === low && j === high);
});

export const ELASTICITY: Physics = {
  name: 'elastic',
  property: 'elasticity',
  unknowns: 3,
  order: 6,
  strainOf: MANDEL_INDEX,
  weights: Float64Array.from(MANDEL_INDEX, (index) => 1 / MANDEL_WEIGHTS[index]),
  tensorOf: stiffnessOf,
  expansionOf,
  hasExpansion,
};

export const CONDUCTION: Physics = {
  name: 'conduction',
  property: 'conductivity',
  unknowns: 1,
  order: 3,
  strainOf: Int32Array.of(0, 1, 2),
  weights: Float64Array.of(1, 1, 1),
  tensorOf: conductivityOf,
  expansionOf: () => new Float64Array(3),
  hasExpansion: () => false,
};

export const PHYSICS = { elastic: ELASTICITY, conduction: CONDUCTION };

/** Those whose property all the materials have. */
export function commonPhysics(materials: Material[]): Physics[] {
  return Object.values(PHYSICS).filter(({ property }) =>
    materials.every((material) => material[property] !== undefined),
  );
}

export function linearLawOf(physics: Physics, material: Material, rotation?: Quaternion) {
  const tensor = physics.tensorOf(material, rotation);
  return lawWithExpansion(tensor, physics.expansionOf(material, rotation));
}

export function lawWithExpansion(tensor: Matrix, expansion: ArrayLike<number>): LinearLaw {
  return { tensor, thermalStress: scale(-1, apply(tensor, expansion)) };
}

/** The strain per kelvin at no stress. The tensor must be regular. */
export function freeExpansion({ tensor, thermalStress }: LinearLaw): Float64Array {
  return apply(invert(tensor), scale(-1, thermalStress));
}

export function isElastic({ tensor }: LinearLaw): boolean {
  return orderOf(tensor) === ELASTICITY.order;
}

export function lawToVoigt(law: LinearLaw): VoigtLaw {
  return isElastic(law)
    ? { tensor: stiffnessToVoigt(law.tensor), thermalStress: tensorComponents(law.thermalStress) }
    : law;
}

export function lawFromVoigt({ tensor, thermalStress }: VoigtLaw): LinearLaw {
  return isElastic({ tensor, thermalStress })
    ? { tensor: stiffnessFromVoigt(tensor), thermalStress: mandelStress(thermalStress) }
    : { tensor, thermalStress };
}

/** Writes the response to a mean strain, from the `responses` to the six elastic load cases. */
export function superpose(
  responses: Float64Array,
  meanStrain: Float64Array,
  sum: Float64Array,
): void {
  for (let component = 0; component < 6; component++) {
    sum[component] = 0;
    for (let loadCase = 0; loadCase < 6; loadCase++) {
      sum[component] += meanStrain[loadCase] * responses[6 * loadCase + component];
    }
  }
}
