import { NotApplicable } from '../../meanfield/composite.js';
import { type Spread, UNIFORM_SPREAD } from '../../meanfield/orientation.js';
import type { Orientation } from '../../packing/recipe.js';

const PLANAR_SPREAD = Float64Array.of(3 / 8, 1 / 8, 0, 1 / 8, 3 / 8, 0, 0, 0, 0);

/** The distribution from which the cells draw their particles' axes. */
export function spreadOf(orientation: Orientation): Spread {
  if (typeof orientation === 'object') {
    throw new NotApplicable('it takes no orientation tensor');
  }
  return { aligned: 'aligned' as const, random: UNIFORM_SPREAD, planar: PLANAR_SPREAD }[
    orientation
  ];
}
