// Sparse matrices in block compressed row storage, and the products that set up a multigrid.

import { grown } from '#numerics/math/collections';

/** A sparsity pattern in compressed rows (CSR), each with its columns in rising order. */
export interface Pattern {
  columnCount: number;
  rowStarts: Int32Array;
  columns: Int32Array;
}

/** 1×1 or 3×3 blocks, row by row. If symmetric, the lower triangle with all diagonal blocks. */
export interface BlockMatrix extends Pattern {
  blockSize: 1 | 3;
  values: Float64Array;
}

export function rowCountOf({ rowStarts }: Pattern): number {
  return rowStarts.length - 1;
}

/** `visit` names the columns of one row, in any order and as often as it likes. */
export function patternOf(
  rowCount: number,
  columnCount: number,
  visit: (row: number, add: (column: number) => void) => void,
): Pattern {
  const rowStarts = new Int32Array(rowCount + 1);
  const lastRowOf = new Int32Array(columnCount).fill(-1);
  let columns = new Int32Array(4 * rowCount + columnCount);
  let count = 0;
  let row = 0;
  const add = (column: number) => {
    if (lastRowOf[column] !== row) {
      lastRowOf[column] = row;
      columns[count++] = column;
    }
  };
  for (; row < rowCount; row++) {
    if (count + columnCount > columns.length) {
      columns = grown(columns);
    }
    visit(row, add);
    sortRange(columns, rowStarts[row], count);
    rowStarts[row + 1] = count;
  }
  return { columnCount, rowStarts, columns: columns.slice(0, count) };
}

/** By insertion, since rows are short and nearly in order. */
function sortRange(values: Int32Array, start: number, end: number): void {
  for (let next = start + 1; next < end; next++) {
    const value = values[next];
    let place = next;
    for (; place > start && values[place - 1] > value; place--) {
      values[place] = values[place - 1];
    }
    values[place] = value;
  }
}

export function zeroMatrix(pattern: Pattern, blockSize: 1 | 3): BlockMatrix {
  const { columnCount, rowStarts, columns } = pattern;
  const values = new Float64Array(columns.length * blockSize ** 2);
  return { columnCount, rowStarts, columns, blockSize, values };
}

/** The index of an entry that the pattern has. */
export function entryAt({ rowStarts, columns }: Pattern, row: number, column: number): number {
  let low = rowStarts[row];
  let high = rowStarts[row + 1] - 1;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (columns[middle] < column) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

/** For each value below `valueCount`, the places in `list` that hold it. */
export function placesOf(list: Int32Array, valueCount: number): Pattern {
  const rowStarts = new Int32Array(valueCount + 1);
  for (const value of list) {
    rowStarts[value + 1]++;
  }
  for (let value = 0; value < valueCount; value++) {
    rowStarts[value + 1] += rowStarts[value];
  }
  const next = rowStarts.slice();
  const columns = new Int32Array(list.length);
  for (let place = 0; place < list.length; place++) {
    columns[next[list[place]]++] = place;
  }
  return { columnCount: list.length, rowStarts, columns };
}

function transposed(matrix: BlockMatrix): BlockMatrix {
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

/** Row by row (Gustavson 1978): first the pattern, then the values. */
export function sparseProduct(left: BlockMatrix, right: BlockMatrix): BlockMatrix {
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
  const half = sparseProduct(transposed(prolongation), sparseProduct(matrix, prolongation));
  scaleDiagonal(matrix, 2);
  return plusTranspose(half, 'lower');
}

/** Both triangles of a symmetric matrix. */
export function withBothTriangles(matrix: BlockMatrix): BlockMatrix {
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
