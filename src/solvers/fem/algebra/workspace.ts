import type { Matrix } from '../../../math/matrices.js';
import { kernelModule } from '../../wasm.js';
import { type BlockMatrix, rowCountOf } from './block-matrix.js';

const PAGE_BYTES = 1 << 16;
const ALIGNMENT = 16;

type Step = (...addressesAndSizes: number[]) => void;

/** The exports of kernels/fem.module.ts. */
type Kernels = { firstFreeByte(): number } & Record<
  | 'addSymmetricProduct'
  | 'prolong'
  | 'restrict'
  | 'sweepForward'
  | 'sweepBackward'
  | 'addInnerProducts'
  | 'addMixture',
  Step
>;

/** Doubles in the kernels' memory. As a bundle, they hold one vector for each load case. */
export interface Bundle {
  address: number;
  length: number;
}

/** The kernels and the memory of one solve. A view lasts only until the next allocation. */
export class Workspace {
  readonly kernels: Kernels;
  readonly laneBytes: number;
  private readonly memory = new WebAssembly.Memory({ initial: 1 });
  private readonly square: Bundle;
  private used: number;

  /** `lanes` is the number of load cases, made even. */
  constructor(readonly lanes: number) {
    const instance = new WebAssembly.Instance(kernelModule('fem'), {
      env: { memory: this.memory },
    });
    this.kernels = instance.exports as Kernels;
    this.laneBytes = 8 * lanes;
    this.used = this.kernels.firstFreeByte();
    this.square = this.allocate(lanes * lanes);
  }

  /** Zeroed. */
  allocate(length: number): Bundle {
    const address = Math.ceil(this.used / ALIGNMENT) * ALIGNMENT;
    this.used = address + 8 * length;
    const missing = this.used - this.memory.buffer.byteLength;
    if (missing > 0) {
      this.memory.grow(Math.ceil(missing / PAGE_BYTES));
    }
    return { address, length };
  }

  view({ address, length }: Bundle): Float64Array {
    return new Float64Array(this.memory.buffer, address, length);
  }

  store(values: Float64Array): Bundle {
    const bundle = this.allocate(values.length);
    this.view(bundle).set(values);
    return bundle;
  }

  /** Returns the address of the kernels' `StoredMatrix`. `values` says where they already are. */
  storeMatrix(matrix: BlockMatrix, values = this.store(matrix.values)): number {
    const rowStarts = this.storeIntegers(matrix.rowStarts);
    const columns = this.storeIntegers(matrix.columns);
    const fields = [rowCountOf(matrix), matrix.blockSize, rowStarts, columns, values.address];
    return this.storeIntegers(fields);
  }

  clear(bundle: Bundle): void {
    this.view(bundle).fill(0);
  }

  copy(source: Bundle, target: Bundle): void {
    this.view(target).set(this.view(source));
  }

  /** target += sign × A source, for a stored symmetric A. */
  addProduct(matrix: number, source: Bundle, target: Bundle, sign: 1 | -1): void {
    this.kernels.addSymmetricProduct(matrix, source.address, target.address, sign, this.laneBytes);
  }

  /** leftᵀ right, of order `lanes`. */
  innerProducts(left: Bundle, right: Bundle): Matrix {
    const { kernels, square, laneBytes } = this;
    this.clear(square);
    kernels.addInnerProducts(
      left.address,
      right.address,
      square.address,
      8 * left.length,
      laneBytes,
    );
    return this.view(square).slice();
  }

  /** target += source × weights. */
  addMixture(source: Bundle, weights: Matrix, target: Bundle): void {
    const { kernels, square, laneBytes } = this;
    this.view(square).set(weights);
    kernels.addMixture(
      source.address,
      square.address,
      target.address,
      8 * source.length,
      laneBytes,
    );
  }

  private storeIntegers(integers: ArrayLike<number>): number {
    const { address } = this.allocate(Math.ceil(integers.length / 2));
    new Uint32Array(this.memory.buffer, address, integers.length).set(integers);
    return address;
  }
}
