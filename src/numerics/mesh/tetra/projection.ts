// Projection of a point onto the intersection of a node's constraints, by Newton's method.

import { BOX_FACES, type MeshParticle } from './particles.js';

const MAX_STEPS = 16;
/** The error left and the longest step, in the particle's least radius. */
const TOLERANCE = 1e-10;
const LONGEST_STEP = 0.5;
/** Normals closer than this to dependent, as a squared sine, do not define an intersection. */
const DEGENERATE = 1e-3;

/** Orthonormal rows that span the normals of the constraints last linearized. */
export const activeNormals = new Float64Array(9);
/** Newton's step onto those constraints. */
const step = new Float64Array(3);
const normal = new Float64Array(3);
const current = new Float64Array(3);

/**
 * Extends `shift` so that it takes `point` onto all the surfaces, without leaving the box faces.
 * Returns whether damped Newton steps got there.
 */
export function projectShift(
  particle: MeshParticle,
  constraints: number,
  point: Float64Array,
  shift: Float64Array,
): boolean {
  let radius = Infinity;
  for (const surface of particle.surfaces) {
    radius = Math.min(radius, surface.radius);
  }
  for (let count = 0; count < MAX_STEPS; count++) {
    for (let axis = 0; axis < 3; axis++) {
      current[axis] = point[axis] + shift[axis];
    }
    if (linearizeConstraints(particle, constraints, current) < 0) {
      return false;
    }
    const length = magnitude(step);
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

/**
 * Linearizes the constraints at a point, given from the particle's centre, by Gram-Schmidt.
 * Returns their rank, or −1 if they touch rather than cross there.
 */
export function linearizeConstraints(
  particle: MeshParticle | undefined,
  constraints: number,
  point: Float64Array,
): number {
  let rank = 0;
  for (let axis = 0; axis < 3; axis++) {
    step[axis] = 0;
    if (constraints & BOX_FACES & (1 << axis)) {
      activeNormals.fill(0, 3 * rank, 3 * rank + 3);
      activeNormals[3 * rank++ + axis] = 1;
    }
  }
  if (particle === undefined) {
    return rank;
  }
  for (const surface of particle.surfaces) {
    if ((surface.bit & constraints) === 0) {
      continue;
    }
    surface.normal(point[0], point[1], point[2], normal);
    const stepAlongNormal = normal[0] * step[0] + normal[1] * step[1] + normal[2] * step[2];
    const remaining = surface.distance(point[0], point[1], point[2]) + stepAlongNormal;
    projectToTangent(normal, rank);
    const sine = magnitude(normal);
    if (sine * sine < DEGENERATE) {
      if (surface.isFlat && Math.abs(remaining) < surface.tolerance) {
        continue; // A cylinder's end in a box face adds nothing to it.
      }
      return -1;
    }
    for (let axis = 0; axis < 3; axis++) {
      activeNormals[3 * rank + axis] = normal[axis] / sine;
      step[axis] -= (remaining * normal[axis]) / (sine * sine);
    }
    rank++;
  }
  return rank;
}

/** Removes from a vector its parts along the first `rank` constraint normals. */
export function projectToTangent(vector: Float64Array, rank: number): void {
  for (let at = 0; at < 3 * rank; at += 3) {
    const along =
      vector[0] * activeNormals[at] +
      vector[1] * activeNormals[at + 1] +
      vector[2] * activeNormals[at + 2];
    for (let axis = 0; axis < 3; axis++) {
      vector[axis] -= along * activeNormals[at + axis];
    }
  }
}

export function magnitude(vector: Float64Array): number {
  return Math.sqrt(vector[0] * vector[0] + vector[1] * vector[1] + vector[2] * vector[2]);
}
