import { gaussLegendre } from '#numerics/math/quadrature';
import { findRoot } from '#numerics/math/roots';
import { AXES, unitSpheroid } from '../quadric.js';
import type { Proportions, Shape } from './shape.js';

const RULE = gaussLegendre(20, 0, 1);

/** Three equal prolate spheroids along the particle's axes (Majewski et al. 2022). */
export const crossedSpheroids: Shape = {
  defaults: { aspectRatio: 2 },
  construction: ({ aspectRatio }) => ({
    bodies: AXES.map((axis) => [unitSpheroid(axis, aspectRatio)]),
    bores: [],
  }),
  volume({ aspectRatio }) {
    const squared = aspectRatio ** 2;
    return 8 * aspectRatio * Math.atan(squared / Math.sqrt(1 + 2 * squared));
  },
  volumeWithin,
  smallestFeature: () => 1,
  fault({ aspectRatio }) {
    if (aspectRatio > 1) {
      return undefined;
    }
    const message = `crossed spheroids need an aspect ratio above 1, not ${aspectRatio}`;
    return { field: 'aspectRatio', message };
  },
};

/** A point of a coated arm's profile: how far along the arm, how far from it, and d(along)/dψ. */
interface ProfilePoint {
  along: number;
  across: number;
  rate: number;
}

/**
 * Each of the six half-arms owns the pyramid in which its own coordinate is the largest. A slice
 * of that pyramid holds a square near the centre, then a clipped disc, then a whole disc.
 */
function volumeWithin({ aspectRatio }: Proportions, distance: number): number {
  const profile = (angle: number) => coatedProfile(aspectRatio, distance, angle);
  const angleWhere = (slope: number) =>
    findRoot(
      (angle) => {
        const { along, across } = profile(angle);
        return across - slope * along;
      },
      0,
      Math.PI / 2,
    );
  const discEnd = angleWhere(1);
  const squareStart = angleWhere(Math.SQRT2);
  const squares = (4 / 3) * profile(squareStart).along ** 3;
  let discs = 0;
  for (let node = 0; node < RULE.nodes.length; node++) {
    const share = RULE.nodes[node];
    const whole = profile(discEnd * share);
    discs += RULE.weights[node] * discEnd * Math.PI * whole.across ** 2 * whole.rate;
    // Squaring the variable smooths the power 3/2 with which the clipping sets in.
    const span = squareStart - discEnd;
    const clipped = profile(discEnd + span * share * share);
    discs += RULE.weights[node] * 2 * span * share * clippedDiscArea(clipped) * clipped.rate;
  }
  return 6 * (squares + discs);
}

/** The ellipse (α cos θ, sin θ), moved by t along its normal, at a variable ψ in [0, π/2]. */
function coatedProfile(alpha: number, t: number, psi: number): ProfilePoint {
  // tan θ = tan ψ / √α spreads the nodes between the sharp tip and the flat side.
  const squeeze = 1 / Math.sqrt(alpha);
  const cosPsi = Math.cos(psi);
  const sinPsi = squeeze * Math.sin(psi);
  const lengthSquared = cosPsi * cosPsi + sinPsi * sinPsi;
  const cos = cosPsi / Math.sqrt(lengthSquared);
  const sin = sinPsi / Math.sqrt(lengthSquared);
  const speed = Math.sqrt(cos * cos + alpha * alpha * sin * sin);
  const k = t / speed;
  const thetaRate = sin * (alpha + (k * alpha * alpha) / (speed * speed));
  return {
    along: (alpha + k) * cos,
    across: (1 + alpha * k) * sin,
    rate: (thetaRate * squeeze) / lengthSquared,
  };
}

function clippedDiscArea({ along: halfSide, across: radius }: ProfilePoint): number {
  const halfChord = Math.sqrt(Math.max(0, radius * radius - halfSide * halfSide));
  const segment = radius * radius * Math.atan(halfChord / halfSide) - halfSide * halfChord;
  return Math.PI * radius * radius - 4 * segment;
}
