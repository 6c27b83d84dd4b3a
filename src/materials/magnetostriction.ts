// The magnetostrictive law as a solver needs it: from X = [strain; H] to Y = [stress; B], with
// its exact tangent. Strains are Voigt, with engineering shear.

import { symmetricEigen } from '../math/eigen.js';
import { dot, matrixOf } from '../math/matrices.js';
import { act, blend, dyad, inverseOf, isPositive, type Symmetric3 } from '../math/symmetric3.js';
import type { Vec3 } from '../math/vectors.js';
import { type Magnet, type MagnetState, MU0, magnetState } from './magnetostriction-state.js';

/** The components of X and of Y. The magnetic ones start at `FIELD`. */
export const COUPLED_ORDER = 9;
export const FIELD = 6;

const MAX_STEPS = 200;
const TOLERANCE = 1e-11;

/** Steps below this share of 1 + |a| change the energy by less than rounding can hide. */
const TRUSTED_STEP = 1e-4;

/** The place of entry (i, j) among a symmetric tensor's six components. */
const COMPONENT = [0, 5, 4, 5, 1, 3, 4, 3, 2];

/**
 * The state under X that lies downhill in energy from the Langevin argument `start`, or undefined
 * if none is found. Started from its own argument, it returns the same state.
 */
export function settle(magnet: Magnet, X: ArrayLike<number>, start: Vec3): MagnetState | undefined {
  const strain = [X[0], X[1], X[2], X[3] / 2, X[4] / 2, X[5] / 2] as const;
  const field: Vec3 = [X[FIELD], X[FIELD + 1], X[FIELD + 2]];
  const potential = (state: MagnetState) => state.energy - MU0 * dot(field, state.magnetization);
  let state = magnetState(magnet, strain, start);
  for (let count = 0; count < MAX_STEPS; count++) {
    const from = state;
    const step = newtonStep(from, field);
    const stepLength = Math.sqrt(dot(step, step));
    const reach = Math.sqrt(dot(from.argument, from.argument));
    if (stepLength <= TOLERANCE * (reach + 1e-4)) {
      return state;
    }
    let share = Math.min(1, (1 + reach) / (2 * stepLength));
    state = magnetState(magnet, strain, moved(from.argument, share, step));
    while (share * stepLength > TRUSTED_STEP * (1 + reach) && potential(state) > potential(from)) {
      share /= 2;
      state = magnetState(magnet, strain, moved(from.argument, share, step));
    }
  }
  return undefined;
}

/** Whether the stiffness and the permeability are positive definite. */
export function isStable(state: MagnetState): boolean {
  return state.shear > 0 && isPositive(state.freeSlope);
}

/** Writes [D Y], nine rows of ten, with dY = D dX and D = [C, −qᵀ; q, μ]. */
export function writeResponse(magnet: Magnet, state: MagnetState, out: Float64Array): void {
  const width = COUPLED_ORDER + 1;
  const { relief, shear } = state;
  const susceptibility = inverseOf(state.clampedSlope);
  const lame = magnet.bulk - shear / 1.5;
  for (let j = 0; j < FIELD; j++) {
    const q = act(susceptibility, [relief[0][j], relief[1][j], relief[2][j]]);
    for (let i = 0; i < FIELD; i++) {
      const normal = i < 3 && j < 3 ? lame : 0;
      const diagonal = i === j ? (i < 3 ? 2 : 1) * shear : 0;
      const softening = (relief[0][i] * q[0] + relief[1][i] * q[1] + relief[2][i] * q[2]) / MU0;
      out[i * width + j] = normal + diagonal - softening;
    }
    for (let axis = 0; axis < 3; axis++) {
      out[(FIELD + axis) * width + j] = q[axis];
      out[j * width + FIELD + axis] = -q[axis];
    }
    out[j * width + COUPLED_ORDER] = state.stress[j];
  }
  for (let i = 0; i < 3; i++) {
    const row = (FIELD + i) * width;
    for (let j = 0; j < 3; j++) {
      out[row + FIELD + j] = MU0 * (Number(i === j) + susceptibility[COMPONENT[3 * i + j]]);
    }
    out[row + COUPLED_ORDER] = MU0 * (state.field[i] + state.magnetization[i]);
  }
}

function newtonStep(state: MagnetState, field: Vec3): Vec3 {
  const slope = state.clampedSlope;
  const compliance = isPositive(slope) ? inverseOf(slope) : absoluteInverse(slope);
  return act(state.argumentSlope, act(compliance, moved(field, -1, state.field)));
}

/** With the eigenvalues taken as positive, a step leads downhill where the energy is not convex. */
function absoluteInverse(tensor: Symmetric3): Symmetric3 {
  const { values, vectors } = symmetricEigen(matrixOf(3, (i, j) => tensor[COMPONENT[3 * i + j]]));
  let inverse: Symmetric3 = [0, 0, 0, 0, 0, 0];
  for (const [index, [x, y, z]] of vectors.entries()) {
    inverse = blend(1, inverse, 1 / Math.abs(values[index]), dyad([x, y, z], [x, y, z]));
  }
  return inverse;
}

function moved(from: Vec3, share: number, step: Vec3): Vec3 {
  return [from[0] + share * step[0], from[1] + share * step[1], from[2] + share * step[2]];
}
