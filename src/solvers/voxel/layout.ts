// Where everything lies in the kernels' memory.
//
// A field holds two load cases on the nodes. It is made of planes (z) of rows (y) of groups of four
// nodes (x). A group has, for each unknown, one vector for the first load case and one for the
// second: the real and imaginary parts of a single Fourier transform. Spare lanes are zero.

import type { Vec3 } from '../../math/vectors.js';
import { COMPLEX_BYTES, fourierPlanBytes } from './fourier-plan.js';

/** The kernels' own constants lie below this. */
const HEAP_START = 1024;
const CACHE_LINE = 64;
const PAGE_BYTES = 4096;

/** The gradients or fluxes of one group: three for each unknown and load case. */
export const MOST_GROUP_VECTORS = 18;

export type Layout = ReturnType<typeof layoutOf>;

/** `shape` is along the kernels' axes. `pairs` is the number of pairs of load cases. */
export function layoutOf(shape: Vec3, unknowns: number, pairs: number, recordBytes: number) {
  const [countX, countY, countZ] = shape;
  const groupsX = Math.ceil(countX / 4);
  const groupsY = Math.ceil(countY / 4);
  const groupBytes = unknowns * COMPLEX_BYTES;
  const rowBytes = groupsX * groupBytes;
  const sheetBytes = Math.max(4 * groupsY * rowBytes, countZ * groupsY * groupBytes);
  const planeBytes = staggered(4 * groupsY * rowBytes);
  let end = HEAP_START;
  const reserve = (bytes: number) => {
    const address = end;
    end += staggered(bytes);
    return address;
  };
  // The values of the globals in kernels/layout.ts.
  const globals = {
    ...{ countX, countY, countZ, groupsX, groupsY, unknowns, groupBytes, rowBytes, planeBytes },
    planX: reserve(fourierPlanBytes(countX)),
    planY: reserve(fourierPlanBytes(countY)),
    planZ: reserve(fourierPlanBytes(countZ)),
    wavesX: reserve(countX * COMPLEX_BYTES),
    wavesY: reserve(groupsY * COMPLEX_BYTES),
    wavesZ: reserve(countZ * COMPLEX_BYTES),
    meanGradient: reserve(16 * MOST_GROUP_VECTORS),
    sums: reserve(8 * MOST_GROUP_VECTORS),
    gradientRow: reserve(3 * rowBytes),
    fluxRow: reserve(3 * rowBytes),
    firstSheet: reserve(sheetBytes),
    secondSheet: reserve(sheetBytes),
    groupRecords: reserve(4 * groupsX * countY * countZ),
  };
  const fieldBytes = countZ * planeBytes;
  return {
    globals,
    fieldBytes,
    records: reserve(recordBytes),
    residual: reserve(fieldBytes),
    direction: reserve(fieldBytes),
    work: reserve(fieldBytes),
    solutions: Array.from({ length: pairs }, () => reserve(fieldBytes)),
    bytes: end,
  };
}

/** Rounds up to an odd number of cache lines, so that equal offsets fall in different cache sets. */
function staggered(bytes: number): number {
  const lines = Math.ceil(bytes / CACHE_LINE);
  return CACHE_LINE * (bytes < PAGE_BYTES ? lines : (lines + 4) | 1);
}
