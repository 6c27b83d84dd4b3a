/** Where a sparse matrix has entries: compressed rows, each with its columns in rising order. */
export interface Pattern {
  columnCount: number;
  rowStarts: Int32Array;
  columns: Int32Array;
}

/**
 * A sparse matrix of 1×1 or 3×3 blocks, each stored row by row. A symmetric one stores its lower
 * triangle, with every diagonal block.
 */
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
      const longer = new Int32Array(2 * columns.length);
      longer.set(columns);
      columns = longer;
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

export function blockAt({ blockSize, values }: BlockMatrix, entry: number): Float64Array {
  const area = blockSize * blockSize;
  return values.subarray(area * entry, area * (entry + 1));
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
