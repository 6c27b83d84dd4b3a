// Optimization-based smoothing of one node, within all that it lies on: Newton's method on the
// energy of its ball (the elements at it), or a pattern search on the worst of them.

import { grown } from '#numerics/math/collections';
import { interfaceGuard, offsetOf, projectNode } from '../interfaces.js';
import { INTERFACE } from '../particles.js';
import {
  markChanged,
  minQualityAt,
  NIL,
  type PeriodicMesh,
  tryMoveNode,
} from '../periodic-mesh.js';
import { activeNormals, linearizeConstraints, magnitude, projectToTangent } from '../projection.js';

const NEWTON_STEPS = 4;
const HALVINGS = 3;
/** Relative energy decreases: too little to move for, and enough to revisit the neighbours. */
const SMALL_GAIN = 0.005;
const LARGE_GAIN = 0.1;
/** The energy does not see shape factors, so below this quality a move may not worsen the worst. */
const PROTECTED_QUALITY = 0.15;
/** A node is pulled onto its surfaces even if that makes elements as poor as this. */
const PULLING_QUALITY = 0.05;
/** A node this near its surfaces is on them, in local sizes. */
const ON_SURFACE = 1e-6;

/** The steps of the pattern search, in local sizes, and the factor that each must gain. */
const SEARCH_STEPS = [0.2, 0.1, 0.04];
const MIN_GAIN = 1.03;

/** Per element: D and its gradient, then S and the sum of the three edges at the node. */
const STRIDE = 8;

/**
 * Σ S³ / D² over the elements at one node, as a function of that node's shift. S is the sum of an
 * element's squared edges and D six times its volume, so this is Σ 1 / quality² but for a factor.
 */
class BallEnergy {
  private terms = new Float64Array(64 * STRIDE);
  private end = 0;
  private readonly gradient = new Float64Array(3);
  private readonly hessian = new Float64Array(9);
  private readonly volumeRate = new Float64Array(3);
  private readonly squaresRate = new Float64Array(3);

  gather(mesh: PeriodicMesh, node: number): void {
    const { corners } = mesh;
    this.end = 0;
    for (let corner = mesh.firstCorner[node]; corner !== NIL; corner = mesh.nextCorner[corner]) {
      if (this.end === this.terms.length) {
        this.terms = grown(this.terms);
      }
      this.addTerm(mesh, node, corners[corner ^ 1], corners[corner ^ 2], corners[corner ^ 3]);
    }
  }

  private addTerm(mesh: PeriodicMesh, node: number, b: number, c: number, d: number): void {
    const { terms, end } = this;
    const bx = mesh.span(node, b, 0);
    const by = mesh.span(node, b, 1);
    const bz = mesh.span(node, b, 2);
    const ux = mesh.span(node, c, 0) - bx;
    const uy = mesh.span(node, c, 1) - by;
    const uz = mesh.span(node, c, 2) - bz;
    const vx = mesh.span(node, d, 0) - bx;
    const vy = mesh.span(node, d, 1) - by;
    const vz = mesh.span(node, d, 2) - bz;
    terms[end + 1] = uz * vy - uy * vz;
    terms[end + 2] = ux * vz - uz * vx;
    terms[end + 3] = uy * vx - ux * vy;
    terms[end] = -(bx * terms[end + 1] + by * terms[end + 2] + bz * terms[end + 3]);
    terms[end + 4] = sumOfSquares(bx, ux, vx) + sumOfSquares(by, uy, vy) + sumOfSquares(bz, uz, vz);
    terms[end + 5] = 3 * bx + ux + vx;
    terms[end + 6] = 3 * by + uy + vy;
    terms[end + 7] = 3 * bz + uz + vz;
    this.end += STRIDE;
  }

  /** Infinite where an element is inverted. */
  valueAt(shift: Float64Array): number {
    let energy = 0;
    for (let at = 0; at < this.end; at += STRIDE) {
      const volume = this.volumeAt(at, shift);
      if (volume <= 0) {
        return Infinity;
      }
      const squares = this.squaresAt(at, shift);
      energy += (squares * squares * squares) / (volume * volume);
    }
    return energy;
  }

  /** Writes Newton's step from `shift`, tangent to the first `rank` constraints. */
  newtonStep(shift: Float64Array, rank: number, step: Float64Array): void {
    const { gradient, hessian } = this;
    this.differentiate(shift);
    // A penalty along the constraint normals makes the step the constrained one.
    const penalty = 1e6 * (hessian[0] + hessian[4] + hessian[8]);
    for (let at = 0; at < 3 * rank; at += 3) {
      for (let entry = 0; entry < 9; entry++) {
        hessian[entry] +=
          penalty * activeNormals[at + (entry % 3)] * activeNormals[at + Math.floor(entry / 3)];
      }
    }
    solveNewtonStep(hessian, gradient, step);
    projectToTangent(step, rank);
  }

  private differentiate(shift: Float64Array): void {
    const { terms, gradient, hessian, volumeRate, squaresRate } = this;
    gradient.fill(0);
    hessian.fill(0);
    for (let at = 0; at < this.end; at += STRIDE) {
      const perVolume = 1 / this.volumeAt(at, shift);
      const squares = this.squaresAt(at, shift);
      const perSquares = 1 / squares;
      const energy = squares * squares * squares * perVolume * perVolume;
      for (let axis = 0; axis < 3; axis++) {
        volumeRate[axis] = terms[at + 1 + axis] * perVolume;
        squaresRate[axis] = (6 * shift[axis] - 2 * terms[at + 5 + axis]) * perSquares;
      }
      for (let row = 0; row < 3; row++) {
        const bySquares = 6 * energy * (squaresRate[row] - volumeRate[row]);
        gradient[row] += energy * (3 * squaresRate[row] - 2 * volumeRate[row]);
        hessian[4 * row] += 18 * energy * perSquares;
        for (let column = 0; column <= row; column++) {
          hessian[3 * row + column] += bySquares * (squaresRate[column] - volumeRate[column]);
        }
      }
    }
  }

  private volumeAt(at: number, shift: Float64Array): number {
    const { terms } = this;
    return (
      terms[at] + terms[at + 1] * shift[0] + terms[at + 2] * shift[1] + terms[at + 3] * shift[2]
    );
  }

  private squaresAt(at: number, shift: Float64Array): number {
    const { terms } = this;
    return (
      terms[at + 4] +
      shift[0] * (3 * shift[0] - 2 * terms[at + 5]) +
      shift[1] * (3 * shift[1] - 2 * terms[at + 6]) +
      shift[2] * (3 * shift[2] - 2 * terms[at + 7])
    );
  }
}

/** The six squared edges along one axis, for the corners 0, b, b + u and b + v. */
function sumOfSquares(b: number, u: number, v: number): number {
  return b * b + (b + u) * (b + u) + (b + v) * (b + v) + u * u + v * v + (u - v) * (u - v);
}

const energy = new BallEnergy();
const shift = new Float64Array(3);
const step = new Float64Array(3);
const trial = new Float64Array(3);

/** Moves a node, within all that it lies on, to where its elements are better. */
export function smoothNode(mesh: PeriodicMesh, node: number, allowedMisfit: number): void {
  const constraints = mesh.constraints[node];
  const isOnInterface = (constraints & INTERFACE) !== 0;
  if (isOnInterface && !pullOntoSurfaces(mesh, node)) {
    return;
  }
  const particle = isOnInterface ? mesh.particles[mesh.owners[node]] : undefined;
  const rank = linearizeConstraints(particle, constraints, offsetOf(mesh, node));
  if (rank < 0 || rank === 3) {
    return;
  }
  energy.gather(mesh, node);
  const before = energy.valueAt(shift.fill(0));
  const gain = 1 - minimize(rank, before) / before;
  if (gain < SMALL_GAIN) {
    return;
  }
  const minQuality = Math.min(PROTECTED_QUALITY, minQualityAt(mesh, node));
  const hasMoved = isOnInterface
    ? slide(mesh, node, before, minQuality, allowedMisfit)
    : tryMoveNode(mesh, node, shift, minQuality);
  if (hasMoved && gain > LARGE_GAIN) {
    markChanged(mesh, node);
  }
}

/** Improves `shift` by Newton's method, and returns the energy there. */
function minimize(rank: number, start: number): number {
  let least = start;
  for (let count = 0; count < NEWTON_STEPS; count++) {
    energy.newtonStep(shift, rank, step);
    for (let axis = 0; axis < 3; axis++) {
      trial[axis] = shift[axis] + step[axis];
    }
    const value = energy.valueAt(trial);
    if (!(value < least)) {
      break;
    }
    const isWorthAnother = value < 0.9 * least;
    shift.set(trial);
    least = value;
    if (!isWorthAnother) {
      break;
    }
  }
  return least;
}

/** Takes as much of the tangential `shift` as still helps on the curved surface. */
function slide(
  mesh: PeriodicMesh,
  node: number,
  before: number,
  minQuality: number,
  allowedMisfit: number,
): boolean {
  const fits = interfaceGuard(mesh, node, allowedMisfit);
  for (let halving = 0; halving < HALVINGS; halving++) {
    for (let axis = 0; axis < 3; axis++) {
      trial[axis] = shift[axis] / (1 << halving);
    }
    if (
      projectNode(mesh, node, mesh.constraints[node], trial) &&
      energy.valueAt(trial) < before &&
      tryMoveNode(mesh, node, trial, minQuality, fits)
    ) {
      return true;
    }
  }
  return false;
}

/** Pulls a node towards its surfaces, as far as its elements allow. Returns whether it is there. */
function pullOntoSurfaces(mesh: PeriodicMesh, node: number): boolean {
  if (!projectNode(mesh, node, mesh.constraints[node], shift.fill(0))) {
    return false;
  }
  if (magnitude(shift) < ON_SURFACE * mesh.sizes[node]) {
    return true;
  }
  markChanged(mesh, node);
  const minQuality = Math.min(PULLING_QUALITY, minQualityAt(mesh, node));
  for (let halving = 0; halving < HALVINGS; halving++) {
    if (tryMoveNode(mesh, node, shift, minQuality)) {
      return halving === 0;
    }
    for (let axis = 0; axis < 3; axis++) {
      shift[axis] /= 2;
    }
  }
  return false;
}

/** Pattern search: raises the least quality at a node by trial steps along the axes. */
export function patternSearch(mesh: PeriodicMesh, node: number, allowedMisfit: number): void {
  const constraints = mesh.constraints[node];
  const particle = constraints & INTERFACE ? mesh.particles[mesh.owners[node]] : undefined;
  const fits = interfaceGuard(mesh, node, allowedMisfit);
  for (const share of SEARCH_STEPS) {
    const length = share * mesh.sizes[node];
    for (let direction = 0; direction < 6; direction++) {
      const rank = linearizeConstraints(particle, constraints, offsetOf(mesh, node));
      shift.fill(0);
      shift[direction >> 1] = direction & 1 ? -length : length;
      projectToTangent(shift, rank);
      if (
        rank >= 0 &&
        magnitude(shift) > length / 3 &&
        (particle === undefined || projectNode(mesh, node, constraints, shift)) &&
        tryMoveNode(mesh, node, shift, MIN_GAIN * minQualityAt(mesh, node), fits)
      ) {
        markChanged(mesh, node);
      }
    }
  }
}

/** Solves matrix · step = −gradient by L D Lᵀ, from the lower triangle of a definite 3×3 matrix. */
export function solveNewtonStep(
  matrix: Float64Array,
  gradient: Float64Array,
  step: Float64Array,
): void {
  const l10 = matrix[3] / matrix[0];
  const l20 = matrix[6] / matrix[0];
  const d1 = matrix[4] - l10 * matrix[3];
  const l21 = (matrix[7] - l20 * matrix[3]) / d1;
  const d2 = matrix[8] - l20 * matrix[6] - l21 * l21 * d1;
  const y0 = -gradient[0];
  const y1 = -gradient[1] - l10 * y0;
  const y2 = -gradient[2] - l20 * y0 - l21 * y1;
  step[2] = y2 / d2;
  step[1] = y1 / d1 - l21 * step[2];
  step[0] = y0 / matrix[0] - l10 * step[1] - l20 * step[2];
}
