import type { LawFields } from './nonlinear-laws.js';

export interface IsotropicElasticity {
  E: number;
  nu: number;
}

/** Transversely isotropic about the particle's own x axis (L). */
export interface TransverseElasticity {
  EL: number;
  ET: number;
  nuLT: number;
  nuTT: number;
  GLT: number;
}

/** One value for all directions, or one along the particle's axis and one across it. */
export type AxialProperty = number | { L: number; T: number };

export interface Magnetostriction {
  lambdaS: number;
  Ms: number;
  sigmaS: number;
  chiM: number;
  beta: number;
  T0: number;
  Tc: number;
}

/** A phase in SI, or in the typed unit where every modulus is bare. Plain JSON. */
export interface Material extends LawFields {
  elasticity?: IsotropicElasticity | TransverseElasticity;
  cte?: AxialProperty;
  conductivity?: AxialProperty;
  /** Relative; 1 if absent. */
  permeability?: number;
  magnetostriction?: Magnetostriction;
}

export interface Phases {
  matrix: Material;
  /** Indexed by a particle's `family`. */
  families: { material: Material; coating?: Material }[];
}

export const VOID: Material = { elasticity: { E: 0, nu: 0 }, conductivity: 0 };

export function isIsotropic(
  elasticity: IsotropicElasticity | TransverseElasticity,
): elasticity is IsotropicElasticity {
  return 'E' in elasticity;
}

export function isotropicConstants({ elasticity }: Material): IsotropicElasticity | undefined {
  return elasticity !== undefined && isIsotropic(elasticity) ? elasticity : undefined;
}

export function isVoid(material: Material): boolean {
  return isotropicConstants(material)?.E === 0;
}

/** Whether its stiffness or its expansion changes as it is turned. */
export function hasElasticAxis({ elasticity, cte }: Material): boolean {
  return typeof cte === 'object' || (elasticity !== undefined && !isIsotropic(elasticity));
}

export function hasAxis(material: Material): boolean {
  return hasElasticAxis(material) || typeof material.conductivity === 'object';
}

export const MATRIX_PHASE = 0;

export function particlePhase(family: number): number {
  return 1 + 2 * family;
}

export function coatingPhase(family: number): number {
  return 2 + 2 * family;
}

/** The family of a particle's or a coating's phase; −1 for the matrix. */
export function familyOf(phase: number): number {
  return (phase - 1) >> 1;
}

export function isParticlePhase(phase: number): boolean {
  return phase % 2 === 1;
}

/** The materials by phase number. A family without a coating repeats its material in that place. */
export function materialsByPhase({ matrix, families }: Phases): Material[] {
  return [matrix, ...families.flatMap(({ material, coating }) => [material, coating ?? material])];
}
