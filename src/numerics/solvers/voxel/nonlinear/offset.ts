// The 0.2 % offset stress, for any load. In a tensile test it is the usual one.

import { ELASTICITY } from '#numerics/materials/linear-law';
import { type MeanState, OFFSET_STRAIN } from '#numerics/materials/load-path';
import { vonMises } from '#numerics/materials/mandel';
import type { Phases } from '#numerics/materials/material';
import { symmetricEigen } from '#numerics/math/eigen';
import { apply, combine, dot, type Matrix, matrixOf } from '#numerics/math/matrices';
import type { VoxelGrid } from '#numerics/mesh/voxel/grid';
import { homogenizeGrid } from '../linear/homogenize.js';

/** A stress whose von Mises value is below this share of its size is as good as hydrostatic. */
const MIN_SHEAR = 0.01;

/** A mode below this share of the stiffest, as across a layer of voids, carries no stress. */
const MIN_STIFFNESS = 1e-7;

const MAX_REFINEMENTS = 12;
const CLOSE_ENOUGH = 1e-3;

/** Measures the offset strain: how far a cell has departed from its own elastic line. */
export class OffsetGauge {
  private readonly compliance: Matrix;
  private readonly thermalStress: Float64Array;

  /** Solves the elastic cell. That takes over the kernels' memory, so create any other solver after. */
  constructor(grid: VoxelGrid, phases: Phases) {
    const { tensor, thermalStress } = homogenizeGrid(ELASTICITY, grid, phases);
    this.compliance = pseudoInverse(tensor);
    this.thermalStress = thermalStress;
  }

  /** The work of the stress on the inelastic strain since `start`, over the von Mises stress. */
  offsetOf(state: MeanState, start: MeanState): number {
    const equivalent = vonMises(state.stress);
    if (!(equivalent > MIN_SHEAR * Math.hypot(...state.stress))) {
      return 0;
    }
    const inelastic = combine(1, this.inelasticStrain(state), -1, this.inelasticStrain(start));
    return dot(state.stress, inelastic) / equivalent;
  }

  private inelasticStrain({ strain, stress, temperatureChange }: MeanState): Float64Array {
    const mechanical = combine(1, stress, -temperatureChange, this.thermalStress);
    return combine(1, strain, -1, apply(this.compliance, mechanical));
  }
}

export interface OffsetSample {
  /** Of the leg. */
  share: number;
  offset: number;
  /** Von Mises. */
  stress: number;
}

/**
 * The stress at the offset strain, which lies between two samples. A few more, by regula falsi,
 * keep it from depending on the length of a step. `sampleAt` gives nothing if the cell fails there.
 */
export function offsetStress(
  before: OffsetSample,
  after: OffsetSample,
  sampleAt: (share: number) => OffsetSample | undefined,
): number {
  let [low, high] = [before, after];
  const between = (field: 'share' | 'stress') => {
    const weight = (OFFSET_STRAIN - low.offset) / (high.offset - low.offset);
    return low[field] + weight * (high[field] - low[field]);
  };
  for (let round = 0; round < MAX_REFINEMENTS; round++) {
    const sample = sampleAt(between('share'));
    if (sample === undefined) {
      break;
    }
    [low, high] = sample.offset < OFFSET_STRAIN ? [sample, high] : [low, sample];
    if (Math.abs(sample.offset / OFFSET_STRAIN - 1) < CLOSE_ENOUGH) {
      break;
    }
  }
  return between('stress');
}

function pseudoInverse(stiffness: Matrix): Matrix {
  const { values, vectors } = symmetricEigen(stiffness);
  const inverses = values.map((value) => (value > MIN_STIFFNESS * values[5] ? 1 / value : 0));
  return matrixOf(6, (i, j) =>
    vectors.reduce((sum, vector, mode) => sum + inverses[mode] * vector[i] * vector[j], 0),
  );
}
