import { slab, tube } from '../quadric.js';
import type { Shape } from './shape.js';
import { UNIT_BALL } from './sphere.js';

/** A cylinder with flat ends. Its aspect ratio is its length over its diameter. */
export const cylinder: Shape = {
  defaults: { aspectRatio: 2 },
  construction: ({ aspectRatio }) => ({ bodies: [[tube(0, 1), slab(0, aspectRatio)]], bores: [] }),
  volume: ({ aspectRatio }) => 2 * Math.PI * aspectRatio,
  volumeWithin({ aspectRatio }, distance) {
    const length = 2 * aspectRatio;
    const sleeve = Math.PI * (1 + distance) ** 2 * length;
    const caps = 2 * Math.PI * distance;
    const rims = (Math.PI * distance) ** 2 + UNIT_BALL * distance ** 3;
    return sleeve + caps + rims;
  },
  smallestFeature: ({ aspectRatio }) => Math.min(1, aspectRatio),
};
