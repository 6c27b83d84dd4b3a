// The inverse of the stencil for a homogeneous medium, wave by wave (Willot 2015). It is real and
// even, so the load cases in the real and imaginary parts do not mix. Results are stored with the
// two parts swapped, which turns the forward transform that follows into the inverse.

import { groupBytes, unknowns, wavesX, wavesY, wavesZ } from './layout';
import { add, addProduct, COMPLEX, mul, productSum, sub, sumOfLanes, VECTOR } from './simd';

/**
 * Applies the operator in place to `groups` groups of waves along y, the first being `firstGroup`.
 * `coupling` is (λ + μ)/(λ + 2μ) of the medium. Returns the dot product of input and output.
 */
export function applyGreen(
  row: usize,
  x: usize,
  z: usize,
  firstGroup: usize,
  groups: usize,
  coupling: f32,
): f64 {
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
  let wave = wavesY + firstGroup * COMPLEX;
  let product = zero;
  for (let at = row; at < row + groups * step; at += step) {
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
