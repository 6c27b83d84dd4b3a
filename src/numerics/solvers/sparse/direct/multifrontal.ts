// The sparse direct solver: the multifrontal method (Duff and Reid 1983), straight from the element
// matrices. The loads ride along as extra columns, so only the upper factor is kept. It does not
// pivot, which is safe while the symmetric part of the matrix is positive definite.

import { instantiate, type KernelInstance, PAGE_BYTES } from '#numerics/wasm';
import type { Connectivity, Front } from './dissection.js';

interface ElementSystem {
  /** Unknowns for each node. */
  blockSize: number;
  loadCount: number;
  /** Halves the work. The element matrices must still be whole. */
  symmetric: boolean;
  /** Row by row: a column for each unknown of the element's nodes, then one for each load. */
  elementMatrix(element: number): Float64Array;
}

/** Dense rows, `stride` entries apart, with a column for each unknown of `nodes` and each load. */
interface DenseRows {
  nodes: ArrayLike<number>;
  entries: Float64Array;
  stride: number;
}

const CHUNK_LENGTH = 2 ** 16;

/** Loads that share one pass over a row. Their sums do not wait for each other. */
const LANES = 4;

/** Returns, for each unknown of each node, its value under each load. */
export function solveSparse(
  connectivity: Connectivity,
  root: Front,
  system: ElementSystem,
): Float64Array {
  const elimination = new Elimination(connectivity, system);
  elimination.eliminate(root, 0);
  const solution = backSubstitute(elimination.factors, connectivity.nodeCount, system);
  if (solution.some((value) => !Number.isFinite(value))) {
    throw new Error('the equations of the section are singular');
  }
  return solution;
}

class Elimination {
  /** The upper factor's rows for each front's pivots, in the order of elimination. */
  readonly factors: DenseRows[] = [];
  /** The place of each node in the open front. */
  private readonly places: Int32Array;
  private readonly columnsInFront: number[] = [];
  /** The update matrices that wait for their parent. Reuse spares the garbage collector. */
  private readonly updateStack: Float64Array[] = [];
  /** The rest of the chunk that the factors are cut from: most are too small for a buffer each. */
  private spare = new Float64Array();

  constructor(
    private readonly connectivity: Connectivity,
    private readonly system: ElementSystem,
  ) {
    this.places = new Int32Array(connectivity.nodeCount);
  }

  /** Eliminates the front's pivots, and returns its update matrix (Schur complement) in `slot`. */
  eliminate(front: Front, slot: number): DenseRows {
    const { blockSize, loadCount, symmetric } = this.system;
    const updates = front.children.map((child, index) => this.eliminate(child, slot + index));
    const size = blockSize * front.nodes.length;
    const pivots = blockSize * front.pivotCount;
    const width = size + loadCount;
    const frontal = openFront(size, width);
    for (let place = 0; place < front.nodes.length; place++) {
      this.places[front.nodes[place]] = place;
    }
    for (const element of front.elements) {
      const nodes = this.connectivity.elements[element];
      const stride = blockSize * nodes.length + loadCount;
      const entries = this.system.elementMatrix(element);
      this.extendAdd(frontal, size, { nodes, entries, stride }, false);
    }
    for (const update of updates) {
      this.extendAdd(frontal, size, update, symmetric);
    }
    frontal.eliminate(pivots, symmetric);
    const { entries, stride } = frontal;
    const reduced = this.storeFactor(entries.subarray(0, pivots * stride));
    this.factors.push({ nodes: front.nodes, entries: reduced, stride });
    const rest = entries.subarray(pivots * stride + pivots, size * stride);
    const nodes = front.nodes.subarray(front.pivotCount);
    return { nodes, entries: this.storeUpdate(rest, slot), stride };
  }

  private storeFactor(entries: Float64Array): Float64Array {
    if (this.spare.length < entries.length) {
      this.spare = new Float64Array(Math.max(entries.length, CHUNK_LENGTH));
    }
    const stored = this.spare.subarray(0, entries.length);
    this.spare = this.spare.subarray(entries.length);
    stored.set(entries);
    return stored;
  }

  private storeUpdate(entries: Float64Array, slot: number): Float64Array {
    if ((this.updateStack[slot]?.length ?? -1) < entries.length) {
      this.updateStack[slot] = new Float64Array(Math.ceil(1.3 * entries.length));
    }
    this.updateStack[slot].set(entries);
    return this.updateStack[slot];
  }

  /** Scatters an element or update matrix into a frontal matrix of this `order`. */
  private extendAdd(
    frontal: FrontalMatrix,
    order: number,
    rows: DenseRows,
    upperOnly: boolean,
  ): void {
    const { blockSize, loadCount } = this.system;
    const columns = this.columnsInFront;
    let size = 0;
    for (let node = 0; node < rows.nodes.length; node++) {
      for (let unknown = 0; unknown < blockSize; unknown++) {
        columns[size++] = blockSize * this.places[rows.nodes[node]] + unknown;
      }
    }
    for (let load = 0; load < loadCount; load++) {
      columns[size + load] = order + load;
    }
    const [target, source] = [frontal.entries, rows.entries];
    for (let row = 0; row < size; row++) {
      const targetRow = columns[row] * frontal.stride;
      const sourceRow = row * rows.stride;
      for (let column = upperOnly ? row : 0; column < size + loadCount; column++) {
        target[targetRow + columns[column]] += source[sourceRow + column];
      }
    }
  }
}

/** Back substitution through the upper factor, whose rows are in the order of elimination. */
function backSubstitute(
  factors: DenseRows[],
  nodeCount: number,
  { blockSize, loadCount }: ElementSystem,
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

/** A load that is zero throughout has the solution zero, and is skipped. */
function isLoaded({ entries, stride }: DenseRows, column: number): boolean {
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

/** The exports of kernels/front.module.ts. */
interface FrontKernel {
  firstFreeByte(): number;
  scratchBytes(columns: number): number;
  eliminate(
    address: number,
    rowBytes: number,
    rows: number,
    columns: number,
    pivots: number,
    symmetric: boolean,
    scratch: number,
  ): void;
}

/** A frontal matrix in the kernel's memory. It is valid until the next one is opened. */
interface FrontalMatrix {
  /** Row by row, `stride` entries apart; zero at first. */
  entries: Float64Array;
  stride: number;
  /** Leaves the upper factor in the first `pivots` rows, and the Schur complement below. */
  eliminate(pivots: number, symmetric: boolean): void;
}

const FIRST_PAGES = 16;
const HEADROOM = 1.5;
/** Rows and columns beyond the matrix, so that every 4×4 tile of the kernel is whole. */
const PADDING = 3;

let instance: KernelInstance<FrontKernel> | undefined;

function openFront(rows: number, columns: number): FrontalMatrix {
  instance ??= instantiate<FrontKernel>('front', FIRST_PAGES);
  const stride = 2 * Math.ceil((columns + PADDING) / 2);
  const length = (rows + PADDING) * stride;
  const address = instance.kernel.firstFreeByte();
  const scratch = address + 8 * length;
  const bytes = scratch + instance.kernel.scratchBytes(columns);
  if (bytes > instance.memory.buffer.byteLength) {
    // Growing a memory detaches its buffer, after which V8 checks every typed array of the thread.
    instance = instantiate<FrontKernel>('front', Math.ceil((HEADROOM * bytes) / PAGE_BYTES));
  }
  const { memory, kernel } = instance;
  return {
    entries: new Float64Array(memory.buffer, address, length).fill(0),
    stride,
    eliminate: (pivots, symmetric) =>
      kernel.eliminate(address, 8 * stride, rows, columns, pivots, symmetric, scratch),
  };
}
