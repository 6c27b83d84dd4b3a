import type { Cell, CoatingRule } from '#numerics/geometry/cell';
import { solidFraction } from '#numerics/geometry/form';
import { placeHulls } from '#numerics/geometry/placed-hulls';
import type { Vec3 } from '#numerics/math/vectors';
import { measure } from './measures.js';

export interface Inspection {
  count: number;
  size: Vec3;
  achievedFraction: number;
  /** Over the shortest cell edge. Null in an empty cell, as is the tensor. */
  minGap: number | null;
  packingRatio: number;
  coatingRule: CoatingRule;
  /** Three rows of three. */
  orientationTensor: number[][] | null;
}

/** The Voigt index (11, 22, 33, 23, 13, 12) of each entry of a symmetric 3×3 matrix. */
const VOIGT = [
  [0, 5, 4],
  [5, 1, 3],
  [4, 3, 2],
];

export function inspectCell(cell: Cell, coatingRule: CoatingRule = 'parallel'): Inspection {
  const placed = placeHulls(cell);
  const { packingRatio, minGap, orientationTensor: tensor } = measure(placed, coatingRule);
  return {
    count: cell.particles.length,
    size: cell.size,
    achievedFraction: solidFraction(cell),
    minGap: minGap ?? null,
    packingRatio,
    coatingRule,
    orientationTensor: tensor ? VOIGT.map((row) => row.map((index) => tensor[index])) : null,
  };
}
