import { BOX_FACES } from '../torus/torus.js';
import type { Body } from './body.js';

const MAX_STEPS = 16;
/** Of the least radius involved. */
const TOLERANCE = 1e-10;
const LONGEST_STEP = 0.5;
/** Normals closer than this to dependent, as a squared sine, do not define an intersection. */
const DEGENERATE = 1e-3;

/** Orthonormal rows: the directions that the constraints last linearized forbid. */
export const blocked = new Float64Array(9);
const normal = new Float64Array(3);
const step = new Float64Array(3);

/**
 * Linearizes box faces and surfaces at a point, given from the body's centre, into `blocked`.
 * Returns how many directions they forbid, or −1 if they touch rather than cross there.
 */
export function linearize(
  body: Body | undefined,
  constraints: number,
  point: Float64Array,
): number {
  let rank = 0;
  for (let axis = 0; axis < 3; axis++) {
    step[axis] = 0;
    if (constraints & BOX_FACES & (1 << axis)) {
      blocked.fill(0, 3 * rank, 3 * rank + 3);
      blocked[3 * rank++ + axis] = 1;
    }
  }
  if (body === undefined) {
    return rank;
  }
  for (const surface of body.surfaces) {
    if ((surface.bit & constraints) === 0) {
      continue;
    }
    surface.normal(point[0], point[1], point[2], normal);
    const covered = normal[0] * step[0] + normal[1] * step[1] + normal[2] * step[2];
    const remaining = surface.distance(point[0], point[1], point[2]) + covered;
    removeBlocked(normal, rank);
    const sine = Math.sqrt(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]);
    if (sine * sine < DEGENERATE) {
      if (surface.isFlat && Math.abs(remaining) < surface.tolerance) {
        continue; // A cylinder's end in a box face adds nothing to it.
      }
      return -1;
    }
    for (let axis = 0; axis < 3; axis++) {
      blocked[3 * rank + axis] = normal[axis] / sine;
      step[axis] -= (remaining * normal[axis]) / (sine * sine);
    }
    rank++;
  }
  return rank;
}

/** Takes the first `rank` blocked directions out of a vector. */
export function removeBlocked(vector: Float64Array, rank: number): void {
  for (let at = 0; at < 3 * rank; at += 3) {
    const along =
      vector[0] * blocked[at] + vector[1] * blocked[at + 1] + vector[2] * blocked[at + 2];
    for (let axis = 0; axis < 3; axis++) {
      vector[axis] -= along * blocked[at + axis];
    }
  }
}

const current = new Float64Array(3);

/**
 * Extends `shift` so that it takes `point` onto all the surfaces, without leaving the box faces.
 * Returns whether damped Newton steps got there.
 */
export function projectShift(
  body: Body,
  constraints: number,
  point: Float64Array,
  shift: Float64Array,
): boolean {
  let radius = Infinity;
  for (const surface of body.surfaces) {
    radius = Math.min(radius, surface.radius);
  }
  for (let count = 0; count < MAX_STEPS; count++) {
    for (let axis = 0; axis < 3; axis++) {
      current[axis] = point[axis] + shift[axis];
    }
    if (linearize(body, constraints, current) < 0) {
      return false;
    }
    const length = lengthOf(step);
    const damping = Math.min(1, (LONGEST_STEP * radius) / length);
    for (let axis = 0; axis < 3; axis++) {
      shift[axis] += damping * step[axis];
    }
    // The error after a step is about the square of the step.
    if (length * length < TOLERANCE * radius * radius) {
      return true;
    }
  }
  return false;
}

export function lengthOf(vector: Float64Array): number {
  return Math.sqrt(vector[0] * vector[0] + vector[1] * vector[1] + vector[2] * vector[2]);
}
