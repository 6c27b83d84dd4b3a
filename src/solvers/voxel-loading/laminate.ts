// The law of a voxel that an interface cuts: two flat layers that share their strains along the
// interface and their traction across it. With linear layers it is the elastic solver's laminate.

import { emptyResponse, type Law, type LawStep, type Response } from '../../materials/law.js';
import { addJump, invertSemidefinite, tractionsOf } from './interface-algebra.js';

const JUMP_LENGTH = 3;
const MAX_TRIALS = 40;
const SUFFICIENT_DECREASE = 1e-4;
const ENERGY_ROUNDING = 1e-13;

/** Working arrays, which any laminates may share unless one is a layer of the other. */
export class LaminateScratch {
  readonly first = emptyResponse();
  readonly second = emptyResponse();
  readonly layerStrain = new Float64Array(6);
  readonly jump = new Float64Array(3);
  readonly change = new Float64Array(3);
  readonly imbalance = new Float64Array(3);
  readonly acoustic = new Float64Array(9);
  readonly inverse = new Float64Array(9);
  readonly coupling = new Float64Array(18);
}

/** Its history is that of each layer, then the jump of the displacement gradient. */
export class LaminateLaw implements Law {
  readonly historyLength: number;

  constructor(
    private readonly first: Law,
    private readonly second: Law,
    /** Of the second layer. */
    private readonly fraction: number,
    private readonly normal: Float64Array,
    private readonly scratch: LaminateScratch,
  ) {
    this.historyLength = JUMP_LENGTH + first.historyLength + second.historyLength;
  }

  /** Newton's method on the jump, from the jump in `step.after`, backing up where energy rises. */
  respond(strain: Float64Array, step: LawStep, at: number, response: Response): void {
    const { jump, change } = this.scratch;
    const jumpAt = at + this.historyLength - JUMP_LENGTH;
    for (let i = 0; i < JUMP_LENGTH; i++) {
      jump[i] = step.after[jumpAt + i];
    }
    let energy = this.evaluateLayers(strain, step, at);
    let gain = this.findChange();
    let share = 1;
    for (let trial = 0; trial < MAX_TRIALS && gain > step.energyTolerance; trial++) {
      this.moveJump(share);
      const trialEnergy = this.evaluateLayers(strain, step, at);
      const allowed = ENERGY_ROUNDING * energy - SUFFICIENT_DECREASE * share * gain;
      if (trialEnergy - energy <= allowed || trial === MAX_TRIALS - 1) {
        energy = trialEnergy;
        gain = this.findChange();
        share = 1;
      } else {
        this.moveJump(-share);
        share /= 3;
      }
    }
    if (gain > step.energyTolerance) {
      change.fill(0);
      gain = 0;
    }
    // The last change is small enough to apply by the tangents alone.
    for (let i = 0; i < JUMP_LENGTH; i++) {
      step.after[jumpAt + i] = jump[i] + change[i];
    }
    response.energy = energy - gain;
    this.condense(response);
  }

  private moveJump(share: number): void {
    const { jump, change } = this.scratch;
    for (let i = 0; i < JUMP_LENGTH; i++) {
      jump[i] += share * change[i];
    }
  }

  /** Returns the voxel's energy. */
  private evaluateLayers(strain: Float64Array, step: LawStep, at: number): number {
    const { first, second, layerStrain, jump } = this.scratch;
    const { fraction, normal } = this;
    addJump(layerStrain, strain, -fraction, jump, normal);
    this.first.respond(layerStrain, step, at, first);
    addJump(layerStrain, strain, 1 - fraction, jump, normal);
    this.second.respond(layerStrain, step, at + this.first.historyLength, second);
    return (1 - fraction) * first.energy + fraction * second.energy;
  }

  /** Finds Newton's change of the jump, and returns the energy that it promises to release. */
  private findChange(): number {
    const { first, second, imbalance, coupling, acoustic, inverse, change } = this.scratch;
    const { fraction, normal } = this;
    tractionsOf(imbalance, 1, first.stress, -1, second.stress, 1, normal);
    tractionsOf(coupling, fraction, first.tangent, 1 - fraction, second.tangent, 6, normal);
    tractionsOf(acoustic, 1, coupling, 0, coupling, 3, normal);
    invertSemidefinite(inverse, acoustic);
    let work = 0;
    for (let i = 0; i < JUMP_LENGTH; i++) {
      const row = 3 * i;
      change[i] =
        inverse[row] * imbalance[0] +
        inverse[row + 1] * imbalance[1] +
        inverse[row + 2] * imbalance[2];
      work += change[i] * imbalance[i];
    }
    return (fraction * (1 - fraction) * work) / 2;
  }

  /** C = (1 − f) C₀ + f C₁ − f (1 − f) ΔB [Bᵀ (f C₀ + (1 − f) C₁) B]⁻¹ BᵀΔ, with Δ = C₁ − C₀. */
  private condense({ stress, tangent }: Response): void {
    const { first, second, coupling, inverse, change } = this.scratch;
    const { fraction, normal } = this;
    const rest = 1 - fraction;
    tractionsOf(coupling, -1, first.tangent, 1, second.tangent, 6, normal);
    for (let i = 0; i < 6; i++) {
      const x = fraction * rest * coupling[i];
      const y = fraction * rest * coupling[6 + i];
      const z = fraction * rest * coupling[12 + i];
      const lastChange = x * change[0] + y * change[1] + z * change[2];
      stress[i] = rest * first.stress[i] + fraction * second.stress[i] + lastChange;
      const reliefX = x * inverse[0] + y * inverse[3] + z * inverse[6];
      const reliefY = x * inverse[1] + y * inverse[4] + z * inverse[7];
      const reliefZ = x * inverse[2] + y * inverse[5] + z * inverse[8];
      for (let j = 0; j <= i; j++) {
        const mean = rest * first.tangent[6 * i + j] + fraction * second.tangent[6 * i + j];
        const relief =
          reliefX * coupling[j] + reliefY * coupling[6 + j] + reliefZ * coupling[12 + j];
        tangent[6 * i + j] = mean - relief;
        tangent[6 * j + i] = mean - relief;
      }
    }
  }
}
