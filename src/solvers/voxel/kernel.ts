import { InputError } from '../../errors.js';
import { kernelModule } from '../wasm.js';

/** The exports of kernels/voxel.module.ts. Fields are given by their addresses. */
export interface Kernel {
  applyStencil(field: number, forces: number, isHeated: boolean, sumsFlux: boolean): number;
  evaluateRow(field: number, y: number, z: number, isHeated: boolean): number;
  precondition(residual: number, work: number, step: number, coupling: number): number;
  turnDirection(
    solution: number,
    direction: number,
    work: number,
    step: number,
    kept: number,
  ): void;
  addScaled(target: number, source: number, factor: number): void;
  crossProducts(left: number, right: number): void;
}

interface Instance {
  memory: WebAssembly.Memory;
  exports: WebAssembly.Exports;
}

const PAGE_BYTES = 65536;

/** All that 32-bit WebAssembly can address, less a margin for addresses just past a field. */
const MAX_KERNEL_BYTES = 2 ** 32 - 2 ** 26;

/** Fresh pages are slow to touch, but a memory never shrinks. One that holds 128³ is still kept. */
const KEPT_BYTES = 448 * 2 ** 20;

let kept: Instance | undefined;

/** The kernels on `bytes` of zeroed memory. They are valid until the next call. */
export function openKernel(
  bytes: number,
  globals: Record<string, number>,
): { kernel: Kernel; buffer: ArrayBuffer } {
  if (bytes > MAX_KERNEL_BYTES) {
    throw new InputError(
      `this grid would need ${(bytes / 1e9).toFixed(1)} GB of memory, more than the 4.2 GB that the voxel solver can address; lower the resolution`,
    );
  }
  const pages = Math.ceil(bytes / PAGE_BYTES);
  const { memory, exports } = bytes > KEPT_BYTES ? instantiate(pages) : reuse(pages);
  for (const [name, value] of Object.entries(globals)) {
    (exports[name] as WebAssembly.Global).value = value;
  }
  return { kernel: exports as unknown as Kernel, buffer: memory.buffer };
}

function instantiate(pages: number): Instance {
  const memory = new WebAssembly.Memory({ initial: pages });
  const { exports } = new WebAssembly.Instance(kernelModule('voxel'), { env: { memory } });
  return { memory, exports };
}

/** A memory that grows detaches its buffer, after which V8 checks every typed array for that. */
function reuse(pages: number): Instance {
  if (kept === undefined || kept.memory.buffer.byteLength < pages * PAGE_BYTES) {
    kept = instantiate(pages);
  } else {
    new Uint8Array(kept.memory.buffer, 0, pages * PAGE_BYTES).fill(0);
  }
  return kept;
}
