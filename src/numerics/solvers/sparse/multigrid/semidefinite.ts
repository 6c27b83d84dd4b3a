import { type BlockMatrix, rowCountOf, zeroMatrix } from './block-matrix.js';

/** A pivot this far below the first one is rounding error. */
const MIN_PIVOT = 1e-12;

/**
 * Replaces a small positive semidefinite matrix by the inverse of its independent rows and columns,
 * with zeros in the others. It is Goodnight's (1979) sweep operator, largest pivot first.
 */
export function invertBySweeping(values: Float64Array, order: number, start = 0): void {
  let swept = 0;
  let threshold = 0;
  for (let step = 0; step < order; step++) {
    let best = -1;
    let pivot = threshold;
    for (let i = 0; i < order; i++) {
      const diagonal = values[start + i * (order + 1)];
      if (!isIn(swept, i) && diagonal > pivot) {
        best = i;
        pivot = diagonal;
      }
    }
    if (best < 0) {
      break;
    }
    threshold ||= MIN_PIVOT * pivot;
    sweep(values, order, start, best);
    swept |= 1 << best;
  }
  for (let i = 0; i < order; i++) {
    for (let j = 0; j < order; j++) {
      const at = start + i * order + j;
      values[at] = isIn(swept, i) && isIn(swept, j) ? -values[at] : 0;
    }
  }
}

function isIn(set: number, member: number): boolean {
  return (set & (1 << member)) !== 0;
}

function sweep(values: Float64Array, order: number, start: number, k: number): void {
  const pivotRow = start + k * order;
  const reciprocal = 1 / values[pivotRow + k];
  for (let i = 0; i < order; i++) {
    for (let j = 0; j < order; j++) {
      if (i !== k && j !== k) {
        values[start + i * order + j] -= values[pivotRow + i] * values[pivotRow + j] * reciprocal;
      }
    }
  }
  for (let i = 0; i < order; i++) {
    values[pivotRow + i] *= reciprocal;
    values[start + i * order + k] = values[pivotRow + i];
  }
  values[pivotRow + k] = -reciprocal;
}

/** The inverses of a symmetric matrix's diagonal blocks, as a matrix. */
export function inverseDiagonal(matrix: BlockMatrix): BlockMatrix {
  const { blockSize, columnCount } = matrix;
  const area = blockSize * blockSize;
  const rowStarts = new Int32Array(columnCount + 1).map((_, row) => row);
  const columns = rowStarts.subarray(0, columnCount);
  const inverse = zeroMatrix({ columnCount, rowStarts, columns }, blockSize);
  for (let row = 0; row < rowCountOf(matrix); row++) {
    const diagonal = area * (matrix.rowStarts[row + 1] - 1);
    for (let at = 0; at < area; at++) {
      inverse.values[area * row + at] = matrix.values[diagonal + at];
    }
    invertBySweeping(inverse.values, blockSize, area * row);
  }
  return inverse;
}
