// What the curves of two grids say about the curve of no grid.

import type { CurvePoint, PhaseMeans } from './follow-load.js';
import { along, moved } from './state.js';

export interface GridCurve {
  resolution: number;
  curve: CurvePoint[];
  offsetStress?: number;
}

/** A stress or strain below this share of what the other implies counts as none. */
const NEGLIGIBLE = 1e-6;

/**
 * Richardson's extrapolation at second order, and its size as the estimated error. Flow converges
 * more slowly than that, so the true curve tends to lie a little beyond. `modulus` gives the scale.
 */
export function refine(
  coarse: GridCurve,
  fine: GridCurve,
  modulus: number,
): GridCurve & { error: number } {
  const reach = 1 / ((fine.resolution / coarse.resolution) ** 2 - 1);
  const onward = (finer: number, coarser: number) => Math.max(finer + reach * (finer - coarser), 0);
  const meansOnward = (finer: PhaseMeans, coarser: PhaseMeans) => ({
    matrix: onward(finer.matrix, coarser.matrix),
    particles: onward(finer.particles, coarser.particles),
  });
  const curve = fine.curve.map((point, step) => ({
    ...point,
    strain: along(point.strain, coarse.curve[step].strain, -reach),
    stress: along(point.stress, coarse.curve[step].stress, -reach),
    plasticStrain: meansOnward(point.plasticStrain, coarse.curve[step].plasticStrain),
  }));
  const offsetStress =
    fine.offsetStress && onward(fine.offsetStress, coarse.offsetStress ?? fine.offsetStress);
  const error = reach * relativeGap(coarse.curve, fine.curve, modulus);
  return { resolution: fine.resolution, curve, offsetStress, error };
}

/** The largest gap in stress or strain at any step, over the largest stress or strain. */
function relativeGap(coarse: CurvePoint[], fine: CurvePoint[], modulus: number): number {
  const largest = (vectorAt: (step: number) => Float64Array) =>
    fine.reduce((most, _, step) => Math.max(most, Math.hypot(...vectorAt(step))), 0);
  const gap = (field: 'strain' | 'stress') =>
    largest((step) => moved(fine[step][field], coarse[step][field], -1));
  const stress = largest((step) => fine[step].stress);
  const strain = largest((step) => fine[step].strain);
  const isStressFree = stress <= NEGLIGIBLE * modulus * strain;
  return Math.max(isStressFree ? 0 : gap('stress') / stress, strain && gap('strain') / strain);
}
