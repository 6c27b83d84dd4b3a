// Sparse and dense steps on bundles: a vector for each load case, stored by node, then component,
// then load case. `laneBytes` is the size of one component's load cases. A symmetric matrix stores
// its lower triangle, so each of its rows ends with the diagonal block.

import { gather, PAIR_BYTES, rowStart, StoredMatrix, scatter } from './rows';

export { addInnerProducts, addMixture } from './bundles';

/** The first address that the module itself does not use. */
export function firstFreeByte(): u32 {
  return u32(__heap_base);
}

/** target += sign × A source, for a symmetric A. */
export function addSymmetricProduct(
  matrix: StoredMatrix,
  source: u32,
  target: u32,
  sign: f64,
  laneBytes: u32,
): void {
  const nodeBytes = matrix.blockSize * laneBytes;
  for (let row: u32 = 0; row < matrix.rowCount; row++) {
    const first = rowStart(matrix, row);
    const end = rowStart(matrix, row + 1);
    gather(matrix, first, end, source, target + row * nodeBytes, sign, laneBytes);
    scatter(matrix, first, end - 1, source + row * nodeBytes, target, sign, laneBytes);
  }
}

/** fine += P coarse. */
export function prolong(matrix: StoredMatrix, coarse: u32, fine: u32, laneBytes: u32): void {
  const nodeBytes = matrix.blockSize * laneBytes;
  for (let row: u32 = 0; row < matrix.rowCount; row++) {
    const end = rowStart(matrix, row + 1);
    gather(matrix, rowStart(matrix, row), end, coarse, fine + row * nodeBytes, 1, laneBytes);
  }
}

/** coarse += Pᵀ fine. */
export function restrict(matrix: StoredMatrix, fine: u32, coarse: u32, laneBytes: u32): void {
  const nodeBytes = matrix.blockSize * laneBytes;
  for (let row: u32 = 0; row < matrix.rowCount; row++) {
    const end = rowStart(matrix, row + 1);
    scatter(matrix, rowStart(matrix, row), end, fine + row * nodeBytes, coarse, 1, laneBytes);
  }
}

/** A Gauss-Seidel sweep that starts from zero. `residual` comes in as the right-hand side. */
export function sweepForward(
  matrix: StoredMatrix,
  inverseDiagonal: StoredMatrix,
  solution: u32,
  residual: u32,
  laneBytes: u32,
): void {
  const nodeBytes = matrix.blockSize * laneBytes;
  for (let row: u32 = 0; row < matrix.rowCount; row++) {
    relax(matrix, inverseDiagonal, row, solution, residual, laneBytes);
    clear(residual + row * nodeBytes, nodeBytes);
  }
}

/** A Gauss-Seidel sweep from the last row up. It uses up `rightSide`. */
export function sweepBackward(
  matrix: StoredMatrix,
  inverseDiagonal: StoredMatrix,
  solution: u32,
  rightSide: u32,
  laneBytes: u32,
): void {
  for (let left: u32 = matrix.rowCount; left > 0; left--) {
    relax(matrix, inverseDiagonal, left - 1, solution, rightSide, laneBytes);
  }
}

/** Solves one row for its own unknowns, and takes their forces off the rows before it. */
function relax(
  matrix: StoredMatrix,
  inverseDiagonal: StoredMatrix,
  row: u32,
  solution: u32,
  forces: u32,
  laneBytes: u32,
): void {
  const nodeBytes = matrix.blockSize * laneBytes;
  const own = solution + row * nodeBytes;
  const first = rowStart(matrix, row);
  const diagonal = rowStart(matrix, row + 1) - 1;
  gather(matrix, first, diagonal, solution, forces + row * nodeBytes, -1, laneBytes);
  clear(own, nodeBytes);
  gather(inverseDiagonal, row, row + 1, forces, own, 1, laneBytes);
  scatter(matrix, first, diagonal, own, forces, -1, laneBytes);
}

function clear(address: u32, bytes: u32): void {
  for (let pair: u32 = 0; pair < bytes; pair += PAIR_BYTES) {
    v128.store(address + pair, f64x2.splat(0));
  }
}
