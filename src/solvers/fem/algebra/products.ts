// The sparse products that set up a multigrid hierarchy.

import {
  type BlockMatrix,
  entryAt,
  patternOf,
  placesOf,
  rowCountOf,
  zeroMatrix,
} from './block-matrix.js';

export function transposed(matrix: BlockMatrix): BlockMatrix {
  const { blockSize, rowStarts, columns, values } = matrix;
  const result = zeroMatrix(placesOf(columns, matrix.columnCount), blockSize);
  result.columnCount = rowCountOf(matrix);
  const next = result.rowStarts.slice();
  for (let row = 0; row < result.columnCount; row++) {
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const place = next[columns[entry]]++;
      result.columns[place] = row;
      addBlock(values, entry, result.values, place, blockSize, true);
    }
  }
  return result;
}

export function product(left: BlockMatrix, right: BlockMatrix): BlockMatrix {
  const rowCount = rowCountOf(left);
  const pattern = patternOf(rowCount, right.columnCount, (row, add) => {
    for (let first = left.rowStarts[row]; first < left.rowStarts[row + 1]; first++) {
      const inner = left.columns[first];
      for (let second = right.rowStarts[inner]; second < right.rowStarts[inner + 1]; second++) {
        add(right.columns[second]);
      }
    }
  });
  const result = zeroMatrix(pattern, left.blockSize);
  const entryOfColumn = new Int32Array(right.columnCount);
  for (let row = 0; row < rowCount; row++) {
    for (let entry = result.rowStarts[row]; entry < result.rowStarts[row + 1]; entry++) {
      entryOfColumn[result.columns[entry]] = entry;
    }
    for (let entry = left.rowStarts[row]; entry < left.rowStarts[row + 1]; entry++) {
      addBlockTimesRow(left, entry, right, result.values, entryOfColumn);
    }
  }
  return result;
}

/** Adds one block of `left`, times the row of `right` that it meets, to a row of the product. */
function addBlockTimesRow(
  left: BlockMatrix,
  leftEntry: number,
  { rowStarts, columns, values }: BlockMatrix,
  sums: Float64Array,
  entryOfColumn: Int32Array,
): void {
  const start = rowStarts[left.columns[leftEntry]];
  const end = rowStarts[left.columns[leftEntry] + 1];
  if (left.blockSize === 1) {
    for (let entry = start; entry < end; entry++) {
      sums[entryOfColumn[columns[entry]]] += left.values[leftEntry] * values[entry];
    }
    return;
  }
  for (let i = 0; i < 3; i++) {
    const x = left.values[9 * leftEntry + 3 * i];
    const y = left.values[9 * leftEntry + 3 * i + 1];
    const z = left.values[9 * leftEntry + 3 * i + 2];
    for (let entry = start; entry < end; entry++) {
      const from = 9 * entry;
      const to = 9 * entryOfColumn[columns[entry]] + 3 * i;
      sums[to] += x * values[from] + y * values[from + 3] + z * values[from + 6];
      sums[to + 1] += x * values[from + 1] + y * values[from + 4] + z * values[from + 7];
      sums[to + 2] += x * values[from + 2] + y * values[from + 5] + z * values[from + 8];
    }
  }
}

/** Pᵀ A P for a symmetric A. With H, the stored triangle with half its diagonal, A is H + Hᵀ. */
export function galerkinProduct(matrix: BlockMatrix, prolongation: BlockMatrix): BlockMatrix {
  scaleDiagonal(matrix, 0.5);
  const half = product(transposed(prolongation), product(matrix, prolongation));
  scaleDiagonal(matrix, 2);
  return plusTranspose(half, 'lower');
}

/** Both triangles of a symmetric matrix. */
export function unfolded(matrix: BlockMatrix): BlockMatrix {
  scaleDiagonal(matrix, 0.5);
  const whole = plusTranspose(matrix, 'whole');
  scaleDiagonal(matrix, 2);
  return whole;
}

/** Scales the diagonal blocks of a symmetric matrix in place. */
export function scaleDiagonal({ blockSize, rowStarts, values }: BlockMatrix, factor: number): void {
  const area = blockSize * blockSize;
  for (const end of rowStarts.subarray(1)) {
    for (let at = area * (end - 1); at < area * end; at++) {
      values[at] *= factor;
    }
  }
}

function plusTranspose(matrix: BlockMatrix, part: 'lower' | 'whole'): BlockMatrix {
  const { blockSize, columnCount: order } = matrix;
  const terms = [matrix, transposed(matrix)];
  const visitRow = (row: number, visit: (term: BlockMatrix, entry: number) => void) => {
    for (const term of terms) {
      for (let entry = term.rowStarts[row]; entry < term.rowStarts[row + 1]; entry++) {
        if (part === 'whole' || term.columns[entry] <= row) {
          visit(term, entry);
        }
      }
    }
  };
  const pattern = patternOf(order, order, (row, add) => {
    visitRow(row, (term, entry) => add(term.columns[entry]));
    add(row);
  });
  const sum = zeroMatrix(pattern, blockSize);
  for (let row = 0; row < order; row++) {
    visitRow(row, ({ columns, values }, entry) => {
      addBlock(values, entry, sum.values, entryAt(sum, row, columns[entry]), blockSize, false);
    });
  }
  return sum;
}

function addBlock(
  source: Float64Array,
  from: number,
  target: Float64Array,
  to: number,
  size: number,
  transpose: boolean,
): void {
  const area = size * size;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      const within = transpose ? size * j + i : size * i + j;
      target[area * to + size * i + j] += source[area * from + within];
    }
  }
}
