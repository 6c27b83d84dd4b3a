import { AXES, tube, unitSpheroid } from '../quadric.js';
import type { Shape } from './shape.js';
import { sphere, UNIT_BALL } from './sphere.js';

/** A sphere bored along its three axes (Majewski et al. 2022). */
export const drilledSphere: Shape = {
  defaults: { boreRatio: 1 / 3 },
  construction: ({ boreRatio }) => ({
    bodies: [[unitSpheroid(0, 1)]],
    bores: boreRatio > 0 ? AXES.map((axis) => tube(axis, boreRatio)) : [],
  }),
  volume({ boreRatio }) {
    const oneBore = UNIT_BALL * (1 - (1 - boreRatio ** 2) ** 1.5);
    const countedTwice = 8 * Math.SQRT2 * boreRatio ** 3;
    return UNIT_BALL - 3 * oneBore + countedTwice;
  },
  volumeWithin: sphere.volumeWithin,
  smallestFeature({ boreRatio }) {
    const wall = 1 - Math.SQRT2 * boreRatio;
    return boreRatio > 0 ? Math.min(boreRatio, wall) : 1;
  },
  fault({ boreRatio }) {
    if (boreRatio < Math.SQRT1_2) {
      return undefined;
    }
    const message = `bores of ${boreRatio} radii cut the sphere to pieces; stay below 0.7071`;
    return { field: 'boreRatio', message };
  },
};
