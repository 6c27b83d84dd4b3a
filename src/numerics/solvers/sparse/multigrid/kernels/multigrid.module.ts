// Sparse and dense steps on multivectors: a vector for each load case, stored by node, then
// component, then load case. `laneBytes` is the size of one component's load cases, of which two
// share each SIMD operation. A symmetric matrix stores its lower triangle, so each of its rows ends
// with the diagonal block.

/** The addresses of a `BlockMatrix`'s arrays, as the workspace's `storeMatrix` lays them out. */
@unmanaged
class StoredMatrix {
  rowCount: u32;
  blockSize: u32;
  rowStarts: u32;
  columns: u32;
  values: u32;
}

const PAIR_BYTES: u32 = 16;
const BLOCK_BYTES: u32 = 72;

/** Dense steps pass over this many components at a time, which stay in the fastest cache. */
const CHUNK: u32 = 64;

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

/** A Gauss-Seidel sweep from a zero solution. It turns the right-hand side into the `residual`. */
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

/** target += sign × Σ block × vector[column], over the entries from `first` up to `end`. */
function gather(
  matrix: StoredMatrix,
  first: u32,
  end: u32,
  vector: u32,
  target: u32,
  sign: f64,
  laneBytes: u32,
): void {
  for (let pair: u32 = 0; pair < laneBytes; pair += PAIR_BYTES) {
    if (matrix.blockSize === 1) {
      gatherScalars(matrix, first, end, vector + pair, target + pair, sign, laneBytes);
    } else {
      gatherBlocks(matrix, first, end, vector + pair, target + pair, sign, laneBytes);
    }
  }
}

/** vector[column] += sign × blockᵀ × source, over the entries from `first` up to `end`. */
function scatter(
  matrix: StoredMatrix,
  first: u32,
  end: u32,
  source: u32,
  vector: u32,
  sign: f64,
  laneBytes: u32,
): void {
  for (let pair: u32 = 0; pair < laneBytes; pair += PAIR_BYTES) {
    if (matrix.blockSize === 1) {
      scatterScalars(matrix, first, end, source + pair, vector + pair, sign, laneBytes);
    } else {
      scatterBlocks(matrix, first, end, source + pair, vector + pair, sign, laneBytes);
    }
  }
}

function gatherScalars(
  matrix: StoredMatrix,
  first: u32,
  end: u32,
  vector: u32,
  target: u32,
  sign: f64,
  laneBytes: u32,
): void {
  const columns = matrix.columns;
  const values = matrix.values;
  let sum = f64x2.splat(0);
  for (let entry = first; entry < end; entry++) {
    const node = vector + load<u32>(columns + 4 * entry) * laneBytes;
    sum = addTimes(sum, values + 8 * entry, v128.load(node));
  }
  addInto(target, f64x2.mul(f64x2.splat(sign), sum));
}

function scatterScalars(
  matrix: StoredMatrix,
  first: u32,
  end: u32,
  source: u32,
  vector: u32,
  sign: f64,
  laneBytes: u32,
): void {
  const columns = matrix.columns;
  const values = matrix.values;
  const value = f64x2.mul(f64x2.splat(sign), v128.load(source));
  for (let entry = first; entry < end; entry++) {
    const node = vector + load<u32>(columns + 4 * entry) * laneBytes;
    v128.store(node, addTimes(v128.load(node), values + 8 * entry, value));
  }
}

function gatherBlocks(
  matrix: StoredMatrix,
  first: u32,
  end: u32,
  vector: u32,
  target: u32,
  sign: f64,
  laneBytes: u32,
): void {
  const columns = matrix.columns;
  const nodeBytes = 3 * laneBytes;
  let block = matrix.values + BLOCK_BYTES * first;
  let sumX = f64x2.splat(0);
  let sumY = f64x2.splat(0);
  let sumZ = f64x2.splat(0);
  for (let entry = first; entry < end; entry++) {
    const node = vector + load<u32>(columns + 4 * entry) * nodeBytes;
    const x = v128.load(node);
    const y = v128.load(node + laneBytes);
    const z = v128.load(node + 2 * laneBytes);
    sumX = f64x2.add(sumX, inline.always(rowTimes(block, x, y, z)));
    sumY = f64x2.add(sumY, inline.always(rowTimes(block + 24, x, y, z)));
    sumZ = f64x2.add(sumZ, inline.always(rowTimes(block + 48, x, y, z)));
    block += BLOCK_BYTES;
  }
  const signs = f64x2.splat(sign);
  addInto(target, f64x2.mul(signs, sumX));
  addInto(target + laneBytes, f64x2.mul(signs, sumY));
  addInto(target + 2 * laneBytes, f64x2.mul(signs, sumZ));
}

function scatterBlocks(
  matrix: StoredMatrix,
  first: u32,
  end: u32,
  source: u32,
  vector: u32,
  sign: f64,
  laneBytes: u32,
): void {
  const columns = matrix.columns;
  const nodeBytes = 3 * laneBytes;
  const signs = f64x2.splat(sign);
  const x = f64x2.mul(signs, v128.load(source));
  const y = f64x2.mul(signs, v128.load(source + laneBytes));
  const z = f64x2.mul(signs, v128.load(source + 2 * laneBytes));
  let block = matrix.values + BLOCK_BYTES * first;
  for (let entry = first; entry < end; entry++) {
    const node = vector + load<u32>(columns + 4 * entry) * nodeBytes;
    addInto(node, inline.always(columnTimes(block, x, y, z)));
    addInto(node + laneBytes, inline.always(columnTimes(block + 8, x, y, z)));
    addInto(node + 2 * laneBytes, inline.always(columnTimes(block + 16, x, y, z)));
    block += BLOCK_BYTES;
  }
}

function rowTimes(row: u32, x: v128, y: v128, z: v128): v128 {
  const first = f64x2.mul(v128.load64_splat(row), x);
  const second = f64x2.mul(v128.load64_splat(row, 8), y);
  const third = f64x2.mul(v128.load64_splat(row, 16), z);
  return f64x2.add(f64x2.add(first, second), third);
}

function columnTimes(column: u32, x: v128, y: v128, z: v128): v128 {
  const first = f64x2.mul(v128.load64_splat(column), x);
  const second = f64x2.mul(v128.load64_splat(column, 24), y);
  const third = f64x2.mul(v128.load64_splat(column, 48), z);
  return f64x2.add(f64x2.add(first, second), third);
}

function rowStart(matrix: StoredMatrix, row: u32): u32 {
  return load<u32>(matrix.rowStarts + 4 * row);
}

/** sum + weight × value, where `weight` is an address. */
function addTimes(sum: v128, weight: u32, value: v128): v128 {
  return f64x2.add(sum, f64x2.mul(v128.load64_splat(weight), value));
}

function addInto(address: u32, value: v128): void {
  v128.store(address, f64x2.add(v128.load(address), value));
}

/** products += leftᵀ right: each load case of one multivector times each of the other. */
export function addInnerProducts(
  left: u32,
  right: u32,
  products: u32,
  bytes: u32,
  laneBytes: u32,
): void {
  for (let start: u32 = 0; start < bytes; start += CHUNK * laneBytes) {
    const end = min(start + CHUNK * laneBytes, bytes);
    for (let lane: u32 = 0; lane < laneBytes / 8; lane += 2) {
      for (let pair: u32 = 0; pair < laneBytes; pair += PAIR_BYTES) {
        const evenProducts = products + lane * laneBytes + pair;
        const oddProducts = evenProducts + laneBytes;
        let evenSum = v128.load(evenProducts);
        let oddSum = v128.load(oddProducts);
        for (let at = start; at < end; at += laneBytes) {
          const values = v128.load(right + at + pair);
          const even = v128.load64_splat(left + at + 8 * lane);
          const odd = v128.load64_splat(left + at + 8 * lane, 8);
          evenSum = f64x2.add(evenSum, f64x2.mul(even, values));
          oddSum = f64x2.add(oddSum, f64x2.mul(odd, values));
        }
        v128.store(evenProducts, evenSum);
        v128.store(oddProducts, oddSum);
      }
    }
  }
}

/** target += source × weights: linear combinations of the load cases, by a square matrix. */
export function addCombination(
  source: u32,
  weights: u32,
  target: u32,
  bytes: u32,
  laneBytes: u32,
): void {
  for (let start: u32 = 0; start < bytes; start += CHUNK * laneBytes) {
    const end = min(start + CHUNK * laneBytes, bytes);
    for (let lane: u32 = 0; lane < laneBytes / 8; lane += 2) {
      for (let pair: u32 = 0; pair < laneBytes; pair += PAIR_BYTES) {
        const evenWeights = v128.load(weights + lane * laneBytes + pair);
        const oddWeights = v128.load(weights + (lane + 1) * laneBytes + pair);
        for (let at = start; at < end; at += laneBytes) {
          const even = f64x2.mul(v128.load64_splat(source + at + 8 * lane), evenWeights);
          const odd = f64x2.mul(v128.load64_splat(source + at + 8 * lane, 8), oddWeights);
          const sum = target + at + pair;
          v128.store(sum, f64x2.add(v128.load(sum), f64x2.add(even, odd)));
        }
      }
    }
  }
}
