import { gaussLegendre } from '#numerics/math/quadrature';
import { roundTo } from '#numerics/math/scalars';
import { tube, unitSpheroid } from '../quadric.js';
import type { Proportions, Shape } from './shape.js';
import { UNIT_BALL } from './sphere.js';
import { spheroid } from './spheroid.js';

const QUARTER_TURN = gaussLegendre(48, 0, Math.PI / 2);

/** A spheroid with one bore (Majewski et al. 2022): along its x axis, or across it along y. */
export const drilledSpheroid: Shape = {
  defaults: { aspectRatio: 2 / 3, boreRatio: 1 / 8, boreAxis: 'axial' },
  construction: ({ aspectRatio, boreRatio, boreAxis }) => ({
    bodies: [[unitSpheroid(0, aspectRatio)]],
    bores: boreRatio > 0 ? [tube(boreAxis === 'axial' ? 0 : 1, boreRatio)] : [],
  }),
  volume({ aspectRatio, boreRatio, boreAxis }) {
    if (boreAxis === 'axial') {
      return UNIT_BALL * aspectRatio * (1 - boreRatio ** 2) ** 1.5;
    }
    return UNIT_BALL * aspectRatio - transverseBoreVolume(aspectRatio, boreRatio);
  },
  volumeWithin: spheroid.volumeWithin,
  smallestFeature(proportions) {
    const { boreRatio } = proportions;
    const body = spheroid.smallestFeature(proportions);
    const wall = widestBore(proportions) - boreRatio;
    return boreRatio > 0 ? Math.min(body, boreRatio, wall) : body;
  },
  fault(proportions) {
    const { boreRatio } = proportions;
    const widest = widestBore(proportions);
    if (boreRatio < widest) {
      return undefined;
    }
    const limit = roundTo(widest, 4);
    const message = `a bore of ${boreRatio} radii is wider than the spheroid; stay below ${limit}`;
    return { field: 'boreRatio', message };
  },
};

function widestBore({ aspectRatio, boreAxis }: Proportions): number {
  return boreAxis === 'axial' ? 1 : Math.min(1, aspectRatio);
}

/** Integrates the chord along y over the bore's section: exactly in radius, by Gauss in angle. */
function transverseBoreVolume(aspectRatio: number, boreRatio: number): number {
  let quarter = 0;
  QUARTER_TURN.nodes.forEach((angle, node) => {
    const curvature = (Math.cos(angle) / aspectRatio) ** 2 + Math.sin(angle) ** 2;
    const wedge = (2 / (3 * curvature)) * (1 - (1 - curvature * boreRatio ** 2) ** 1.5);
    quarter += QUARTER_TURN.weights[node] * wedge;
  });
  return 4 * quarter;
}
