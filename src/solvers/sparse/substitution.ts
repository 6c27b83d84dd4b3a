/** Equations, `stride` entries apart, with a column for each unknown of `nodes` and each load. */
export interface Block {
  nodes: ArrayLike<number>;
  entries: Float64Array;
  stride: number;
}

/** Loads that share one pass over a row. Their sums do not wait for each other. */
const LANES = 4;

/** Back substitution through the reduced rows, which are given in the order of elimination. */
export function substitute(
  factors: Block[],
  nodeCount: number,
  { blockSize, loadCount }: { blockSize: number; loadCount: number },
): Float64Array {
  const solution = new Float64Array(nodeCount * blockSize * loadCount);
  const largest = factors.reduce((most, { nodes }) => Math.max(most, nodes.length), 0);
  const places = new Int32Array(blockSize * largest);
  const values = new Float64Array(LANES * blockSize * largest);
  const known = new Float64Array(LANES);
  const loads = [...Array(loadCount).keys()].filter((load) =>
    factors.some((factor) => isLoaded(factor, blockSize * factor.nodes.length + load)),
  );
  for (const { nodes, entries, stride } of factors.toReversed()) {
    const size = blockSize * nodes.length;
    const pivots = entries.length / stride;
    for (let node = 0; node < nodes.length; node++) {
      for (let unknown = 0; unknown < blockSize; unknown++) {
        places[node * blockSize + unknown] = (nodes[node] * blockSize + unknown) * loadCount;
      }
    }
    for (let first = 0; pivots > 0 && first < loads.length; first += LANES) {
      const lanes = Math.min(LANES, loads.length - first);
      for (let unknown = pivots; unknown < size; unknown++) {
        for (let lane = 0; lane < lanes; lane++) {
          values[LANES * unknown + lane] = solution[places[unknown] + loads[first + lane]];
        }
      }
      for (let pivot = pivots - 1; pivot >= 0; pivot--) {
        const row = pivot * stride;
        rowProducts(entries, row, values, pivot + 1, size, known);
        for (let lane = 0; lane < lanes; lane++) {
          const load = loads[first + lane];
          const value = (entries[row + size + load] - known[lane]) / entries[row + pivot];
          values[LANES * pivot + lane] = value;
          solution[places[pivot] + load] = value;
        }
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

function rowProducts(
  entries: Float64Array,
  row: number,
  values: Float64Array,
  from: number,
  to: number,
  products: Float64Array,
): void {
  let sum0 = 0;
  let sum1 = 0;
  let sum2 = 0;
  let sum3 = 0;
  for (let column = from; column < to; column++) {
    const entry = entries[row + column];
    sum0 += entry * values[LANES * column];
    sum1 += entry * values[LANES * column + 1];
    sum2 += entry * values[LANES * column + 2];
    sum3 += entry * values[LANES * column + 3];
  }
  products[0] = sum0;
  products[1] = sum1;
  products[2] = sum2;
  products[3] = sum3;
}
