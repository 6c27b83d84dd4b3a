import { MANDEL_WEIGHTS, stiffnessToVoigt } from '../../materials/mandel.js';
import type { Material } from '../../materials/material.js';
import { conductivityOf, expansionOf, stiffnessOf } from '../../materials/properties.js';
import { apply, identity, type Matrix, orderOf, scale } from '../../math/matrices.js';

/** Y = tangent · X + restStress. */
export interface LinearLaw {
  tangent: Matrix;
  restStress: Float64Array;
  /** How stiff the phase is across the fibres, to compare it with another. */
  transverseModulus: number;
}

/** A void gets this share of the least modulus around, which keeps the equations regular. */
const VOID_SHARE = 1e-9;

const C44 = 21;
const K22 = 4;

/** In Voigt form with engineering shear, for each phase. The rest stress is that of one kelvin. */
export function elasticLaws(materials: Material[]): LinearLaw[] {
  const stiffnesses = fillVoids(materials.map((phase) => stiffnessToVoigt(stiffnessOf(phase))));
  return stiffnesses.map((tangent, phase) => {
    const expansion = expansionOf(materials[phase]).map((value, i) => value * MANDEL_WEIGHTS[i]);
    const restStress = scale(-1, apply(tangent, expansion));
    return { tangent, restStress, transverseModulus: tangent[C44] };
  });
}

export function conductionLaws(materials: Material[]): LinearLaw[] {
  return fillVoids(materials.map((phase) => conductivityOf(phase))).map((tangent) => ({
    tangent,
    restStress: new Float64Array(3),
    transverseModulus: tangent[K22],
  }));
}

function fillVoids(tensors: Matrix[]): Matrix[] {
  const unit = identity(orderOf(tensors[0]));
  const diagonals = tensors.flatMap((tensor) => [...tensor.filter((_, at) => unit[at] === 1)]);
  const floor = VOID_SHARE * Math.min(...diagonals.filter((modulus) => modulus > 0));
  return tensors.map((tensor) =>
    tensor.map((value, at) => (unit[at] === 1 && value === 0 ? floor : value)),
  );
}
