import { type Hull, hullGap } from '#numerics/geometry/hull';
import { MutableVec3 } from '#numerics/math/mutable-vec3';
import type { Random } from '#numerics/math/random';
import { randomPlanarRotation, randomRotation } from '#numerics/math/rotations';
import type { Vec3 } from '#numerics/math/vectors';
import type { Orientation } from './recipe.js';

const FIT_STEPS = 500;
const FIT_PRECISION = 1e-10;
const MAX_NUDGES = 100;

/** Called with each hull's index and the small rotation that it was given. */
type RotationListener = (index: number, rotation: MutableVec3) => void;

const shifted = new MutableVec3();
const rotation = new MutableVec3();
const offset = new MutableVec3();

/** Gives a family's hulls their rotations. With a tensor, the family's own tensor equals it. */
export function orient(hulls: Hull[], orientation: Orientation, random: Random): void {
  for (const hull of hulls) {
    redrawRotation(hull, typeof orientation === 'string' ? orientation : 'random', random);
  }
  if (typeof orientation !== 'string') {
    fitTensor(hulls, orientation.tensor);
  }
}

/** Nudges the particles that overlap their own images, keeping the family's tensor. */
export function avoidOwnImages(
  hulls: Hull[],
  target: Vec3,
  size: Vec3,
  gap: number,
  random: Random,
): void {
  for (let round = 0; round < MAX_NUDGES; round++) {
    const blocked = hulls.filter((hull) => !hull.isRound && meetsOwnImage(hull, size, gap));
    if (blocked.length === 0) {
      return;
    }
    for (const hull of blocked) {
      rotation.set(random.normal(), random.normal(), random.normal());
      hull.rotate(rotation.scale(hull.inradius / hull.circumradius));
    }
    fitTensor(hulls, target);
  }
}

/** Draws a new rotation if the orientation is `random` or `planar`. The others leave no choice. */
export function redrawRotation(hull: Hull, orientation: Orientation, random: Random): void {
  if (orientation === 'random') {
    hull.rotation = randomRotation(random);
  } else if (orientation === 'planar') {
    hull.rotation = randomPlanarRotation(random);
  }
}

/** Removes the part of a small rotation that the orientation forbids. */
export function restrictRotation(spin: MutableVec3, orientation: Orientation): MutableVec3 {
  if (orientation === 'aligned') {
    return spin.set(0, 0, 0);
  }
  return orientation === 'planar' ? spin.set(0, 0, spin.z) : spin;
}

/** The orientation tensor: the volume-weighted mean of u⊗u, as 11, 22, 33, 23, 13, 12. */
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
export function tensorError(tensor: number[], diagonal: Vec3): number {
  return Math.max(...tensor.map((value, index) => Math.abs(value - (diagonal[index] ?? 0))));
}

/**
 * Rotates the hulls until their tensor is `target`. One linear map acts on all axes, so uniform
 * axes end in an angular central Gaussian distribution.
 */
export function fitTensor(
  hulls: Hull[],
  target: Vec3,
  precision = FIT_PRECISION,
  onRotate?: RotationListener,
): void {
  for (let step = 0; step < FIT_STEPS; step++) {
    if (!(stretchTowards(hulls, target, onRotate) > precision)) {
      return;
    }
  }
}

/**
 * One step of the fit: shears all axes alike and then scales their components, by what would remove
 * the error if lengths were kept. Scaling comes last, so that a component that should be 0 is so.
 * Returns the error before the step.
 */
function stretchTowards(hulls: Hull[], target: Vec3, onRotate?: RotationListener): number {
  const tensor = tensorOf(hulls);
  const [x, y, z] = target.map((wanted, axis) => (wanted + tensor[axis]) / 2 + 1e-30);
  const e23 = -tensor[3] / (y + z);
  const e13 = -tensor[4] / (x + z);
  const e12 = -tensor[5] / (x + y);
  hulls.forEach((hull, index) => {
    const u = hull.axis;
    shifted.set(
      (target[0] / x) * (u.x + e12 * u.y + e13 * u.z),
      (target[1] / y) * (u.y + e12 * u.x + e23 * u.z),
      (target[2] / z) * (u.z + e13 * u.x + e23 * u.y),
    );
    shifted.normalize();
    rotation.setCross(u, shifted).scale(2 / Math.max(1 + u.dot(shifted), 1e-6));
    hull.rotate(rotation);
    onRotate?.(index, rotation);
  });
  return tensorError(tensor, target);
}

/** Whether a hull, as it is rotated, comes nearer than `gap` to a periodic copy of itself. */
export function meetsOwnImage(hull: Hull, size: Vec3, gap: number): boolean {
  const range = 2 * hull.circumradius + gap;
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
