// The algebra that all schemes share, for elasticity and conduction alike. All tensors are Mandel.

import type { LinearLaw } from '#numerics/materials/linear-law';
import {
  apply,
  combine,
  identity,
  invert,
  type Matrix,
  multiply,
  orderOf,
  scale,
  transpose,
} from '#numerics/math/matrices';
import type { Constituent } from './composite.js';
import { averageTensor, averageVector } from './orientation.js';

/** What a phase does under a unit far-field strain, times its volume fraction. */
export interface PhaseResponse {
  strain: Matrix;
  stress: Matrix;
  /** Its share of the thermal stress, by the theorem of Levin (1967). */
  thermalStress: Float64Array;
}

/** A phase's response, from its `concentration` in its own frame, averaged over orientations. */
export function responseOf(
  { law, fraction, orientation = 'aligned' }: Constituent,
  concentration = identity(orderOf(law.tensor)),
): PhaseResponse {
  const stress = multiply(law.tensor, concentration);
  const thermalStress = apply(transpose(concentration), law.thermalStress);
  return {
    strain: scale(fraction, averageTensor(concentration, orientation)),
    stress: scale(fraction, averageTensor(stress, orientation)),
    thermalStress: scale(fraction, averageVector(thermalStress, orientation)),
  };
}

export function total(responses: PhaseResponse[]): PhaseResponse {
  return responses.reduce((sum, response) => ({
    strain: combine(1, sum.strain, 1, response.strain),
    stress: combine(1, sum.stress, 1, response.stress),
    thermalStress: combine(1, sum.thermalStress, 1, response.thermalStress),
  }));
}

/** The law that links the mean stress of all the phases to their mean strain. */
export function effectiveLaw(responses: PhaseResponse[]): LinearLaw {
  const { strain, stress, thermalStress } = total(responses);
  const farField = invert(strain);
  return {
    tensor: multiply(stress, farField),
    thermalStress: apply(transpose(farField), thermalStress),
  };
}

export function isEmpty({ tensor }: LinearLaw): boolean {
  return tensor.every((entry) => entry === 0);
}

/** A void with the same physics as `law`. */
export function emptyLike({ tensor, thermalStress }: LinearLaw): LinearLaw {
  return {
    tensor: new Float64Array(tensor.length),
    thermalStress: new Float64Array(thermalStress.length),
  };
}
