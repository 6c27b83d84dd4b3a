// The separation of two spheroids is the largest, over unit directions n, of
// n·offset − h₁(n) − h₂(n), where h is the support function. A positive local maximum is the
// distance, and Newton's method finds it.

import { MutableVec3 } from '#numerics/math/mutable-vec3';
import type { Contact, ConvexBody } from './convex-body.js';

const MAX_STEPS = 100;
const MAX_HALVINGS = 30;
/** The search ends when a step could gain less than this share of the distance between centres. */
const PRECISION = 1e-15;
/** In overlap, the share of the surfaces' curvature that the Hessian keeps to stay definite. */
const KEPT_CURVATURE = 0.2;

const normal = new MutableVec3();
const trial = new MutableVec3();
const step = new MutableVec3();
const gradient = new MutableVec3();
const farthest = new MutableVec3();
const firstTilt = new MutableVec3();
const secondTilt = new MutableVec3();

/** See `separation`. */
export function spheroidSeparation(
  first: ConvexBody,
  second: ConvexBody,
  offset: MutableVec3,
  cutoff: number,
  contact?: Contact,
): number {
  let gap = findSeparatingDirection(first, second, offset, contact === undefined);
  if (gap <= 0 && contact === undefined) {
    return gap;
  }
  const negligible = PRECISION * offset.length();
  for (let count = 0; count < MAX_STEPS && gap < cutoff; count++) {
    if (!(newtonStep(first, second, offset, gap) > negligible)) {
      break;
    }
    const raised = lineSearch(first, second, offset, gap);
    if (raised <= gap) {
      break;
    }
    gap = raised;
  }
  if (contact !== undefined) {
    contact.normal.copy(normal);
    first.supportPoint(normal, contact.point);
  }
  return gap;
}

/**
 * Turns `normal` towards the normal at which the spheroids would touch if both were scaled alike
 * (Perram and Wertheim 1985), which separates them if any does. Returns the gap along it.
 */
function findSeparatingDirection(
  first: ConvexBody,
  second: ConvexBody,
  offset: MutableVec3,
  stopAtOverlap: boolean,
): number {
  let firstSupport = first.radius;
  let secondSupport = second.radius;
  let gap = -Infinity;
  for (let count = 0; count < MAX_STEPS; count++) {
    // n ∝ (Q₁/h₁ + Q₂/h₂)⁻¹ offset, where Q = a²I + (c² − a²)uuᵀ and h is the last support.
    const isotropic = first.radius ** 2 / firstSupport + second.radius ** 2 / secondSupport;
    const firstWeight = elongation(first) / firstSupport;
    const secondWeight = elongation(second) / secondSupport;
    solveRankTwo(isotropic, firstWeight, first.axis, secondWeight, second.axis, offset, normal);
    const length = normal.length();
    normal.normalize();
    const firstNext = first.support(normal);
    const secondNext = second.support(normal);
    gap = normal.dot(offset) - firstNext - secondNext;
    const shareAPoint = length * firstNext <= firstSupport && length * secondNext <= secondSupport;
    const change = Math.abs((firstNext * secondSupport) / (secondNext * firstSupport) - 1);
    if (gap > 0 || change < 1e-9 || (shareAPoint && (stopAtOverlap || change < 0.05))) {
      break;
    }
    firstSupport = firstNext;
    secondSupport = secondNext;
  }
  return gap;
}

/** Writes Newton's step on the unit sphere to `step`, and returns twice its predicted gain. */
function newtonStep(
  first: ConvexBody,
  second: ConvexBody,
  offset: MutableVec3,
  gap: number,
): number {
  gradient.copy(offset).addScaled(-gap, normal);
  gradient.addScaled(-1, first.supportPoint(normal, farthest));
  gradient.addScaled(-1, second.supportPoint(normal, farthest));
  firstTilt.copy(first.axis).addScaled(-first.axis.dot(normal), normal);
  secondTilt.copy(second.axis).addScaled(-second.axis.dot(normal), normal);
  // A surface's radii of curvature are `hoop` round its axis and `hoop + weight·tilt²` along it.
  const firstSupport = first.support(normal);
  const secondSupport = second.support(normal);
  const firstHoop = first.radius ** 2 / firstSupport;
  const secondHoop = second.radius ** 2 / secondSupport;
  const firstWeight = (firstHoop * elongation(first)) / firstSupport ** 2;
  const secondWeight = (secondHoop * elongation(second)) / secondSupport ** 2;
  const hoops = firstHoop + secondHoop;
  const flattening =
    Math.min(0, firstWeight) * firstTilt.dot(firstTilt) +
    Math.min(0, secondWeight) * secondTilt.dot(secondTilt);
  const isotropic = hoops + Math.max(gap, (KEPT_CURVATURE - 1) * (hoops + flattening));
  solveRankTwo(isotropic, firstWeight, firstTilt, secondWeight, secondTilt, gradient, step);
  return step.dot(gradient);
}

/** Backtracking: moves `normal` along `step`, halved until the gap rises. Returns the new gap. */
function lineSearch(
  first: ConvexBody,
  second: ConvexBody,
  offset: MutableVec3,
  gap: number,
): number {
  let share = 1;
  for (let count = 0; count < MAX_HALVINGS; count++) {
    trial.copy(normal).addScaled(share, step).normalize();
    const trialGap = trial.dot(offset) - first.support(trial) - second.support(trial);
    if (trialGap > gap) {
      normal.copy(trial);
      return trialGap;
    }
    share /= 2;
  }
  return gap;
}

function elongation({ radius, halfLength }: ConvexBody): number {
  return halfLength * halfLength - radius * radius;
}

/** Solves (k·I + a·uuᵀ + b·vvᵀ) x = rhs, by the Woodbury identity. */
function solveRankTwo(
  k: number,
  a: number,
  u: MutableVec3,
  b: number,
  v: MutableVec3,
  rhs: MutableVec3,
  x: MutableVec3,
) {
  const uu = k + a * u.dot(u);
  const vv = k + b * v.dot(v);
  const uv = u.dot(v);
  const uRhs = u.dot(rhs);
  const vRhs = v.dot(rhs);
  const determinant = uu * vv - a * b * uv * uv;
  const alongU = (vv * uRhs - b * uv * vRhs) / determinant;
  const alongV = (uu * vRhs - a * uv * uRhs) / determinant;
  x.setScaled(1 / k, rhs);
  x.addScaled((-a * alongU) / k, u);
  x.addScaled((-b * alongV) / k, v);
}
