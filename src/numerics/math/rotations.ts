import type { Random } from './random.js';
import type { Quaternion } from './vectors.js';

/** `second` after `first`, scaled to length 1. */
export function composeRotations(first: Quaternion, second: Quaternion): Quaternion {
  const w =
    second[0] * first[0] - second[1] * first[1] - second[2] * first[2] - second[3] * first[3];
  const x =
    second[0] * first[1] + second[1] * first[0] + second[2] * first[3] - second[3] * first[2];
  const y =
    second[0] * first[2] - second[1] * first[3] + second[2] * first[0] + second[3] * first[1];
  const z =
    second[0] * first[3] + second[1] * first[2] - second[2] * first[1] + second[3] * first[0];
  const length = Math.sqrt(w * w + x * x + y * y + z * z);
  return [w / length, x / length, y / length, z / length];
}

/** Uniform over all rotations (Shoemake 1992). */
export function randomRotation(random: Random): Quaternion {
  const share = random.uniform();
  const first = Math.sqrt(1 - share);
  const second = Math.sqrt(share);
  const firstAngle = 2 * Math.PI * random.uniform();
  const secondAngle = 2 * Math.PI * random.uniform();
  return [
    first * Math.cos(firstAngle),
    first * Math.sin(firstAngle),
    second * Math.cos(secondAngle),
    second * Math.sin(secondAngle),
  ];
}

/** Uniform over the rotations that keep the x axis in the x-y plane. */
export function randomPlanarRotation(random: Random): Quaternion {
  const halfSpin = Math.PI * random.uniform();
  const halfHeading = Math.PI * random.uniform();
  return composeRotations(
    [Math.cos(halfSpin), Math.sin(halfSpin), 0, 0],
    [Math.cos(halfHeading), 0, 0, Math.sin(halfHeading)],
  );
}

/** The shortest rotation that takes the x axis to this direction, of any length but 0. */
export function rotationTowards(x: number, y: number, z: number): Quaternion {
  const w = Math.hypot(x, y, z) + x;
  const length = Math.hypot(w, y, z);
  return length > 0 ? [w / length, 0, -z / length, y / length] : [0, 0, 0, 1];
}
