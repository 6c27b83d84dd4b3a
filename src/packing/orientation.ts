import { type Hull, hullGap } from '../geometry/hull.js';
import { Point } from '../math/point.js';
import type { Random } from '../math/random.js';
import { randomPlanarRotation, randomRotation } from '../math/rotations.js';
import type { Vec3 } from '../math/vectors.js';
import type { Orientation } from './recipe.js';

const FIT_STEPS = 500;
const FIT_PRECISION = 1e-10;
const MOST_NUDGES = 100;

/** Hears of each small rotation, with the hull's place in the list. */
type TurnListener = (place: number, rotation: Point) => void;

const shifted = new Point();
const turn = new Point();
const offset = new Point();

/** Gives a family's hulls their rotations. With a tensor, the family's own tensor equals it. */
export function orient(hulls: Hull[], orientation: Orientation, random: Random): void {
  for (const hull of hulls) {
    redrawRotation(hull, typeof orientation === 'string' ? orientation : 'random', random);
  }
  if (typeof orientation !== 'string') {
    fitTensor(hulls, orientation.tensor);
  }
}

/** Turns particles that meet their own images a little at a time, keeping the family's tensor. */
export function avoidOwnImages(
  hulls: Hull[],
  target: Vec3,
  size: Vec3,
  gap: number,
  random: Random,
): void {
  for (let round = 0; round < MOST_NUDGES; round++) {
    const blocked = hulls.filter((hull) => !hull.isRound && meetsOwnImage(hull, size, gap));
    if (blocked.length === 0) {
      return;
    }
    for (const hull of blocked) {
      turn.set(random.normal(), random.normal(), random.normal());
      hull.turn(turn.setScaled(hull.core / hull.reach, turn));
    }
    fitTensor(hulls, target);
  }
}

/** Draws a rotation afresh, where the orientation leaves each particle free of the others. */
export function redrawRotation(hull: Hull, orientation: Orientation, random: Random): void {
  if (orientation === 'random') {
    hull.rotation = randomRotation(random);
  } else if (orientation === 'planar') {
    hull.rotation = randomPlanarRotation(random);
  }
}

/** Removes the part of a small rotation that the orientation forbids. */
export function restrictTurn(rotation: Point, orientation: Orientation): Point {
  if (orientation === 'aligned') {
    return rotation.set(0, 0, 0);
  }
  return orientation === 'planar' ? rotation.set(0, 0, rotation.z) : rotation;
}

/** The mean of u⊗u over the hulls' axes, weighted by volume: 11, 22, 33, 23, 13, 12. */
export function tensorOf(hulls: Hull[]): number[] {
  const sums = [0, 0, 0, 0, 0, 0];
  let total = 0;
  for (const { axis, solidVolume } of hulls) {
    sums[0] += solidVolume * axis.x * axis.x;
    sums[1] += solidVolume * axis.y * axis.y;
    sums[2] += solidVolume * axis.z * axis.z;
    sums[3] += solidVolume * axis.y * axis.z;
    sums[4] += solidVolume * axis.x * axis.z;
    sums[5] += solidVolume * axis.x * axis.y;
    total += solidVolume;
  }
  return sums.map((sum) => sum / total);
}

/** The largest difference between a tensor's components and those of a diagonal one. */
export function tensorMiss(tensor: number[], diagonal: Vec3): number {
  return Math.max(...tensor.map((value, index) => Math.abs(value - (diagonal[index] ?? 0))));
}

/** Uniform axes that are all stretched alike follow an angular central Gaussian distribution. */
export function fitTensor(
  hulls: Hull[],
  target: Vec3,
  precision = FIT_PRECISION,
  onTurn?: TurnListener,
): void {
  for (let step = 0; step < FIT_STEPS; step++) {
    if (!(stretchTowards(hulls, target, onTurn) > precision)) {
      return;
    }
  }
}

/**
 * One step of the fit: shears all axes alike and then scales their components, by what would remove
 * the miss if lengths were kept. Scaling comes last, so that a component that should be 0 is so.
 * Returns the miss before the step.
 */
function stretchTowards(hulls: Hull[], target: Vec3, onTurn?: TurnListener): number {
  const tensor = tensorOf(hulls);
  const [x, y, z] = target.map((wanted, axis) => (wanted + tensor[axis]) / 2 + 1e-30);
  const e23 = -tensor[3] / (y + z);
  const e13 = -tensor[4] / (x + z);
  const e12 = -tensor[5] / (x + y);
  hulls.forEach((hull, place) => {
    const u = hull.axis;
    shifted.set(
      (target[0] / x) * (u.x + e12 * u.y + e13 * u.z),
      (target[1] / y) * (u.y + e12 * u.x + e23 * u.z),
      (target[2] / z) * (u.z + e13 * u.x + e23 * u.y),
    );
    shifted.normalize();
    turn.setCross(u, shifted).setScaled(2 / Math.max(1 + u.dot(shifted), 1e-6), turn);
    hull.turn(turn);
    onTurn?.(place, turn);
  });
  return tensorMiss(tensor, target);
}

/** Whether a hull, as it is turned, comes nearer than `gap` to a periodic copy of itself. */
export function meetsOwnImage(hull: Hull, size: Vec3, gap: number): boolean {
  const range = 2 * hull.reach + gap;
  if (hull.isRound) {
    return range > Math.min(...size.slice(hull.isFibre ? 1 : 0));
  }
  const cutoff = Math.max(gap, Number.MIN_VALUE);
  const [lapsX, lapsY, lapsZ] = size.map((edge) => Math.floor(range / edge));
  for (let i = 0; i <= lapsX; i++) {
    for (let j = -lapsY; j <= lapsY; j++) {
      for (let k = -lapsZ; k <= lapsZ; k++) {
        const distance = offset.set(i * size[0], j * size[1], k * size[2]).length();
        if (distance > 0 && distance < range && hullGap(hull, hull, offset, cutoff) < cutoff) {
          return true;
        }
      }
    }
  }
  return false;
}
