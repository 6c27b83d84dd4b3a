// The preconditioner's coarse levels: linear elements on the same mesh, then aggregates.

import { EDGE_CORNERS } from '#numerics/mesh/tetra/topology';
import {
  type BlockMatrix,
  entryAt,
  galerkinProduct,
  patternOf,
  placesOf,
  scaleDiagonal,
  zeroMatrix,
} from '../sparse/multigrid/block-matrix.js';
import type { Coarsening } from '../sparse/multigrid/multigrid.js';
import { aggregationLevels } from '../sparse/multigrid/smoothed-aggregation.js';
import { CORNERS, NODES } from './element.js';
import type { FemModel, Numbering } from './model.js';

/**
 * Nothing holds a periodic cell in place, nor a particle inside a void. A slightly heavier diagonal
 * keeps the coarse levels from blowing up rounding errors along such motions.
 */
const DIAGONAL_SHIFT = 1e-11;

export function coarseLevels(
  { mesh }: FemModel,
  numbering: Numbering,
  stiffness: BlockMatrix,
): Coarsening[] {
  const { rows, count } = numbering;
  const cornerOfRow = new Int32Array(count).fill(-1);
  const positions: number[] = [];
  rows.forEach((row, place) => {
    if (place % NODES < CORNERS && cornerOfRow[row] < 0) {
      const start = 3 * mesh.elements[place];
      cornerOfRow[row] = positions.length / 3;
      positions.push(...mesh.coordinates.subarray(start, start + 3));
    }
  });
  const corners = rows.map((row) => cornerOfRow[row]);
  const prolongation = linearInterpolation(numbering, corners, positions.length / 3, stiffness);
  const matrix = galerkinProduct(stiffness, prolongation);
  scaleDiagonal(matrix, 1 + DIAGONAL_SHIFT);
  const points = { size: mesh.size, positions: Float64Array.from(positions) };
  return [{ prolongation, matrix }, ...aggregationLevels(matrix, points)];
}

/** The two corners whose mean each node takes. */
const ENDS = [[0, 0], [1, 1], [2, 2], [3, 3], ...EDGE_CORNERS];

function linearInterpolation(
  { rows, count }: Numbering,
  corners: Int32Array,
  cornerCount: number,
  { blockSize }: BlockMatrix,
): BlockMatrix {
  const places = placesOf(rows, count);
  const endsOf = (row: number) => {
    const place = places.columns[places.rowStarts[row]];
    const node = place % NODES;
    return ENDS[node].map((corner) => corners[place - node + corner]);
  };
  const pattern = patternOf(count, cornerCount, (row, add) => endsOf(row).forEach(add));
  const interpolation = zeroMatrix(pattern, blockSize);
  for (let row = 0; row < count; row++) {
    for (const end of endsOf(row)) {
      const start = blockSize * blockSize * entryAt(pattern, row, end);
      for (let i = 0; i < blockSize; i++) {
        interpolation.values[start + i * (blockSize + 1)] += 0.5;
      }
    }
  }
  return interpolation;
}
