// Eqs. 5 and 6 of Li et al., which derive from one potential. Given the strain, all follows from
// the Langevin argument a, a vector along the magnetization: M = Ms(T) L(|a|) a/|a|.

import { langevin } from '../math/langevin.js';
import { act, affine, blend, contract, dyad, type Symmetric3, trace } from '../math/symmetric3.js';
import type { Vec3 } from '../math/vectors.js';
import type { Moduli } from './mandel.js';
import type { Magnetostriction } from './material.js';

export const MU0 = 4e-7 * Math.PI;

/** A magnetostrictive phase at one temperature. */
export interface Magnet extends Magnetostriction, Moduli {
  cte: number;
  /** From T0. */
  temperatureChange: number;
}

export interface MagnetState {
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

const AXES: Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** `strain` has tensor components. */
export function magnetState(magnet: Magnet, strain: Symmetric3, a: Vec3): MagnetState {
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
  const NM = act(N, M);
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
