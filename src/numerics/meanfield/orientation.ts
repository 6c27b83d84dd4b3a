// Averages over the directions of the particles' axes, and over any spin about those axes.

import type { LinearLaw } from '#numerics/materials/linear-law';
import { INDEX_PAIRS } from '#numerics/materials/mandel';
import { type Matrix, matrixOf, orderOf } from '#numerics/math/matrices';

/**
 * The fourth-order orientation tensor of the axes n, as the 3×3 matrix of the means of nᵢ²nⱼ². The
 * distribution has the cell's three mirror planes. `aligned` particles neither turn nor spin.
 */
export type OrientationMoments = Matrix | 'aligned';

export const ISOTROPIC_MOMENTS: Matrix = matrixOf(3, (i, j) => (i === j ? 1 / 5 : 1 / 15));

export function averageLaw(
  { tensor, thermalStress }: LinearLaw,
  moments: OrientationMoments,
): LinearLaw {
  return {
    tensor: averageTensor(tensor, moments),
    thermalStress: averageVector(thermalStress, moments),
  };
}

/** `tensor` is 6×6 or 3×3, orthotropic in the particle's frame, and need not be symmetric. */
export function averageTensor(tensor: Matrix, moments: OrientationMoments): Matrix {
  if (moments === 'aligned') {
    return tensor;
  }
  if (orderOf(tensor) === 6) {
    return averageFourthOrder(tensor, moments);
  }
  const diagonal = averageVector(Float64Array.of(tensor[0], tensor[4], tensor[8]), moments);
  return matrixOf(3, (i, j) => (i === j ? diagonal[i] : 0));
}

/** For a second-order tensor whose first three components are its diagonal and the rest zero. */
export function averageVector(vector: Float64Array, moments: OrientationMoments): Float64Array {
  if (moments === 'aligned') {
    return vector;
  }
  const across = (vector[1] + vector[2]) / 2;
  const result = new Float64Array(vector.length);
  result.set(secondMoments(moments).map((share) => across + share * (vector[0] - across)));
  return result;
}

/** The means of nᵢ²: the diagonal of the orientation tensor. */
export function secondMoments(moments: Matrix): number[] {
  return [0, 3, 6].map((row) => moments[row] + moments[row + 1] + moments[row + 2]);
}

/**
 * Advani and Tucker (1987), without their major symmetry. Spun about its axis n, the tensor is
 * b₁ nnnn + b₂ nn⊗1 + b₂′ 1⊗nn + b₃ (n·n, in its four symmetric places) + b₄ 1⊗1 + b₅ I.
 */
function averageFourthOrder(tensor: Matrix, moments: Matrix): Matrix {
  const sectionBulk = (tensor[7] + tensor[8] + tensor[13] + tensor[14]) / 2;
  const turnedShear = (tensor[7] - tensor[8] - tensor[13] + tensor[14]) / 2;
  const b5 = (turnedShear + tensor[21]) / 2;
  const b4 = (sectionBulk - b5) / 2;
  const b3 = ((tensor[28] + tensor[35]) / 2 - b5) / 2;
  const b2 = (tensor[1] + tensor[2]) / 2 - b4;
  const b2Prime = (tensor[6] + tensor[12]) / 2 - b4;
  const b1 = tensor[0] - b2 - b2Prime - 4 * b3 - b4 - b5;
  const a = secondMoments(moments);
  return matrixOf(6, (row, column) => {
    if (row < 3 && column < 3) {
      const diagonal = row === column ? 4 * b3 * a[row] + b5 : 0;
      return b1 * moments[3 * row + column] + b2 * a[row] + b2Prime * a[column] + b4 + diagonal;
    }
    const [i, j] = INDEX_PAIRS[row];
    return row === column ? 2 * b1 * moments[3 * i + j] + 2 * b3 * (a[i] + a[j]) + b5 : 0;
  });
}
