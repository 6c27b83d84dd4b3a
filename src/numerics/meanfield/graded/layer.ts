// One layer of the graded model of Teng et al. (2023): a uniform composite of two materials, under
// the uniaxial stress that all layers share. Every tensor in it is isotropic, so it is two numbers:
// its action on hydrostatic and on deviatoric tensors.

import type { IsotropicElasticity } from '#numerics/materials/material';
import { moduliOf } from '#numerics/materials/properties';
import { gaussLegendre } from '#numerics/math/quadrature';

interface Isotropic {
  hydrostatic: number;
  deviatoric: number;
}

export interface GradedPhase extends IsotropicElasticity {
  cte: number;
}

interface PairSettings {
  matrix: GradedPhase;
  particle: GradedPhase;
  pairInteraction: boolean;
  stressNorm: 'ju-chen' | 'teng';
}

export interface MaterialPair {
  matrixStiffness: Isotropic;
  particleStiffness: Isotropic;
  matrixCte: number;
  /** The particle's expansion coefficient less the matrix's. */
  cteMisfit: number;
  /** Hill's tensor of a sphere in the matrix. */
  polarization: Isotropic;
  /** A lone sphere's strain over the far strain. */
  concentration: Isotropic;
  /** How much the neighbours raise that strain, per unit of their fraction. */
  interaction: Isotropic;
  /** `interaction.hydrostatic` over the hydrostatic stress that a lone sphere adds per strain. */
  thermalInteraction: number;
  /** What the spheres add to the matrix's squared stress norm, per unit of their fraction. */
  normGain: Isotropic;
  /** The thermal misfit stress per kelvin, times the root of `normGain.hydrostatic`. */
  normMisfit: number;
}

const PAIR_QUADRATURE = gaussLegendre(12, 0, 0.5);

function isotropicOf(entry: (part: keyof Isotropic) => number): Isotropic {
  return { hydrostatic: entry('hydrostatic'), deviatoric: entry('deviatoric') };
}

/** The paper's own norm is real only if the particles are stiffer, or softer, in both moduli. */
export function allowsTengNorm(matrix: IsotropicElasticity, particle: IsotropicElasticity) {
  const [inner, outer] = [moduliOf(particle), moduliOf(matrix)];
  return (inner.bulk - outer.bulk) * (inner.shear - outer.shear) > 0;
}

export function materialPair(settings: PairSettings): MaterialPair {
  const { matrix, particle } = settings;
  const matrixStiffness = stiffnessParts(matrix);
  const particleStiffness = stiffnessParts(particle);
  const { shear } = moduliOf(matrix);
  const polarization = {
    hydrostatic: 1 / (matrixStiffness.hydrostatic + 4 * shear),
    deviatoric: (4 - 5 * matrix.nu) / (15 * shear * (1 - matrix.nu)),
  };
  const contrast = isotropicOf((part) => particleStiffness[part] - matrixStiffness[part]);
  const concentration = isotropicOf((part) => 1 / (1 + polarization[part] * contrast[part]));
  const addedStress = isotropicOf((part) => contrast[part] * concentration[part]);
  const cteMisfit = particle.cte - matrix.cte;
  const { normGain, rootRatio } = stressNorm(settings, addedStress);
  const stiffnessProduct = matrixStiffness.hydrostatic * particleStiffness.hydrostatic;
  const misfitStress = concentration.hydrostatic * stiffnessProduct * cteMisfit;
  return {
    matrixStiffness,
    particleStiffness,
    matrixCte: matrix.cte,
    cteMisfit,
    polarization,
    concentration,
    ...(settings.pairInteraction
      ? pairIntegrals(matrix, addedStress)
      : { interaction: isotropicOf(() => 0), thermalInteraction: 0 }),
    normGain,
    normMisfit: (contrast.hydrostatic < 0 ? -1 : 1) * rootRatio * misfitStress,
  };
}

function stiffnessParts(elasticity: IsotropicElasticity): Isotropic {
  const { bulk, shear } = moduliOf(elasticity);
  return { hydrostatic: 3 * bulk, deviatoric: 2 * shear };
}

/**
 * Teng et al. (2023), Eqs. 39 and 43: the field of a second sphere at the centre of the first,
 * over all directions and over ρ = radius / distance up to contact.
 */
function pairIntegrals(matrix: IsotropicElasticity, w: Isotropic) {
  const { nu } = matrix;
  const mu = moduliOf(matrix).shear;
  let thermal = 0;
  let deviatoric = 0;
  PAIR_QUADRATURE.nodes.forEach((rho, index) => {
    const k = -(rho ** 3) / (60 * mu * (1 - nu));
    const transverse = k * w.deviatoric * (10 - 20 * nu + 6 * rho ** 2);
    const longitudinal = k * w.deviatoric * (10 + 10 * nu - 24 * rho ** 2);
    const axial = k * w.deviatoric * (20 * nu - 40 + 36 * rho ** 2);
    const coupling = 200 * (1 - 2 * nu) ** 2 * k ** 2 * w.deviatoric;
    const y = coupling * w.hydrostatic;
    const z = axial + y;
    const reflections = y + reflected(z) + 2 * reflected(longitudinal) + 2 * reflected(transverse);
    const weight = (3 * PAIR_QUADRATURE.weights[index]) / rho ** 4;
    thermal += (weight * coupling) / (1 - z);
    deviatoric += (weight * reflections) / 5;
  });
  return {
    interaction: { hydrostatic: w.hydrostatic * thermal, deviatoric },
    thermalInteraction: thermal,
  };
}

/** The series x² + x³ + …; the term in x vanishes in the mean over directions. */
function reflected(x: number): number {
  return x ** 2 / (1 - x);
}

/**
 * Teng et al. (2023), Eqs. 10 and 11, with the denominators that the integral gives. `rootRatio`
 * is the root of the hydrostatic gain over w, which stays finite when the bulk moduli are equal.
 */
function stressNorm({ matrix, stressNorm }: PairSettings, w: Isotropic) {
  const { nu } = matrix;
  const { bulk, shear: mu } = moduliOf(matrix);
  const poissonFactor = (1 - 2 * nu) / (1 - nu);
  const rootRatio =
    stressNorm === 'teng'
      ? (poissonFactor / mu) * Math.sqrt(w.deviatoric / (18 * w.hydrostatic))
      : (Math.SQRT2 * poissonFactor) / (9 * bulk);
  const shearFactor = (23 - 50 * nu + 35 * nu ** 2) / (450 * mu ** 2 * (1 - nu) ** 2);
  const normGain = {
    hydrostatic: (rootRatio * w.hydrostatic) ** 2,
    deviatoric: shearFactor * w.deviatoric ** 2,
  };
  return { normGain, rootRatio };
}

export interface GradedLayer {
  fraction: number;
  /** 1/3K and 1/2G. */
  compliance: Isotropic;
  cte: number;
  /** The matrix's mean stress over the layer's. */
  matrixShare: Isotropic;
  /** The matrix's mean hydrostatic stress per kelvin. */
  thermalStress: number;
}

/** Teng et al. (2023), Eqs. 14 to 20, without the term in the gradient of the fraction φ. */
export function layerOf(pair: MaterialPair, phi: number): GradedLayer {
  const { matrixStiffness: c0, particleStiffness: c1, concentration: a, cteMisfit } = pair;
  const R = isotropicOf((part) => a[part] * (1 + phi * pair.interaction[part]));
  const P = isotropicOf((part) => 1 / (1 - phi + (phi * R[part] * c1[part]) / c0[part]));
  const b = isotropicOf((part) => (1 - phi + phi * R[part]) / c0[part]);
  const relief = pair.polarization.hydrostatic - phi * a.hydrostatic * pair.thermalInteraction;
  const tau = cteMisfit * (c0.hydrostatic * a.hydrostatic * relief - R.hydrostatic);
  const thermalStress = -phi * c1.hydrostatic * tau * P.hydrostatic;
  return {
    fraction: phi,
    compliance: isotropicOf((part) => b[part] * P[part]),
    cte: pair.matrixCte + phi * (cteMisfit + tau) + thermalStress * b.hydrostatic,
    matrixShare: P,
    thermalStress,
  };
}

export function axialCompliance({ compliance }: GradedLayer): number {
  return (compliance.hydrostatic + 2 * compliance.deviatoric) / 3;
}

export function lateralCompliance({ compliance }: GradedLayer): number {
  return (compliance.hydrostatic - compliance.deviatoric) / 3;
}

/**
 * Teng et al. (2023), Eqs. 21 to 29: the stress norm, which is the matrix's effective stress, and
 * the flow along its gradient n, as the layer's plastic strain per effective plastic strain.
 */
export function flowOf(pair: MaterialPair, layer: GradedLayer, stress: number, heating: number) {
  const { fraction: phi, matrixShare: P } = layer;
  const rootGain = Math.sqrt(pair.normGain.hydrostatic);
  const matrixPressure = (P.hydrostatic * stress) / 3 + layer.thermalStress * heating;
  const misfit = rootGain * matrixPressure - pair.normMisfit * heating;
  const nDeviatoric = (1 + phi * pair.normGain.deviatoric) * P.deviatoric * P.deviatoric * stress;
  const nHydrostatic = phi * rootGain * P.hydrostatic * misfit;
  const length = Math.sqrt((4 / 9) * nDeviatoric * nDeviatoric + 2 * nHydrostatic * nHydrostatic);
  const rate = length === 0 ? 0 : (1 - phi) / length;
  return {
    effectiveStress: (1 - phi) * Math.sqrt(nDeviatoric * stress + 4.5 * phi * misfit * misfit),
    axial: rate * (nHydrostatic + (2 * nDeviatoric) / 3),
    lateral: rate * (nHydrostatic - nDeviatoric / 3),
  };
}
