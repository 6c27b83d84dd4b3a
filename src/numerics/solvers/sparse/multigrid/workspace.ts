import type { Matrix } from '#numerics/math/matrices';
import { instantiate, PAGE_BYTES } from '#numerics/wasm';
import { type BlockMatrix, rowCountOf } from './block-matrix.js';

const ALIGNMENT = 16;

type Kernel = (...addressesAndSizes: number[]) => void;

/** The exports of kernels/multigrid.module.ts. */
type Kernels = { firstFreeByte(): number } & Record<
  | 'addSymmetricProduct'
  | 'prolong'
  | 'restrict'
  | 'sweepForward'
  | 'sweepBackward'
  | 'addInnerProducts'
  | 'addCombination',
  Kernel
>;

/** Doubles in the kernels' memory. As a multivector, they hold one vector for each load case. */
export interface MultiVector {
  address: number;
  length: number;
}

/** The kernels and the memory of one solve. A view lasts only until the next allocation. */
export class MultigridWorkspace {
  private readonly instance = instantiate<Kernels>('multigrid', 1);
  readonly kernels = this.instance.kernel;
  readonly laneBytes: number;
  private readonly memory = this.instance.memory;
  /** Passes a matrix of order `lanes` to or from a kernel. */
  private readonly square: MultiVector;
  private used: number;

  /** `lanes` is the number of load cases, rounded up to whole SIMD pairs. */
  constructor(readonly lanes: number) {
    this.laneBytes = 8 * lanes;
    this.used = this.kernels.firstFreeByte();
    this.square = this.allocate(lanes * lanes);
  }

  /** Zeroed. */
  allocate(length: number): MultiVector {
    const address = Math.ceil(this.used / ALIGNMENT) * ALIGNMENT;
    this.used = address + 8 * length;
    const missing = this.used - this.memory.buffer.byteLength;
    if (missing > 0) {
      this.memory.grow(Math.ceil(missing / PAGE_BYTES));
    }
    return { address, length };
  }

  view({ address, length }: MultiVector): Float64Array {
    return new Float64Array(this.memory.buffer, address, length);
  }

  store(values: Float64Array): MultiVector {
    const vectors = this.allocate(values.length);
    this.view(vectors).set(values);
    return vectors;
  }

  /** Returns the address of the kernels' `StoredMatrix`. `values` says where they already are. */
  storeMatrix(matrix: BlockMatrix, values = this.store(matrix.values)): number {
    const rowStarts = this.storeIntegers(matrix.rowStarts);
    const columns = this.storeIntegers(matrix.columns);
    const fields = [rowCountOf(matrix), matrix.blockSize, rowStarts, columns, values.address];
    return this.storeIntegers(fields);
  }

  clear(vectors: MultiVector): void {
    this.view(vectors).fill(0);
  }

  copy(source: MultiVector, target: MultiVector): void {
    this.view(target).set(this.view(source));
  }

  /** target += sign × A source, for a stored symmetric A. */
  addProduct(matrix: number, source: MultiVector, target: MultiVector, sign: 1 | -1): void {
    this.kernels.addSymmetricProduct(matrix, source.address, target.address, sign, this.laneBytes);
  }

  /** leftᵀ right, of order `lanes`. */
  innerProducts(left: MultiVector, right: MultiVector): Matrix {
    const { kernels, square, laneBytes } = this;
    this.clear(square);
    const bytes = 8 * left.length;
    kernels.addInnerProducts(left.address, right.address, square.address, bytes, laneBytes);
    return this.view(square).slice();
  }

  /** target += source × weights. */
  addCombination(source: MultiVector, weights: Matrix, target: MultiVector): void {
    const { kernels, square, laneBytes } = this;
    this.view(square).set(weights);
    const bytes = 8 * source.length;
    kernels.addCombination(source.address, square.address, target.address, bytes, laneBytes);
  }

  private storeIntegers(integers: ArrayLike<number>): number {
    const { address } = this.allocate(Math.ceil(integers.length / 2));
    new Uint32Array(this.memory.buffer, address, integers.length).set(integers);
    return address;
  }
}
