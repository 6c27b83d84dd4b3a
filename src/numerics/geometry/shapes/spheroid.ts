import { unitSpheroid } from '../quadric.js';
import type { Proportions, Shape } from './shape.js';
import { UNIT_BALL } from './sphere.js';

export const spheroid: Shape = {
  defaults: { aspectRatio: 2 },
  construction: ({ aspectRatio }) => ({ bodies: [[unitSpheroid(0, aspectRatio)]], bores: [] }),
  volume: ({ aspectRatio }) => UNIT_BALL * aspectRatio,
  volumeWithin: steinerVolume,
  smallestFeature: ({ aspectRatio }) => Math.min(1, aspectRatio),
};

/** Steiner's formula, from the spheroid's volume, area and integrated mean curvature. */
function steinerVolume({ aspectRatio: alpha }: Proportions, t: number): number {
  // e is the linear eccentricity. s enters the area, and m the mean curvature.
  const e = Math.sqrt(Math.abs((alpha - 1) * (alpha + 1)));
  let s = 1;
  let m = 1;
  if (alpha > 1) {
    s = Math.atan(e) / e;
    m = Math.asinh(e) / e;
  } else if (alpha < 1) {
    s = Math.asinh(e / alpha) / e;
    m = Math.atan(e / alpha) / e;
  }
  const area = 2 * Math.PI * (1 + alpha * alpha * s);
  const curvature = 2 * Math.PI * (alpha + m);
  return UNIT_BALL * alpha + t * (area + t * (curvature + t * UNIT_BALL));
}
