// Gaussian elimination of the leading rows of a frontal matrix, blocked in panels.
//
// The front is row by row, `stride` bytes apart, with its loads as extra columns. Three rows and
// columns of padding make every tile whole. Of a symmetric front only the upper triangle is read.

const PANEL: i32 = 32;
const TILE: i32 = 4;
const TILE_BYTES: usize = 32;

let front: usize = 0;
let stride: usize = 0;
let rows: i32 = 0;
let columns: i32 = 0;
let symmetric: bool = false;

/** The first byte that the caller may use. */
export function firstFreeByte(): usize {
  return (__heap_base + 63) & ~63;
}

/** The room for `eliminate` to pack a panel of a front with this many columns. */
export function scratchBytes(columnCount: i32): usize {
  return <usize>(8 * PANEL * (columnCount + 2 * TILE));
}

export function eliminate(
  address: usize,
  rowBytes: usize,
  rowCount: i32,
  columnCount: i32,
  pivots: i32,
  isSymmetric: bool,
  scratch: usize,
): void {
  front = address;
  stride = rowBytes;
  rows = rowCount;
  columns = columnCount;
  symmetric = isSymmetric;
  const multipliers = scratch;
  const packedPanel = scratch + <usize>PANEL * TILE_BYTES;
  for (let first = 0; first < pivots; first += PANEL) {
    const end = min(first + PANEL, pivots);
    reducePanel(first, end);
    packPanel(first, end, packedPanel);
    for (let row = end; row < rows; row += TILE) {
      packMultipliers(first, end, row, multipliers);
      const tileBytes = <usize>(end - first) * TILE_BYTES;
      for (let column = symmetric ? row : end; column < columns; column += TILE) {
        const tile = packedPanel + <usize>((column - end) / TILE) * tileBytes;
        updateTile(at(row, column), multipliers, tile, tileBytes);
      }
    }
  }
}

function at(row: i32, column: i32): usize {
  return front + <usize>row * stride + 8 * <usize>column;
}

function multiplier(row: i32, pivot: i32): f64 {
  const below = symmetric ? at(pivot, row) : at(row, pivot);
  return load<f64>(below) / load<f64>(at(pivot, pivot));
}

/** Takes `factor` times the pivot's row from `row`, in the columns from `from` up to `to`. */
function subtractRow(row: i32, pivot: i32, factor: f64, from: i32, to: i32): void {
  const factors = f64x2.splat(factor);
  const end = at(row, to);
  let target = at(row, from);
  let source = at(pivot, from);
  while (target + 8 < end) {
    v128.store(target, f64x2.sub(v128.load(target), f64x2.mul(factors, v128.load(source))));
    target += 16;
    source += 16;
  }
  if (target < end) {
    store<f64>(target, load<f64>(target) - factor * load<f64>(source));
  }
}

function reducePanel(first: i32, end: i32): void {
  for (let row = first + 1; row < end; row++) {
    for (let pivot = first; pivot < row; pivot++) {
      subtractRow(row, pivot, multiplier(row, pivot), symmetric ? row : pivot + 1, columns);
    }
  }
}

/** Copies the panel's rows, right of its pivots, so that each tile is contiguous. */
function packPanel(first: i32, end: i32, packed: usize): void {
  let target = packed;
  for (let column = end; column < columns; column += TILE) {
    for (let pivot = first; pivot < end; pivot++) {
      v128.store(target, v128.load(at(pivot, column)));
      v128.store(target, v128.load(at(pivot, column), 16), 16);
      target += TILE_BYTES;
    }
  }
}

/** The multipliers of the four rows from `top`, pivot by pivot. */
function packMultipliers(first: i32, end: i32, top: i32, packed: usize): void {
  let target = packed;
  for (let pivot = first; pivot < end; pivot++) {
    for (let row = top; row < top + TILE; row++) {
      const factor = row < rows ? multiplier(row, pivot) : 0;
      if (!symmetric) {
        subtractRow(row, pivot, factor, pivot + 1, end);
      }
      store<f64>(target, factor);
      target += 8;
    }
  }
}

/** Takes the product of the multipliers and the panel from a 4×4 tile, held in registers. */
function updateTile(corner: usize, multipliers: usize, panel: usize, bytes: usize): void {
  let left0 = f64x2.splat(0);
  let left1 = left0;
  let left2 = left0;
  let left3 = left0;
  let right0 = left0;
  let right1 = left0;
  let right2 = left0;
  let right3 = left0;
  for (let offset: usize = 0; offset < bytes; offset += TILE_BYTES) {
    const left = v128.load(panel + offset);
    const right = v128.load(panel + offset, 16);
    const factor0 = v128.load64_splat(multipliers + offset);
    left0 = f64x2.add(left0, f64x2.mul(factor0, left));
    right0 = f64x2.add(right0, f64x2.mul(factor0, right));
    const factor1 = v128.load64_splat(multipliers + offset, 8);
    left1 = f64x2.add(left1, f64x2.mul(factor1, left));
    right1 = f64x2.add(right1, f64x2.mul(factor1, right));
    const factor2 = v128.load64_splat(multipliers + offset, 16);
    left2 = f64x2.add(left2, f64x2.mul(factor2, left));
    right2 = f64x2.add(right2, f64x2.mul(factor2, right));
    const factor3 = v128.load64_splat(multipliers + offset, 24);
    left3 = f64x2.add(left3, f64x2.mul(factor3, left));
    right3 = f64x2.add(right3, f64x2.mul(factor3, right));
  }
  subtractFour(corner, left0, right0);
  subtractFour(corner + stride, left1, right1);
  subtractFour(corner + 2 * stride, left2, right2);
  subtractFour(corner + 3 * stride, left3, right3);
}

function subtractFour(target: usize, left: v128, right: v128): void {
  v128.store(target, f64x2.sub(v128.load(target), left));
  v128.store(target, f64x2.sub(v128.load(target, 16), right), 16);
}
