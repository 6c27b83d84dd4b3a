// Constitutive laws for one material point. They run millions of times, so they allocate nothing.
// Tensors are Mandel.

import type { Matrix } from '#numerics/math/matrices';
import type { Moduli } from './mandel.js';

export interface LawResponse {
  stress: Float64Array;
  /** The derivative of the stress by the strain: symmetric, 6×6, any negative slope raised to zero. */
  tangent: Matrix;
  /** The incremental potential, stored and dissipated energy together: the stress is its gradient. */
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
  respond(strain: Float64Array, step: LawStep, at: number, response: LawResponse): void;
}

/** All that the rest of the program knows of a nonlinear law. nonlinear-laws.ts lists them. */
export interface LawDefinition<Parameters> {
  description: string;
  parameters: Record<keyof Parameters, LawParameter>;
  /** By the name of their column and field. Laws that mean the same quantity share its name. */
  variables: Record<string, InternalVariable>;
  /** Whether the stress can fall as the strain grows. Such curves are not extrapolated. */
  maySoften: boolean;
  /** For an isotropic solid. `expansion` is its free strain per kelvin. */
  create(moduli: Moduli, expansion: Float64Array, parameters: Parameters): Law;
}

/** A number that a campaign gives. The bounds are in SI, and `min` and `max` are allowed values. */
export interface LawParameter {
  /** Decides the units that it takes. A share lies from 0 to 1. */
  dimension: 'number' | 'share' | 'stress' | 'inverseStress';
  min?: number;
  max?: number;
  above?: number;
  below?: number;
  description: string;
}

/** An entry of a point's history that the results report. */
export interface InternalVariable {
  /** Within the history. */
  index: number;
  unit: '1' | 'Pa';
  /** Completes "Mean … of the matrix". */
  noun: string;
  /** Gives it a column, of zeros, even where no phase has the law. */
  isAlwaysReported?: boolean;
}

export function emptyResponse(): LawResponse {
  return { stress: new Float64Array(6), tangent: new Float64Array(36), energy: 0 };
}

export class ElasticLaw implements Law {
  readonly historyLength = 0;
  private readonly elastic = new Float64Array(6);

  constructor(
    private readonly stiffness: Matrix,
    private readonly expansion: Float64Array,
  ) {}

  respond(strain: Float64Array, step: LawStep, _at: number, response: LawResponse): void {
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
