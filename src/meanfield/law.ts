// The algebra that all schemes share. It serves elasticity (6×6, Mandel) and conduction (3×3)
// alike; for conduction, read gradient for strain and flux for stress.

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
} from '../math/matrices.js';

/** stress = tensor · strain − thermal · temperature change. */
export interface Law {
  tensor: Matrix;
  /** Zeros without thermal expansion. */
  thermal: Float64Array;
}

/** What a phase does under a unit far-field strain, times its volume fraction. */
export interface Response {
  strain: Matrix;
  stress: Matrix;
  /** Its share of the thermal stress, by the theorem of Levin (1967). */
  thermal: Float64Array;
}

/** The response of a phase whose mean strain is `concentration` times the far field. */
export function responseOf(law: Law, concentration = identity(orderOf(law.tensor))): Response {
  return {
    strain: concentration,
    stress: multiply(law.tensor, concentration),
    thermal: apply(transpose(concentration), law.thermal),
  };
}

export function weigh(fraction: number, { strain, stress, thermal }: Response): Response {
  return {
    strain: scale(fraction, strain),
    stress: scale(fraction, stress),
    thermal: scale(fraction, thermal),
  };
}

export function total(responses: Response[]): Response {
  return responses.reduce((sum, response) => ({
    strain: combine(1, sum.strain, 1, response.strain),
    stress: combine(1, sum.stress, 1, response.stress),
    thermal: combine(1, sum.thermal, 1, response.thermal),
  }));
}

/** The law that links the mean stress of all the phases to their mean strain. */
export function effectiveLaw(responses: Response[]): Law {
  const { strain, stress, thermal } = total(responses);
  const farField = invert(strain);
  return { tensor: multiply(stress, farField), thermal: apply(transpose(farField), thermal) };
}

export function isEmpty({ tensor }: Law): boolean {
  return tensor.every((entry) => entry === 0);
}

/** A void with the same physics as `law`. */
export function emptyLike({ tensor, thermal }: Law): Law {
  return { tensor: new Float64Array(tensor.length), thermal: new Float64Array(thermal.length) };
}

export function isElastic({ tensor }: Law): boolean {
  return orderOf(tensor) === 6;
}
