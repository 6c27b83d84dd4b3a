import { clamp } from '#numerics/math/scalars';
import {
  type Law,
  type LawDefinition,
  type LawResponse,
  type LawStep,
  writeTangent,
} from './law.js';
import type { Moduli } from './mandel.js';

export interface Plasticity {
  yieldStress: number;
  h: number;
  q: number;
}

/** Indices in a point's history: e, then h·e^q, then the six components of the plastic strain. */
const EFFECTIVE_STRAIN = 0;
const HARDENING = 1;
const PLASTIC_STRAIN = 2;

/** Newton's method stops at this relative change, since the error left is its square. */
const LAST_CHANGE = 1e-6;
const MAX_ITERATIONS = 100;

export const plasticity = {
  description: 'Von Mises plasticity with power-law hardening',
  parameters: {
    yieldStress: { dimension: 'stress', above: 0, description: 'The initial yield stress' },
    h: { dimension: 'stress', min: 0, description: 'The flow stress is yieldStress + h e^q' },
    q: { dimension: 'number', above: 0, description: 'The hardening exponent' },
  },
  variables: {
    plasticStrain: {
      index: EFFECTIVE_STRAIN,
      unit: '1',
      noun: 'effective plastic strain',
      isAlwaysReported: true,
    },
  },
  maySoften: false,
  create: (moduli, expansion, parameters): Law => new PlasticLaw(moduli, expansion, parameters),
} satisfies LawDefinition<Plasticity>;

/** Von Mises plasticity that yields at σY + h·e^q, integrated by radial return. */
class PlasticLaw implements Law {
  readonly historyLength = 8;
  private readonly deviator = new Float64Array(6);

  constructor(
    private readonly moduli: Moduli,
    private readonly expansion: Float64Array,
    private readonly parameters: Plasticity,
  ) {}

  respond(strain: Float64Array, step: LawStep, at: number, response: LawResponse): void {
    const { deviator, expansion } = this;
    const { bulk, shear } = this.moduli;
    const { yieldStress, q } = this.parameters;
    const { before, after, temperatureChange } = step;
    for (let i = 0; i < 6; i++) {
      deviator[i] = strain[i] - expansion[i] * temperatureChange - before[at + PLASTIC_STRAIN + i];
    }
    const dilation = deviator[0] + deviator[1] + deviator[2];
    let squares = 0;
    for (let i = 0; i < 6; i++) {
      deviator[i] -= i < 3 ? dilation / 3 : 0;
      squares += deviator[i] * deviator[i];
    }
    const trialStress = 2 * shear * Math.sqrt(1.5 * squares);
    const oldStrain = before[at + EFFECTIVE_STRAIN];
    const oldHardening = before[at + HARDENING];
    const overstress = trialStress - yieldStress - oldHardening;

    let growth = 0;
    let hardening = oldHardening;
    // The return scales the trial deviator by θ (Simo and Hughes 1998).
    let theta = 1;
    let loss = 0;
    if (overstress > 0) {
      growth = this.plasticGrowth(overstress, oldStrain, oldHardening);
      const relief = 3 * shear * growth;
      hardening += Math.max(overstress - relief, 0);
      theta = 1 - relief / trialStress;
      const slope = hardening === 0 ? 0 : (q * hardening) / (oldStrain + growth);
      const flowShare = (3 * shear) / (3 * shear + slope);
      loss = (2 * shear * (flowShare - (1 - theta))) / squares;
    }

    const effective = oldStrain + growth;
    after[at + EFFECTIVE_STRAIN] = effective;
    after[at + HARDENING] = hardening;
    for (let i = 0; i < 6; i++) {
      after[at + PLASTIC_STRAIN + i] = before[at + PLASTIC_STRAIN + i] + (1 - theta) * deviator[i];
      response.stress[i] = 2 * shear * theta * deviator[i] + (i < 3 ? bulk * dilation : 0);
    }
    writeTangent(response.tangent, bulk, theta * shear, loss, deviator);
    const stored = (bulk * dilation * dilation) / 2 + shear * theta * theta * squares;
    response.energy = stored + effective * (yieldStress + hardening / (q + 1));
  }

  /**
   * The growth of e that brings the stress back to the yield surface. Below q = 1 the hardening
   * curve starts vertically, where Newton's method fails, so the unknown there is e^q.
   */
  private plasticGrowth(overstress: number, strain: number, hardening: number): number {
    const { h, q } = this.parameters;
    const stiffness = 3 * this.moduli.shear;
    if (h === 0 || q === 1) {
      return overstress / (stiffness + h);
    }
    if (q > 1) {
      return (
        (overstress - powerTermGrowth(stiffness, h, q, strain, hardening, overstress)) / stiffness
      );
    }
    const relief = powerTermGrowth(
      h,
      stiffness,
      1 / q,
      hardening / h,
      stiffness * strain,
      overstress,
    );
    return relief / stiffness;
  }
}

/**
 * How much b·x^p grows while a·x + b·x^p grows by `rise`, from `start`, where b·x^p is `startTerm`.
 * The sum is convex for p > 1, so Newton's method overshoots once and then falls steadily.
 */
function powerTermGrowth(
  a: number,
  b: number,
  p: number,
  start: number,
  startTerm: number,
  rise: number,
): number {
  const total = a * start + startTerm + rise;
  const startSlope = start === 0 ? 0 : (p * startTerm) / start;
  let x = start + rise / (a + startSlope);
  if (p * (x - start) > start) {
    x = Math.min(x, Math.exp(Math.log((startTerm + rise) / b) / p));
  }
  let term = startTerm;
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    term = b * Math.exp(p * Math.log(x));
    const slope = (p * term) / x;
    const change = (total - a * x - term) / (a + slope);
    term += slope * change;
    x += change;
    if (!(p * Math.abs(change) > LAST_CHANGE * x)) {
      break;
    }
  }
  return clamp(term - startTerm, 0, rise);
}
