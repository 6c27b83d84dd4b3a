// The angular central Gaussian: the directions of a normal vector with unequal variances. It is
// what uniformly random axes become when they are all stretched alike.

import { type Matrix, matrixOf } from '#numerics/math/matrices';
import type { Vec3 } from '#numerics/math/vectors';
import { secondMoments } from './orientation.js';

const MAX_STEPS = 200;
const PRECISION = 1e-12;

/** Uniform in log t, wide enough for a tensor component of 1e-12. */
const LOG_STEP = 0.5;
const NODES = Array.from({ length: 320 }, (_, node) => Math.exp(-32 + node * LOG_STEP));

/** The means of nᵢ²nⱼ² for the distribution whose means of nᵢ² are `tensor`. */
export function angularGaussianMoments(tensor: Vec3): Matrix {
  let variances = [...tensor];
  let moments = fourthMoments(variances);
  for (let step = 0; step < MAX_STEPS; step++) {
    const reached = secondMoments(moments);
    if (reached.every((moment, axis) => Math.abs(moment - tensor[axis]) < PRECISION)) {
      break;
    }
    variances = variances.map((variance, axis) =>
      variance === 0 ? 0 : (variance * tensor[axis]) / reached[axis],
    );
    moments = fourthMoments(variances);
  }
  return moments;
}

/** Writing 1/|x|⁴ as the integral of t·exp(−t|x|²) leaves one Gaussian integral for each axis. */
function fourthMoments(variances: number[]): Matrix {
  const sums = new Float64Array(9);
  for (const t of NODES) {
    const damping = variances.map((variance) => 1 / (1 + 2 * t * variance));
    const weight = LOG_STEP * t * t * Math.sqrt(damping[0] * damping[1] * damping[2]);
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) {
        sums[3 * i + j] += weight * variances[i] * damping[i] * variances[j] * damping[j];
      }
    }
  }
  return matrixOf(3, (i, j) => (i === j ? 3 : 1) * sums[3 * i + j]);
}
