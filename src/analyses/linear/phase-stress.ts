// The columns of `phaseStress`, which every solver fills from its own points.

import { vonMises } from '#numerics/materials/mandel';
import {
  coatingPhase,
  MATRIX_PHASE,
  type Phases,
  particlePhase,
} from '#numerics/materials/material';
import { apply, invert, type Matrix } from '#numerics/math/matrices';
import { clamp, sum } from '#numerics/math/scalars';
import { type Column, type Row, resultColumn } from '#table';

const PERCENTILE = 0.99;

/** Von Mises stresses are counted in bins of equal ratio: 0.1 % wide, from 1e-8 to 1e8. */
const BINS_PER_E = 1000;
const MIDDLE_BIN = 18_500;

const UNDER_LOAD = 'over the mean stress, under uniaxial stress along x';

/** The Mandel mean strain that gives the load of these columns, a unit stress along x. */
export function phaseStressStrain(stiffness: Matrix): Float64Array {
  return apply(invert(stiffness), [1, 0, 0, 0, 0, 0]);
}

export function phaseStressColumns(phases: Phases): Column[] {
  return [...namedPhases(phases).values()].flatMap((name) => [
    resultColumn(`${name}Stress11`, '1', `Mean σ11 in the ${name} phase ${UNDER_LOAD}`),
    resultColumn(
      `${name}VonMises`,
      '1',
      `Mean von Mises stress in the ${name} phase ${UNDER_LOAD}`,
    ),
    resultColumn(`${name}VonMisesP99`, '1', `99th percentile by volume of that von Mises stress`),
  ]);
}

/** Gathers the local stresses under `phaseStressStrain`. */
export class PhaseStress {
  private readonly tallies = new Map<number, Tally>();

  constructor(private readonly phases: Phases) {}

  /**
   * `weight` is the volume that the point stands for, in any unit. `stress` is Mandel. A point that
   * is less to be trusted counts that much less in the percentile, but fully in the means.
   */
  add(phase: number, weight: number, stress: ArrayLike<number>, trust = 1): void {
    let tally = this.tallies.get(phase);
    if (tally === undefined) {
      tally = { volume: 0, axial: 0, equivalent: 0, bins: new Float64Array(2 * MIDDLE_BIN + 1) };
      this.tallies.set(phase, tally);
    }
    const equivalent = vonMises(stress);
    const bin = Math.round(BINS_PER_E * Math.log(equivalent));
    tally.volume += weight;
    tally.axial += weight * stress[0];
    tally.equivalent += weight * equivalent;
    tally.bins[MIDDLE_BIN + clamp(bin, -MIDDLE_BIN, MIDDLE_BIN)] += trust * weight;
  }

  /** A phase with no volume has no values. */
  values(): Row {
    const row: Row = {};
    for (const [phase, name] of namedPhases(this.phases)) {
      const tally = this.tallies.get(phase);
      if (tally !== undefined && tally.volume > 0) {
        row[`${name}Stress11`] = tally.axial / tally.volume;
        row[`${name}VonMises`] = tally.equivalent / tally.volume;
        row[`${name}VonMisesP99`] = percentile(tally);
      }
    }
    return row;
  }
}

interface Tally {
  volume: number;
  axial: number;
  equivalent: number;
  bins: Float64Array;
}

function percentile({ bins }: Tally): number {
  const wanted = PERCENTILE * sum(bins);
  let bin = 0;
  for (let below = bins[0]; below < wanted && bin < bins.length - 1; below += bins[bin]) {
    bin++;
  }
  return bin === 0 ? 0 : Math.exp((bin - MIDDLE_BIN) / BINS_PER_E);
}

/** `matrix`, `particle` and `coating`; the later families are `particle1`, `coating1` and so on. */
function namedPhases({ families }: Phases): Map<number, string> {
  const names = new Map([[MATRIX_PHASE, 'matrix']]);
  families.forEach(({ coating }, family) => {
    names.set(particlePhase(family), `particle${family || ''}`);
    if (coating !== undefined) {
      names.set(coatingPhase(family), `coating${family || ''}`);
    }
  });
  return names;
}
