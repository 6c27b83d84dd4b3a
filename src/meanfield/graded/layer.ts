// One layer of a graded composite: a uniform composite under the uniaxial stress that all share.

import { type Isotropic, isotropicOf, type MaterialPair } from './pair.js';

export interface Layer {
  fraction: number;
  /** 1/3K and 1/2G. */
  compliance: Isotropic;
  cte: number;
  /** The matrix's mean stress over the layer's. */
  matrixShare: Isotropic;
  /** The matrix's mean hydrostatic stress per kelvin. */
  thermalStress: number;
}

/** The matrix's effective stress, and the layer's plastic strain per effective plastic strain. */
export interface Flow {
  effectiveStress: number;
  axial: number;
  lateral: number;
}

/** Teng et al. (2023), Eqs. 14 to 20, without the term in the gradient of the fraction φ. */
export function layerOf(pair: MaterialPair, phi: number): Layer {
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

export function axialCompliance({ compliance }: Layer): number {
  return (compliance.hydrostatic + 2 * compliance.deviatoric) / 3;
}

export function lateralCompliance({ compliance }: Layer): number {
  return (compliance.hydrostatic - compliance.deviatoric) / 3;
}

/** Teng et al. (2023), Eqs. 21 to 29: the stress norm, and the flow along its gradient n. */
export function flowOf(pair: MaterialPair, layer: Layer, stress: number, heating: number): Flow {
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
