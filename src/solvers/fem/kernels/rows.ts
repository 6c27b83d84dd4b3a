// One row of a block matrix times a bundle of vectors. Two load cases share each SIMD operation.

/** The addresses of a `BlockMatrix`'s arrays, as `Workspace.storeMatrix` lays them out. */
@unmanaged
export class StoredMatrix {
  rowCount: u32;
  blockSize: u32;
  rowStarts: u32;
  columns: u32;
  values: u32;
}

export const PAIR_BYTES: u32 = 16;
const BLOCK_BYTES: u32 = 72;

export function rowStart(matrix: StoredMatrix, row: u32): u32 {
  return load<u32>(matrix.rowStarts + 4 * row);
}

/** sum + weight × value, where `weight` is an address. */
function addTimes(sum: v128, weight: u32, value: v128): v128 {
  return f64x2.add(sum, f64x2.mul(v128.load64_splat(weight), value));
}

function addInto(address: u32, value: v128): void {
  v128.store(address, f64x2.add(v128.load(address), value));
}

/** target += sign × Σ block × vector[column], over the entries from `first` up to `end`. */
export function gather(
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
export function scatter(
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
