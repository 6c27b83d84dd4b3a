// The magnetostrictive law as a solver needs it: from X = [strain; H] to Y = [stress; B], with
// its exact tangent. Strains are Voigt, with engineering shear.

import { symmetricEigen } from '#numerics/math/eigen';
import { langevin } from '#numerics/math/langevin';
import { dot, matrixOf } from '#numerics/math/matrices';
import {
  affine,
  blend,
  contract,
  dyad,
  inverseOf,
  isPositive,
  matVec,
  type Symmetric3,
  trace,
} from '#numerics/math/symmetric3';
import type { Vec3 } from '#numerics/math/vectors';
import type { Moduli } from './mandel.js';
import type { Magnetostriction } from './material.js';

export const MU0 = 4e-7 * Math.PI;

/** A magnetostrictive phase at one temperature. */
export interface Magnet extends Magnetostriction, Moduli {
  cte: number;
  /** From T0. */
  temperatureChange: number;
}

interface MagnetState {
  argument: Vec3;
  magnetization: Vec3;
  stress: Symmetric3;
  /** The magnetic field that holds this state. */
  field: Vec3;
  /** The shear modulus at fixed magnetization. */
  shear: number;
  /** The stress by each component of the magnetization, at fixed strain, negated: S⁻¹P. */
  relief: Symmetric3[];
  /** ∂a/∂M. */
  argumentSlope: Symmetric3;
  /** ∂H/∂M at fixed stress, R. The law is stable while this and `shear` are positive. */
  freeSlope: Symmetric3;
  /** ∂H/∂M at fixed strain, W/μ0. */
  clampedSlope: Symmetric3;
  /** The free energy per volume at fixed strain. */
  energy: number;
}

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
export function solveMagnetization(
  magnet: Magnet,
  X: ArrayLike<number>,
  start: Vec3,
): MagnetState | undefined {
  const strain = [X[0], X[1], X[2], X[3] / 2, X[4] / 2, X[5] / 2] as const;
  const field: Vec3 = [X[FIELD], X[FIELD + 1], X[FIELD + 2]];
  const potential = (state: MagnetState) => state.energy - MU0 * dot(field, state.magnetization);
  let state = magnetState(magnet, strain, start);
  for (let count = 0; count < MAX_STEPS; count++) {
    const from = state;
    const step = newtonStep(from, field);
    const stepLength = Math.sqrt(dot(step, step));
    const magnitude = Math.sqrt(dot(from.argument, from.argument));
    if (stepLength <= TOLERANCE * (magnitude + 1e-4)) {
      return state;
    }
    let share = Math.min(1, (1 + magnitude) / (2 * stepLength));
    state = magnetState(magnet, strain, moved(from.argument, share, step));
    while (
      share * stepLength > TRUSTED_STEP * (1 + magnitude) &&
      potential(state) > potential(from)
    ) {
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
    const q = matVec(susceptibility, [relief[0][j], relief[1][j], relief[2][j]]);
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
  return matVec(state.argumentSlope, matVec(compliance, moved(field, -1, state.field)));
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

const AXES: Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/**
 * Eqs. 5 and 6 of Li et al., which derive from one potential. Given the strain, in tensor components,
 * all follows from the Langevin argument a, a vector along the magnetization: M = Ms(T) L(|a|) a/|a|.
 */
function magnetState(magnet: Magnet, strain: Symmetric3, a: Vec3): MagnetState {
  const { lambdaS, Ms, sigmaS, chiM, beta, T0, Tc, cte, temperatureChange: dT } = magnet;
  const MsT = Ms * Math.sqrt((Tc - T0 - dT) / (Tc - T0));
  const k = (3 * chiM) / MsT;
  const aa = dyad(a, a);
  const a2 = trace(aa);
  const L = langevin(Math.sqrt(a2));
  const M = scaled(MsT * L.ratio, a);
  const m = scaled(1 / Ms, M);
  const mm = dyad(m, m);
  const m2 = trace(mm);

  const shear = 1 / (1 / magnet.shear + (3 * lambdaS * (1 - m2)) / sigmaS);
  const stressOf = (e: Symmetric3) => affine(2 * shear, e, (magnet.bulk - shear / 1.5) * trace(e));
  const swelling = (cte + beta * m2) * dT - 0.5 * lambdaS * m2;
  const elasticStrain = blend(1, strain, -1.5 * lambdaS, mm, -swelling);
  const stress = stressOf(elasticStrain);
  const s = affine(1, stress, -trace(stress) / 3);

  const isotropicN = 2 * beta * dT * trace(stress) - (lambdaS / sigmaS) * 1.5 * contract(s, s);
  const N = affine((3 * lambdaS) / (MU0 * Ms * Ms), s, isotropicN / (MU0 * Ms * Ms));
  const NM = matVec(N, M);
  const alongA = a2 === 0 ? 0 : (1 / L.slope - 1 / L.ratio) / a2;
  const argumentSlope = affine(alongA / MsT, aa, 1 / (MsT * L.ratio));
  const R = blend(1 / k, argumentSlope, -1, N);

  const byM2 = affine((-3 * lambdaS) / sigmaS, s, 2 * beta * dT - lambdaS);
  const P = AXES.map((axis, j) => blend((3 * lambdaS) / Ms, dyad(axis, m), m[j] / Ms, byM2));
  const relief = P.map(stressOf);
  const work = (i: number, j: number) => contract(P[i], relief[j]);
  const clamping = [
    work(0, 0),
    work(1, 1),
    work(2, 2),
    work(1, 2),
    work(0, 2),
    work(0, 1),
  ] as const;

  return {
    argument: a,
    magnetization: M,
    stress,
    field: [a[0] / k - NM[0], a[1] / k - NM[1], a[2] / k - NM[2]],
    shear,
    relief,
    argumentSlope,
    freeSlope: R,
    clampedSlope: blend(1, R, 1 / MU0, clamping),
    energy: contract(stress, elasticStrain) / 2 + ((MU0 * MsT) / k) * (a2 * L.ratio - L.integral),
  };
}

function scaled(factor: number, vector: Vec3): Vec3 {
  return [factor * vector[0], factor * vector[1], factor * vector[2]];
}
