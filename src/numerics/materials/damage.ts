import {
  type Law,
  type LawDefinition,
  type LawResponse,
  type LawStep,
  writeTangent,
} from './law.js';
import type { Moduli } from './mandel.js';

export interface Damage {
  max: number;
  H: number;
}

/** Indices in a point's history. */
const DAMAGE = 0;
const PEAK_ENERGY = 1;

export const damage = {
  description: 'Isotropic damage',
  parameters: {
    max: {
      dimension: 'share',
      below: 1,
      description: 'The damage that is approached at large strain',
    },
    H: {
      dimension: 'inverseStress',
      min: 0,
      description: 'How fast damage grows with strain energy',
    },
  },
  variables: { damage: { index: DAMAGE, unit: '1', noun: 'damage', isAlwaysReported: true } },
  maySoften: true,
  create: (moduli, expansion, parameters): Law => new DamageLaw(moduli, expansion, parameters),
} satisfies LawDefinition<Damage>;

/**
 * Majewski et al. (2022), Eqs. C.1 to C.3: σ = (1 − d) L ε with d = max·(1 − exp(−Hω)), where ω is
 * the largest undamaged energy density so far.
 */
class DamageLaw implements Law {
  readonly historyLength = 2;
  private readonly undamaged = new Float64Array(6);

  constructor(
    private readonly moduli: Moduli,
    private readonly expansion: Float64Array,
    private readonly parameters: Damage,
  ) {}

  respond(strain: Float64Array, step: LawStep, at: number, response: LawResponse): void {
    const { undamaged } = this;
    const { bulk, shear } = this.moduli;
    const { max, H } = this.parameters;
    const energy = this.undamagedResponse(strain, step.temperatureChange);
    const isGrowing = energy > step.before[at + PEAK_ENERGY];
    const omega = isGrowing ? energy : step.before[at + PEAK_ENERGY];
    const d = isGrowing ? -max * Math.expm1(-H * omega) : step.before[at + DAMAGE];
    step.after[at + DAMAGE] = d;
    step.after[at + PEAK_ENERGY] = omega;

    const intact = 1 - d;
    for (let i = 0; i < 6; i++) {
      response.stress[i] = intact * undamaged[i];
    }
    // Past the peak the slope is negative only while the strain grows. Zero is a better guide.
    const growthRate = isGrowing ? Math.min(H * (max - d), intact / (2 * omega)) : 0;
    writeTangent(response.tangent, intact * bulk, intact * shear, growthRate, undamaged);
    const dissipated = H === 0 ? 0 : d / H - (max - d) * omega;
    response.energy = intact * energy + dissipated;
  }

  /** Fills `undamaged` with L ε and returns the energy density. */
  private undamagedResponse(strain: Float64Array, temperatureChange: number): number {
    const { undamaged, expansion } = this;
    const { bulk, shear } = this.moduli;
    const thermalDilation = (expansion[0] + expansion[1] + expansion[2]) * temperatureChange;
    const dilation = strain[0] + strain[1] + strain[2] - thermalDilation;
    const lameTerm = (bulk - (2 * shear) / 3) * dilation;
    let work = 0;
    for (let i = 0; i < 6; i++) {
      const elastic = strain[i] - expansion[i] * temperatureChange;
      undamaged[i] = 2 * shear * elastic + (i < 3 ? lameTerm : 0);
      work += undamaged[i] * elastic;
    }
    return work / 2;
  }
}
