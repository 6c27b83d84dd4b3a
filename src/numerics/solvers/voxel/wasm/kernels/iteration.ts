// The vector updates of conjugate gradients, each joined to the sweep of the preconditioner that
// touches the same plane, so that a plane comes from memory once.

import { countX, countY, countZ, planeBytes, rowBytes, sums } from './layout';
import { planeToSpectrum, solveWaves, spectrumToPlane } from './preconditioner';
import { addProduct, COMPLEX, productSum, sumOfLanes, VECTOR } from './simd';

/**
 * Adds `step` times `work` to `residual`, then leaves in `work` the spectrum of the preconditioned
 * residual. Returns the residual times the preconditioned residual.
 */
export function precondition(residual: usize, work: usize, step: f32, coupling: f32): f64 {
  for (let z: usize = 0; z < countZ; z++) {
    if (step !== 0) {
      addToPlane(residual + z * planeBytes, work + z * planeBytes, step);
    }
    planeToSpectrum(residual + z * planeBytes, work + z * planeBytes);
  }
  let product: f64 = 0;
  for (let x: usize = 0; x < countX; x++) {
    product += solveWaves(work, x, coupling);
  }
  return product / <f64>(countX * countY * countZ);
}

/**
 * Adds `step` times `direction` to `solution`, then sets `direction` to the preconditioned
 * residual, whose spectrum is in `work`, plus `beta` times itself.
 */
export function updateDirection(
  solution: usize,
  direction: usize,
  work: usize,
  step: f32,
  beta: f32,
): void {
  for (let z: usize = 0; z < countZ; z++) {
    const plane = z * planeBytes;
    updatePlane(solution + plane, direction + plane, spectrumToPlane(work + plane), step, beta);
  }
}

export function addScaled(target: usize, source: usize, factor: f32): void {
  for (let z: usize = 0; z < countZ; z++) {
    addToPlane(target + z * planeBytes, source + z * planeBytes, factor);
  }
}

/** Adds to the table of sums the 2×2 dot products of two fields' load cases, row by row. */
export function crossProducts(left: usize, right: usize): void {
  for (let z: usize = 0; z < countZ; z++) {
    for (let y: usize = 0; y < countY; y++) {
      const row = z * planeBytes + y * rowBytes;
      crossRow(left + row, right + row);
    }
  }
}

function addToPlane(target: usize, source: usize, factor: f32): void {
  const factors = f32x4.splat(factor);
  const bytes = countY * rowBytes;
  for (let offset: usize = 0; offset < bytes; offset += COMPLEX) {
    const to = target + offset;
    const from = source + offset;
    v128.store(to, addProduct(v128.load(to), factors, v128.load(from)));
    v128.store(to, addProduct(v128.load(to, VECTOR), factors, v128.load(from, VECTOR)), VECTOR);
  }
}

function updatePlane(
  solution: usize,
  direction: usize,
  swapped: usize,
  step: f32,
  beta: f32,
): void {
  const steps = f32x4.splat(step);
  const betas = f32x4.splat(beta);
  const normalization = f32x4.splat(1 / <f32>(countX * countY * countZ));
  const bytes = countY * rowBytes;
  for (let offset: usize = 0; offset < bytes; offset += COMPLEX) {
    const x = solution + offset;
    const p = direction + offset;
    const z = swapped + offset;
    const first = v128.load(p);
    const second = v128.load(p, VECTOR);
    v128.store(x, addProduct(v128.load(x), steps, first));
    v128.store(x, addProduct(v128.load(x, VECTOR), steps, second), VECTOR);
    v128.store(p, productSum(betas, first, normalization, v128.load(z, VECTOR)));
    v128.store(p, productSum(betas, second, normalization, v128.load(z)), VECTOR);
  }
}

function crossRow(left: usize, right: usize): void {
  let firstFirst = f32x4.splat(0);
  let firstSecond = f32x4.splat(0);
  let secondFirst = f32x4.splat(0);
  let secondSecond = f32x4.splat(0);
  const bytes = rowBytes;
  for (let offset: usize = 0; offset < bytes; offset += COMPLEX) {
    const leftFirst = v128.load(left + offset);
    const leftSecond = v128.load(left + offset, VECTOR);
    const rightFirst = v128.load(right + offset);
    const rightSecond = v128.load(right + offset, VECTOR);
    firstFirst = addProduct(firstFirst, leftFirst, rightFirst);
    firstSecond = addProduct(firstSecond, leftFirst, rightSecond);
    secondFirst = addProduct(secondFirst, leftSecond, rightFirst);
    secondSecond = addProduct(secondSecond, leftSecond, rightSecond);
  }
  addToSum(0, firstFirst);
  addToSum(1, firstSecond);
  addToSum(2, secondFirst);
  addToSum(3, secondSecond);
}

function addToSum(index: usize, vector: v128): void {
  store<f64>(sums + 8 * index, load<f64>(sums + 8 * index) + sumOfLanes(vector));
}
