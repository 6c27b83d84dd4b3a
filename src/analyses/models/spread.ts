import type { Matrix } from '../../math/matrices.js';
import { angularGaussianSpread } from '../../meanfield/angular-gaussian.js';
import { type Spread, UNIFORM_SPREAD } from '../../meanfield/orientation.js';
import type { Orientation } from '../../packing/recipe.js';

const NAMED_SPREADS: Record<Extract<Orientation, string>, Spread> = {
  aligned: 'aligned',
  random: UNIFORM_SPREAD,
  planar: Float64Array.of(3 / 8, 1 / 8, 0, 1 / 8, 3 / 8, 0, 0, 0, 0),
};

/** Every model of a point asks for the same fit, and so do most neighbouring points. */
const fitted = new Map<string, Matrix>();

/** The distribution from which the cells draw their particles' axes. */
export function spreadOf(orientation: Orientation): Spread {
  if (typeof orientation === 'string') {
    return NAMED_SPREADS[orientation];
  }
  const key = orientation.tensor.join();
  const spread = fitted.get(key) ?? angularGaussianSpread(orientation.tensor);
  fitted.set(key, spread);
  return spread;
}
