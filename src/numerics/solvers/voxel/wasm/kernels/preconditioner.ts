// The preconditioner in three sweeps over memory: into Fourier space plane by plane, along z and
// back with Green's operator between, and out again. Between the sweeps the spectrum's planes are
// transposed: rows of constant x, with the lanes along y.

import { transformColumns } from './fourier';
import {
  countX,
  countY,
  countZ,
  firstSheet,
  groupBytes,
  groupsX,
  groupsY,
  planeBytes,
  planX,
  planY,
  planZ,
  rowBytes,
  secondSheet,
  unknowns,
  wavesX,
  wavesY,
  wavesZ,
} from './layout';
import { add, addProduct, COMPLEX, mul, productSum, sub, sumOfLanes, VECTOR } from './simd';

/** Transforms one plane along y and x. */
export function planeToSpectrum(plane: usize, spectrum: usize): void {
  const transposedRow = groupsY * groupBytes;
  transformColumns(planY, plane, rowBytes, firstSheet, rowBytes, rowBytes);
  memory.fill(firstSheet + countY * rowBytes, 0, (4 * groupsY - countY) * rowBytes);
  transposeSheet(firstSheet, secondSheet, groupsY, groupsX);
  transformColumns(planX, secondSheet, transposedRow, spectrum, transposedRow, transposedRow);
}

/** Solves for all waves with one x. Returns their share of the input times the output. */
export function solveWaves(spectrum: usize, x: usize, coupling: f32): f64 {
  const transposedRow = groupsY * groupBytes;
  const start = spectrum + x * transposedRow;
  let product: f64 = 0;
  transformColumns(planZ, start, planeBytes, firstSheet, transposedRow, transposedRow);
  for (let z: usize = 0; z < countZ; z++) {
    product += applyGreen(firstSheet + z * transposedRow, x, z, coupling);
  }
  transformColumns(planZ, firstSheet, transposedRow, start, planeBytes, transposedRow);
  return product;
}

/** Returns the address of the plane, which is unscaled and has its two load cases swapped. */
export function spectrumToPlane(spectrum: usize): usize {
  const transposedRow = groupsY * groupBytes;
  transformColumns(planX, spectrum, transposedRow, firstSheet, transposedRow, transposedRow);
  memory.fill(firstSheet + countX * transposedRow, 0, (4 * groupsX - countX) * transposedRow);
  transposeSheet(firstSheet, secondSheet, groupsX, groupsY);
  transformColumns(planY, secondSheet, rowBytes, firstSheet, rowBytes, rowBytes);
  return firstSheet;
}

// Green's operator is the inverse of the stencil for a homogeneous medium, wave by wave (Willot
// 2015). It is real and even, so the load cases in the real and imaginary parts do not mix. Results
// are stored with the two parts swapped, which turns the next forward transform into the inverse.

/**
 * Applies the operator in place to a row of waves along y.
 * `coupling` is (λ + μ)/(λ + 2μ) of the medium. Returns the dot product of input and output.
 */
function applyGreen(row: usize, x: usize, z: usize, coupling: f32): f64 {
  const sineX = v128.load(wavesX + x * COMPLEX);
  const cosineX = v128.load(wavesX + x * COMPLEX, VECTOR);
  const sineZ = v128.load(wavesZ + z * COMPLEX);
  const cosineZ = v128.load(wavesZ + z * COMPLEX, VECTOR);
  const factorX = mul(sineX, cosineZ);
  const factorY = mul(cosineX, cosineZ);
  const factorZ = mul(cosineX, sineZ);
  const zero = f32x4.splat(0);
  const one = f32x4.splat(1);
  const isScalar = unknowns === 1;
  const step = groupBytes;
  const end = row + groupsY * step;
  let wave = wavesY;
  let product = zero;
  for (let at = row; at < end; at += step) {
    const cosineY = v128.load(wave, VECTOR);
    const kx = mul(factorX, cosineY);
    const ky = mul(factorY, v128.load(wave));
    const kz = mul(factorZ, cosineY);
    const square = addProduct(productSum(kx, kx, ky, ky), kz, kz);
    // The mean and the hourglass modes have k = 0 and stay zero.
    const inverse = v128.and(f32x4.div(one, square), f32x4.gt(square, zero));
    if (isScalar) {
      product = add(product, scaleScalar(at, inverse));
    } else {
      product = add(product, projectVector(at, kx, ky, kz, inverse, f32x4.splat(coupling)));
    }
    wave += COMPLEX;
  }
  return sumOfLanes(product);
}

function scaleScalar(at: usize, inverse: v128): v128 {
  const re = v128.load(at);
  const im = v128.load(at, VECTOR);
  v128.store(at, mul(inverse, im));
  v128.store(at, mul(inverse, re), VECTOR);
  return mul(inverse, productSum(re, re, im, im));
}

/** u = (f − coupling · k (k·f)/|k|²)/|k|² */
function projectVector(
  at: usize,
  kx: v128,
  ky: v128,
  kz: v128,
  inverse: v128,
  coupling: v128,
): v128 {
  const share = mul(coupling, inverse);
  const xRe = v128.load(at);
  const yRe = v128.load(at, COMPLEX);
  const zRe = v128.load(at, 2 * COMPLEX);
  const xIm = v128.load(at, VECTOR);
  const yIm = v128.load(at, COMPLEX + VECTOR);
  const zIm = v128.load(at, 2 * COMPLEX + VECTOR);

  let along = mul(share, addProduct(productSum(kx, xRe, ky, yRe), kz, zRe));
  let ux = mul(inverse, sub(xRe, mul(kx, along)));
  let uy = mul(inverse, sub(yRe, mul(ky, along)));
  let uz = mul(inverse, sub(zRe, mul(kz, along)));
  v128.store(at, ux, VECTOR);
  v128.store(at, uy, COMPLEX + VECTOR);
  v128.store(at, uz, 2 * COMPLEX + VECTOR);
  const product = addProduct(productSum(ux, xRe, uy, yRe), uz, zRe);

  along = mul(share, addProduct(productSum(kx, xIm, ky, yIm), kz, zIm));
  ux = mul(inverse, sub(xIm, mul(kx, along)));
  uy = mul(inverse, sub(yIm, mul(ky, along)));
  uz = mul(inverse, sub(zIm, mul(kz, along)));
  v128.store(at, ux);
  v128.store(at, uy, COMPLEX);
  v128.store(at, uz, 2 * COMPLEX);
  return add(product, addProduct(productSum(ux, xIm, uy, yIm), uz, zIm));
}

/** Transposes `4 * blocksDown` rows of `blocksAcross` groups, so lanes run along the other axis. */
function transposeSheet(from: usize, to: usize, blocksDown: usize, blocksAcross: usize): void {
  const group = groupBytes;
  const fromRow = blocksAcross * group;
  const toRow = blocksDown * group;
  for (let down: usize = 0; down < blocksDown; down++) {
    for (let across: usize = 0; across < blocksAcross; across++) {
      const source = from + 4 * down * fromRow + across * group;
      const target = to + 4 * across * toRow + down * group;
      for (let offset: usize = 0; offset < group; offset += VECTOR) {
        transposeBlock(source + offset, fromRow, target + offset, toRow);
      }
    }
  }
}

function transposeBlock(from: usize, fromRow: usize, to: usize, toRow: usize): void {
  const row0 = v128.load(from);
  const row1 = v128.load(from + fromRow);
  const row2 = v128.load(from + 2 * fromRow);
  const row3 = v128.load(from + 3 * fromRow);
  const upperLeft = v128.shuffle<f32>(row0, row1, 0, 4, 1, 5);
  const upperRight = v128.shuffle<f32>(row0, row1, 2, 6, 3, 7);
  const lowerLeft = v128.shuffle<f32>(row2, row3, 0, 4, 1, 5);
  const lowerRight = v128.shuffle<f32>(row2, row3, 2, 6, 3, 7);
  v128.store(to, v128.shuffle<f64>(upperLeft, lowerLeft, 0, 2));
  v128.store(to + toRow, v128.shuffle<f64>(upperLeft, lowerLeft, 1, 3));
  v128.store(to + 2 * toRow, v128.shuffle<f64>(upperRight, lowerRight, 0, 2));
  v128.store(to + 3 * toRow, v128.shuffle<f64>(upperRight, lowerRight, 1, 3));
}
