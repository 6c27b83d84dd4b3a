/** Equations, `stride` entries apart, with a column for each unknown of `nodes` and each load. */
export interface Block {
  nodes: ArrayLike<number>;
  entries: Float64Array;
  stride: number;
}

/** Back substitution through the reduced rows, which are given in the order of elimination. */
export function substitute(
  factors: Block[],
  nodeCount: number,
  { blockSize, loadCount }: { blockSize: number; loadCount: number },
): Float64Array {
  const solution = new Float64Array(nodeCount * blockSize * loadCount);
  const largest = factors.reduce((most, { nodes }) => Math.max(most, nodes.length), 0);
  const places = new Int32Array(blockSize * largest);
  const values = new Float64Array(blockSize * largest);
  const loads = [...Array(loadCount).keys()].filter((load) =>
    factors.some((factor) => isLoaded(factor, blockSize * factor.nodes.length + load)),
  );
  for (const { nodes, entries, stride } of factors.toReversed()) {
    const size = blockSize * nodes.length;
    const pivots = entries.length / stride;
    for (let unknown = 0; unknown < size; unknown++) {
      const node = nodes[Math.floor(unknown / blockSize)];
      places[unknown] = (node * blockSize + (unknown % blockSize)) * loadCount;
    }
    for (const load of loads) {
      for (let unknown = pivots; unknown < size; unknown++) {
        values[unknown] = solution[places[unknown] + load];
      }
      for (let pivot = pivots - 1; pivot >= 0; pivot--) {
        const row = pivot * stride;
        const known = rowProduct(entries, row, values, pivot + 1, size);
        values[pivot] = (entries[row + size + load] - known) / entries[row + pivot];
        solution[places[pivot] + load] = values[pivot];
      }
    }
  }
  return solution;
}

function isLoaded({ entries, stride }: Block, column: number): boolean {
  for (let at = column; at < entries.length; at += stride) {
    if (entries[at] !== 0) {
      return true;
    }
  }
  return false;
}

function rowProduct(
  entries: Float64Array,
  row: number,
  values: Float64Array,
  from: number,
  to: number,
): number {
  let sum = 0;
  for (let column = from; column < to; column++) {
    sum += entries[row + column] * values[column];
  }
  return sum;
}
