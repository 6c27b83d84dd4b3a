import { unitSpheroid } from '../quadric.js';
import type { Shape } from './shape.js';

export const UNIT_BALL = (4 * Math.PI) / 3;

export const sphere: Shape = {
  defaults: {},
  construction: () => ({ bodies: [[unitSpheroid(0, 1)]], bores: [] }),
  volume: () => UNIT_BALL,
  volumeWithin(_, distance) {
    const radius = 1 + distance;
    return UNIT_BALL * radius * radius * radius;
  },
  smallestFeature: () => 1,
};
