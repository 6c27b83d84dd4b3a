// The sparse direct solver: multifrontal elimination straight from the element matrices. The loads
// ride along as extra columns, so only the upper factor is kept. It does not pivot, which is safe
// while the symmetric part of the matrix is positive definite.

import { type DenseFront, openFront } from './dense-front.js';
import type { Connectivity, Front } from './dissection.js';

export interface ElementSystem {
  /** Unknowns for each node. */
  blockSize: number;
  loadCount: number;
  /** Halves the work. The element matrices must still be whole. */
  symmetric: boolean;
  /** Row by row: a column for each unknown of the element's nodes, then one for each load. */
  elementMatrix(element: number): Float64Array;
}

/** Equations, row by row, with a column for each unknown of `nodes` and for each load. */
interface Block {
  nodes: ArrayLike<number>;
  entries: Float64Array;
}

/** Returns, for each unknown of each node, its value under each load. */
export function solveSparse(
  connectivity: Connectivity,
  root: Front,
  system: ElementSystem,
): Float64Array {
  const elimination = new Elimination(connectivity, system);
  elimination.reduce(root);
  const solution = elimination.substitute();
  if (!solution.every(Number.isFinite)) {
    throw new Error('the equations of the section are singular');
  }
  return solution;
}

class Elimination {
  /** The reduced rows of each front's pivots, in the order of elimination. */
  private readonly factors: Block[] = [];
  /** The place of each node in the open front. */
  private readonly places: Int32Array;
  private readonly columnsInFront: number[] = [];

  constructor(
    private readonly connectivity: Connectivity,
    private readonly system: ElementSystem,
  ) {
    this.places = new Int32Array(connectivity.nodeCount);
  }

  /** Eliminates the front's pivots and returns the equations of its other nodes. */
  reduce(front: Front): Block {
    const { blockSize, loadCount, symmetric } = this.system;
    const remainders = front.children.map((child) => this.reduce(child));
    const size = blockSize * front.nodes.length;
    const pivots = blockSize * front.pivotCount;
    const dense = openFront(size, size + loadCount);
    for (const [place, node] of front.nodes.entries()) {
      this.places[node] = place;
    }
    for (const element of front.elements) {
      const nodes = this.connectivity.elements[element];
      this.add(dense, size, { nodes, entries: this.system.elementMatrix(element) }, false);
    }
    for (const remainder of remainders) {
      this.add(dense, size, remainder, symmetric);
    }
    dense.eliminate(pivots, symmetric);
    this.factors.push({ nodes: front.nodes, entries: copy(dense, 0, pivots, size + loadCount) });
    return {
      nodes: front.nodes.subarray(front.pivotCount),
      entries: copy(dense, pivots, size, size + loadCount),
    };
  }

  substitute(): Float64Array {
    const { blockSize, loadCount } = this.system;
    const perNode = blockSize * loadCount;
    const solution = new Float64Array(this.connectivity.nodeCount * perNode);
    let values = new Float64Array();
    for (const { nodes, entries } of this.factors.reverse()) {
      const size = blockSize * nodes.length;
      const pivots = entries.length / (size + loadCount);
      values = values.length < size ? new Float64Array(size) : values;
      for (let load = 0; load < loadCount; load++) {
        const at = (unknown: number) =>
          nodes[Math.floor(unknown / blockSize)] * perNode +
          (unknown % blockSize) * loadCount +
          load;
        for (let unknown = pivots; unknown < size; unknown++) {
          values[unknown] = solution[at(unknown)];
        }
        for (let pivot = pivots - 1; pivot >= 0; pivot--) {
          const row = pivot * (size + loadCount);
          let rest = entries[row + size + load];
          for (let unknown = pivot + 1; unknown < size; unknown++) {
            rest -= entries[row + unknown] * values[unknown];
          }
          values[pivot] = rest / entries[row + pivot];
          solution[at(pivot)] = values[pivot];
        }
      }
    }
    return solution;
  }

  private add(dense: DenseFront, frontSize: number, block: Block, upperOnly: boolean): void {
    const { blockSize, loadCount } = this.system;
    const { entries, stride } = dense;
    const source = block.entries;
    const columns = this.columnsInFront;
    const size = blockSize * block.nodes.length;
    const width = size + loadCount;
    for (let column = 0; column < size; column++) {
      const node = block.nodes[Math.floor(column / blockSize)];
      columns[column] = blockSize * this.places[node] + (column % blockSize);
    }
    for (let load = 0; load < loadCount; load++) {
      columns[size + load] = frontSize + load;
    }
    for (let row = 0; row < size; row++) {
      const target = columns[row] * stride;
      for (let column = upperOnly ? row : 0; column < width; column++) {
        entries[target + columns[column]] += source[row * width + column];
      }
    }
  }
}

/** The rows from `first` up to `end`, in the columns from `first` up to `columns`. */
function copy({ entries, stride }: DenseFront, first: number, end: number, columns: number) {
  const width = columns - first;
  const block = new Float64Array((end - first) * width);
  for (let row = first; row < end; row++) {
    block.set(
      entries.subarray(row * stride + first, row * stride + columns),
      (row - first) * width,
    );
  }
  return block;
}
