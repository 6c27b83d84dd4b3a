import { lengthOf, linearize } from '../shapes/projection.js';
import { worstAt } from '../torus/adjacency.js';
import { flagAround, tryShift } from '../torus/edits.js';
import { interfaceGuard, offsetOf, projectNode } from '../torus/surface-edits.js';
import { INTERFACE, NONE, type Torus } from '../torus/torus.js';
import { BallEnergy } from './ball-energy.js';

const NEWTON_STEPS = 4;
const HALVINGS = 3;
/** Relative falls of the energy: too little to move for, and enough to look at the neighbours. */
const SMALL_GAIN = 0.005;
const LARGE_GAIN = 0.1;
/** The energy does not see shape factors, so a move must not make the worst one worse. */
const PROTECTED_QUALITY = 0.15;
/** A node is pulled onto its surfaces even if that makes elements as poor as this. */
const SETTLING_QUALITY = 0.05;
/** In local sizes. */
const ON_SURFACE = 1e-6;

const energy = new BallEnergy();
const shift = new Float64Array(3);
const step = new Float64Array(3);
const trial = new Float64Array(3);

/** Moves a node, within all that it lies on, to where its elements are better. */
export function smoothNode(mesh: Torus, node: number, allowedMisfit: number): void {
  const constraints = mesh.constraints[node];
  const isOnInterface = (constraints & INTERFACE) !== 0;
  if (isOnInterface && !settle(mesh, node)) {
    return;
  }
  const body = isOnInterface ? mesh.bodies[mesh.owners[node]] : undefined;
  const rank = linearize(body, constraints, offsetOf(mesh, node));
  if (rank === NONE || rank === 3) {
    return;
  }
  energy.gather(mesh, node);
  const before = energy.valueAt(shift.fill(0));
  const gain = 1 - minimize(rank, before) / before;
  if (gain < SMALL_GAIN) {
    return;
  }
  const floor = Math.min(PROTECTED_QUALITY, worstAt(mesh, node));
  const hasMoved = isOnInterface
    ? slide(mesh, node, before, floor, allowedMisfit)
    : tryShift(mesh, node, shift, floor);
  if (hasMoved && gain > LARGE_GAIN) {
    flagAround(mesh, node);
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
  mesh: Torus,
  node: number,
  before: number,
  floor: number,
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
      tryShift(mesh, node, trial, floor, fits)
    ) {
      return true;
    }
  }
  return false;
}

/** Pulls a node towards its surfaces, as far as its elements allow. Returns whether it is there. */
function settle(mesh: Torus, node: number): boolean {
  if (!projectNode(mesh, node, mesh.constraints[node], shift.fill(0))) {
    return false;
  }
  if (lengthOf(shift) < ON_SURFACE * mesh.sizes[node]) {
    return true;
  }
  flagAround(mesh, node);
  const floor = Math.min(SETTLING_QUALITY, worstAt(mesh, node));
  for (let halving = 0; halving < HALVINGS; halving++) {
    if (tryShift(mesh, node, shift, floor)) {
      return halving === 0;
    }
    for (let axis = 0; axis < 3; axis++) {
      shift[axis] /= 2;
    }
  }
  return false;
}
