import { kernelModule } from '../wasm.js';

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

/** A dense block of equations in the kernel's memory. It is valid until the next one is opened. */
export interface DenseFront {
  /** Row by row, `stride` entries apart; zero at first. */
  entries: Float64Array;
  stride: number;
  /** Leaves the reduced rows of the first `pivots` unknowns, and the system of the others below. */
  eliminate(pivots: number, symmetric: boolean): void;
}

const PAGE_BYTES = 65536;
const FIRST_PAGES = 16;
const HEADROOM = 1.5;
const SPARE = 3;

let instance: { memory: WebAssembly.Memory; kernel: FrontKernel } | undefined;

export function openFront(rows: number, columns: number): DenseFront {
  instance ??= instantiate(FIRST_PAGES);
  const stride = 2 * Math.ceil((columns + SPARE) / 2);
  const length = (rows + SPARE) * stride;
  const address = instance.kernel.firstFreeByte();
  const scratch = address + 8 * length;
  const bytes = scratch + instance.kernel.scratchBytes(columns);
  if (bytes > instance.memory.buffer.byteLength) {
    // Growing a memory detaches its buffer, after which V8 checks every typed array of the thread.
    instance = instantiate(Math.ceil((HEADROOM * bytes) / PAGE_BYTES));
  }
  const { memory, kernel } = instance;
  return {
    entries: new Float64Array(memory.buffer, address, length).fill(0),
    stride,
    eliminate: (pivots, symmetric) =>
      kernel.eliminate(address, 8 * stride, rows, columns, pivots, symmetric, scratch),
  };
}

function instantiate(pages: number) {
  const memory = new WebAssembly.Memory({ initial: pages });
  const { exports } = new WebAssembly.Instance(kernelModule('front'), { env: { memory } });
  return { memory, kernel: exports as unknown as FrontKernel };
}
