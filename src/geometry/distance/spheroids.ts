// The separation of two spheroids is the largest, over unit directions n, of
// n·offset − extent₁(n) − extent₂(n). A positive local maximum is the distance.

import { Point } from '../../math/point.js';
import type { Body, Contact } from './body.js';

const MAX_STEPS = 100;
const MAX_HALVINGS = 30;
/** The search ends when a step could gain less than this share of the distance between centres. */
const PRECISION = 1e-15;
/** In overlap, the share of the surfaces' curvature that Newton's matrix keeps to stay definite. */
const KEPT_CURVATURE = 0.2;

const normal = new Point();
const trial = new Point();
const step = new Point();
const gradient = new Point();
const farthest = new Point();
const firstTilt = new Point();
const secondTilt = new Point();

/** See `separation`. */
export function spheroidSeparation(
  first: Body,
  second: Body,
  offset: Point,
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
    const raised = climb(first, second, offset, gap);
    if (raised <= gap) {
      break;
    }
    gap = raised;
  }
  if (contact !== undefined) {
    contact.normal.setScaled(1, normal);
    first.farthestPoint(normal, contact.point);
  }
  return gap;
}

/**
 * Turns `normal` towards the normal at which the spheroids would touch if both were scaled alike
 * (Perram and Wertheim 1985), which separates them if any does. Returns the gap along it.
 */
function findSeparatingDirection(
  first: Body,
  second: Body,
  offset: Point,
  stopAtOverlap: boolean,
): number {
  let firstExtent = first.radius;
  let secondExtent = second.radius;
  let gap = -Infinity;
  for (let count = 0; count < MAX_STEPS; count++) {
    // n ∝ (Q₁/h₁ + Q₂/h₂)⁻¹ offset, where Q = a²I + (c² − a²)uuᵀ and h is the last extent.
    const isotropic = first.radius ** 2 / firstExtent + second.radius ** 2 / secondExtent;
    const firstWeight = elongation(first) / firstExtent;
    const secondWeight = elongation(second) / secondExtent;
    solveRankTwo(isotropic, firstWeight, first.axis, secondWeight, second.axis, offset, normal);
    const length = normal.length();
    normal.normalize();
    const firstNext = first.extent(normal);
    const secondNext = second.extent(normal);
    gap = normal.dot(offset) - firstNext - secondNext;
    const shareAPoint = length * firstNext <= firstExtent && length * secondNext <= secondExtent;
    const change = Math.abs((firstNext * secondExtent) / (secondNext * firstExtent) - 1);
    if (gap > 0 || change < 1e-9 || (shareAPoint && (stopAtOverlap || change < 0.05))) {
      break;
    }
    firstExtent = firstNext;
    secondExtent = secondNext;
  }
  return gap;
}

/** Writes Newton's step on the unit sphere to `step`, and returns twice the gain that it promises. */
function newtonStep(first: Body, second: Body, offset: Point, gap: number): number {
  gradient.setScaled(1, offset).addScaled(-gap, normal);
  gradient.addScaled(-1, first.farthestPoint(normal, farthest));
  gradient.addScaled(-1, second.farthestPoint(normal, farthest));
  firstTilt.setScaled(1, first.axis).addScaled(-first.axis.dot(normal), normal);
  secondTilt.setScaled(1, second.axis).addScaled(-second.axis.dot(normal), normal);
  // A surface's radii of curvature are `hoop` round its axis and `hoop + weight·tilt²` along it.
  const firstExtent = first.extent(normal);
  const secondExtent = second.extent(normal);
  const firstHoop = first.radius ** 2 / firstExtent;
  const secondHoop = second.radius ** 2 / secondExtent;
  const firstWeight = (firstHoop * elongation(first)) / firstExtent ** 2;
  const secondWeight = (secondHoop * elongation(second)) / secondExtent ** 2;
  const hoops = firstHoop + secondHoop;
  const flattening =
    Math.min(0, firstWeight) * firstTilt.dot(firstTilt) +
    Math.min(0, secondWeight) * secondTilt.dot(secondTilt);
  const isotropic = hoops + Math.max(gap, (KEPT_CURVATURE - 1) * (hoops + flattening));
  solveRankTwo(isotropic, firstWeight, firstTilt, secondWeight, secondTilt, gradient, step);
  return step.dot(gradient);
}

/** Moves `normal` along `step`, halved until the gap rises. Returns the new gap. */
function climb(first: Body, second: Body, offset: Point, gap: number): number {
  let share = 1;
  for (let count = 0; count < MAX_HALVINGS; count++) {
    trial.setScaled(1, normal).addScaled(share, step).normalize();
    const trialGap = trial.dot(offset) - first.extent(trial) - second.extent(trial);
    if (trialGap > gap) {
      normal.setScaled(1, trial);
      return trialGap;
    }
    share /= 2;
  }
  return gap;
}

function elongation({ radius, halfLength }: Body): number {
  return halfLength * halfLength - radius * radius;
}

/** Solves (k·I + a·uuᵀ + b·vvᵀ) x = load, by the Woodbury identity. */
function solveRankTwo(k: number, a: number, u: Point, b: number, v: Point, load: Point, x: Point) {
  const uu = k + a * u.dot(u);
  const vv = k + b * v.dot(v);
  const uv = u.dot(v);
  const uLoad = u.dot(load);
  const vLoad = v.dot(load);
  const determinant = uu * vv - a * b * uv * uv;
  const alongU = (vv * uLoad - b * uv * vLoad) / determinant;
  const alongV = (uu * vLoad - a * uv * uLoad) / determinant;
  x.setScaled(1 / k, load);
  x.addScaled((-a * alongU) / k, u);
  x.addScaled((-b * alongV) / k, v);
}
