import type { Cell, CoatingRule } from '../geometry/cell.js';
import { solidFraction } from '../geometry/form.js';
import type { Vec3 } from '../math/vectors.js';
import { layoutOf } from './given-cell.js';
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

/** Where each entry of a symmetric 3×3 matrix stands in the order 11, 22, 33, 23, 13, 12. */
const PLACES = [
  [0, 5, 4],
  [5, 1, 3],
  [4, 3, 2],
];

export function inspectCell(cell: Cell, coatingRule: CoatingRule = 'parallel'): Inspection {
  const { packingRatio, minGap, orientationTensor: tensor } = measure(layoutOf(cell), coatingRule);
  return {
    count: cell.particles.length,
    size: cell.size,
    achievedFraction: solidFraction(cell),
    minGap: minGap ?? null,
    packingRatio,
    coatingRule,
    orientationTensor: tensor ? PLACES.map((row) => row.map((place) => tensor[place])) : null,
  };
}
