import { tube } from '../quadric.js';
import type { Shape } from './shape.js';

/** An endless round fibre along x. Its volumes are per unit length. */
export const fibre: Shape = {
  defaults: {},
  construction: () => ({ bodies: [[tube(0, 1)]], bores: [] }),
  volume: () => Math.PI,
  volumeWithin: (_, distance) => Math.PI * (1 + distance) ** 2,
  smallestFeature: () => 1,
};
