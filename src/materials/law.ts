// Constitutive laws for one material point. They run millions of times, so they allocate nothing.
// Tensors are Mandel.

import type { Matrix } from '../math/matrices.js';

export interface Response {
  stress: Float64Array;
  /** The derivative of the stress by the strain, 6×6, with any negative slope raised to zero. */
  tangent: Matrix;
  /** The potential of the step, stored and dissipated energy together: the stress is its gradient. */
  energy: number;
}

/** One load step. The histories of all points lie side by side. */
export interface LawStep {
  temperatureChange: number;
  /** A law that iterates stops when it could release no more energy density than this. */
  energyTolerance: number;
  /** At the end of the last step. */
  before: Float64Array;
  /** At the strain that was last tried. */
  after: Float64Array;
}

export interface Law {
  /** How many numbers of history a point keeps. They start at zero. */
  readonly historyLength: number;
  /** Fills `response`, and the history that starts at index `at` of `step.after`. */
  respond(strain: Float64Array, step: LawStep, at: number, response: Response): void;
}

export function emptyResponse(): Response {
  return { stress: new Float64Array(6), tangent: new Float64Array(36), energy: 0 };
}

export class ElasticLaw implements Law {
  readonly historyLength = 0;
  private readonly elastic = new Float64Array(6);

  constructor(
    private readonly stiffness: Matrix,
    private readonly expansion: Float64Array,
  ) {}

  respond(strain: Float64Array, step: LawStep, _at: number, response: Response): void {
    const { stiffness, expansion, elastic } = this;
    const { stress, tangent } = response;
    for (let i = 0; i < 6; i++) {
      elastic[i] = strain[i] - expansion[i] * step.temperatureChange;
    }
    let work = 0;
    for (let i = 0; i < 6; i++) {
      let sum = 0;
      for (let j = 0; j < 6; j++) {
        sum += stiffness[6 * i + j] * elastic[j];
      }
      stress[i] = sum;
      work += sum * elastic[i];
    }
    tangent.set(stiffness);
    response.energy = work / 2;
  }
}

/** Writes an isotropic stiffness, less `loss` times direction ⊗ direction. */
export function writeTangent(
  tangent: Matrix,
  bulk: number,
  shear: number,
  loss: number,
  direction: Float64Array,
): void {
  const xx = direction[0];
  const yy = direction[1];
  const zz = direction[2];
  const yz = direction[3];
  const xz = direction[4];
  const xy = direction[5];
  for (let i = 0; i < 6; i++) {
    const factor = -loss * direction[i];
    const lame = i < 3 ? bulk - (2 * shear) / 3 : 0;
    const row = 6 * i;
    tangent[row] = factor * xx + lame;
    tangent[row + 1] = factor * yy + lame;
    tangent[row + 2] = factor * zz + lame;
    tangent[row + 3] = factor * yz;
    tangent[row + 4] = factor * xz;
    tangent[row + 5] = factor * xy;
    tangent[row + i] += 2 * shear;
  }
}
