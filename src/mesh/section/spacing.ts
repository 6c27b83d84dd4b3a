// Where the nodes lie along a border: at even angles as its sites see them, and closer in thin gaps.

import type { BorderView } from './borders.js';
import { between, cross, inner, minus } from './plane.js';

/** The running total of the weighted angle, at increasing shares of the border's length. */
export interface Spacing {
  shares: number[];
  angles: number[];
}

/** Across a gap g the fields change within an angle of √(g/r). This weighs that scale. */
const GAP_WEIGHT = 0.3;

/** Gaps below this share of the radius attract no more nodes. */
const THINNEST_GAP = 1e-5;

const TABLE_STEP = 0.01;

export function spacingOf(views: BorderView[]): Spacing {
  const spacing = { shares: [0], angles: [0] };
  const density = (share: number) =>
    Math.max(densityAt(views[0], share), densityAt(views[1], share));
  const tabulate = (from: number, to: number, depth: number) => {
    const middle = (from + to) / 2;
    const angle = density(middle) * (to - from);
    if (angle > TABLE_STEP || depth < 2) {
      tabulate(from, middle, depth + 1);
      tabulate(middle, to, depth + 1);
    } else {
      spacing.angles.push(totalAngle(spacing) + angle);
      spacing.shares.push(to);
    }
  };
  tabulate(0, 1, 0);
  return spacing;
}

export function totalAngle({ angles }: Spacing): number {
  return angles[angles.length - 1];
}

/** The shares of the border's length, from 0 to 1, that cut it into `segments` equal angles. */
export function divide(spacing: Spacing, segments: number): number[] {
  const { shares, angles } = spacing;
  const cuts = [0];
  let row = 1;
  for (let cut = 1; cut < segments; cut++) {
    const angle = (totalAngle(spacing) * cut) / segments;
    while (angles[row] < angle) {
      row++;
    }
    const within = (angle - angles[row - 1]) / (angles[row] - angles[row - 1]);
    cuts.push(shares[row - 1] + within * (shares[row] - shares[row - 1]));
  }
  return [...cuts, 1];
}

function densityAt({ from, to, radius }: BorderView, share: number): number {
  const ray = between(from, to, share);
  const squaredLength = inner(ray, ray);
  const turning = Math.abs(cross(ray, minus(to, from))) / squaredLength;
  if (radius === 0) {
    return turning;
  }
  const gap = Math.sqrt(squaredLength) / radius - 1 + THINNEST_GAP;
  return turning * Math.sqrt(1 + GAP_WEIGHT ** 2 / gap);
}
