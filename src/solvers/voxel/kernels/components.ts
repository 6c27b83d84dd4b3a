// Offsets within a group of gradients or fluxes, for the first load case: XY is ∂ux/∂y, or σxy.

import { add, VECTOR } from './simd';

export const LOAD_CASE: usize = 3 * VECTOR;
export const XX: usize = 0;
export const XY: usize = VECTOR;
export const XZ: usize = 2 * VECTOR;
export const YX: usize = 6 * VECTOR;
export const YY: usize = 7 * VECTOR;
export const YZ: usize = 8 * VECTOR;
export const ZX: usize = 12 * VECTOR;
export const ZY: usize = 13 * VECTOR;
export const ZZ: usize = 14 * VECTOR;

function putPair(first: usize, second: usize, stress: v128): void {
  v128.store(first, stress);
  v128.store(second, stress);
}

function addStress(to: usize, stress: v128): void {
  v128.store(to, add(v128.load(to), stress));
}

export { addStress, putPair };
