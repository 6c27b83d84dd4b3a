// The sparse direct solver: multifrontal elimination straight from the element matrices. The loads
// ride along as extra columns, so only the upper factor is kept. It does not pivot, which is safe
// while the symmetric part of the matrix is positive definite.

import { type DenseFront, openFront } from './dense-front.js';
import type { Connectivity, Front } from './dissection.js';
import { type Block, substitute } from './substitution.js';

export interface ElementSystem {
  /** Unknowns for each node. */
  blockSize: number;
  loadCount: number;
  /** Halves the work. The element matrices must still be whole. */
  symmetric: boolean;
  /** Row by row: a column for each unknown of the element's nodes, then one for each load. */
  elementMatrix(element: number): Float64Array;
}

const CHUNK_LENGTH = 2 ** 16;

/** Returns, for each unknown of each node, its value under each load. */
export function solveSparse(
  connectivity: Connectivity,
  root: Front,
  system: ElementSystem,
): Float64Array {
  const elimination = new Elimination(connectivity, system);
  elimination.reduce(root, 0);
  const solution = substitute(elimination.factors, connectivity.nodeCount, system);
  if (solution.some((value) => !Number.isFinite(value))) {
    throw new Error('the equations of the section are singular');
  }
  return solution;
}

class Elimination {
  /** The reduced rows of each front's pivots, in the order of elimination. */
  readonly factors: Block[] = [];
  /** The place of each node in the open front. */
  private readonly places: Int32Array;
  private readonly columnsInFront: number[] = [];
  /** Room for the remainders that wait for their parent, reused to spare the garbage collector. */
  private readonly waiting: Float64Array[] = [];
  /** The rest of the chunk that the factors are cut from: most are too small for a buffer each. */
  private spare = new Float64Array();

  constructor(
    private readonly connectivity: Connectivity,
    private readonly system: ElementSystem,
  ) {
    this.places = new Int32Array(connectivity.nodeCount);
  }

  /** Eliminates the front's pivots, and returns the equations of its other nodes in `slot`. */
  reduce(front: Front, slot: number): Block {
    const { blockSize, loadCount, symmetric } = this.system;
    const remainders = front.children.map((child, index) => this.reduce(child, slot + index));
    const size = blockSize * front.nodes.length;
    const pivots = blockSize * front.pivotCount;
    const width = size + loadCount;
    const dense = openFront(size, width);
    for (let place = 0; place < front.nodes.length; place++) {
      this.places[front.nodes[place]] = place;
    }
    for (const element of front.elements) {
      const nodes = this.connectivity.elements[element];
      const stride = blockSize * nodes.length + loadCount;
      this.add(dense, size, { nodes, entries: this.system.elementMatrix(element), stride }, false);
    }
    for (const remainder of remainders) {
      this.add(dense, size, remainder, symmetric);
    }
    dense.eliminate(pivots, symmetric);
    const { entries, stride } = dense;
    const reduced = this.store(entries.subarray(0, pivots * stride));
    this.factors.push({ nodes: front.nodes, entries: reduced, stride });
    const rest = entries.subarray(pivots * stride + pivots, size * stride);
    return {
      nodes: front.nodes.subarray(front.pivotCount),
      entries: this.keep(rest, slot),
      stride,
    };
  }

  private store(entries: Float64Array): Float64Array {
    if (this.spare.length < entries.length) {
      this.spare = new Float64Array(Math.max(entries.length, CHUNK_LENGTH));
    }
    const stored = this.spare.subarray(0, entries.length);
    this.spare = this.spare.subarray(entries.length);
    stored.set(entries);
    return stored;
  }

  private keep(entries: Float64Array, slot: number): Float64Array {
    if ((this.waiting[slot]?.length ?? -1) < entries.length) {
      this.waiting[slot] = new Float64Array(Math.ceil(1.3 * entries.length));
    }
    this.waiting[slot].set(entries);
    return this.waiting[slot];
  }

  private add(dense: DenseFront, frontSize: number, block: Block, upperOnly: boolean): void {
    const { blockSize, loadCount } = this.system;
    const columns = this.columnsInFront;
    let size = 0;
    for (let node = 0; node < block.nodes.length; node++) {
      for (let unknown = 0; unknown < blockSize; unknown++) {
        columns[size++] = blockSize * this.places[block.nodes[node]] + unknown;
      }
    }
    for (let load = 0; load < loadCount; load++) {
      columns[size + load] = frontSize + load;
    }
    const [target, source] = [dense.entries, block.entries];
    for (let row = 0; row < size; row++) {
      const targetRow = columns[row] * dense.stride;
      const sourceRow = row * block.stride;
      for (let column = upperOnly ? row : 0; column < size + loadCount; column++) {
        target[targetRow + columns[column]] += source[sourceRow + column];
      }
    }
  }
}
