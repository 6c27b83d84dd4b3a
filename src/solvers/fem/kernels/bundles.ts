// The dense steps of block conjugate gradients, two load cases by two at a time.

import { PAIR_BYTES } from './rows';

/** Bundles are passed over in pieces of this many components, which stay in the fastest cache. */
const PIECE: u32 = 64;

/** products += leftᵀ right: each load case of one bundle times each of the other. */
export function addInnerProducts(
  left: u32,
  right: u32,
  products: u32,
  bytes: u32,
  laneBytes: u32,
): void {
  for (let start: u32 = 0; start < bytes; start += PIECE * laneBytes) {
    const end = min(start + PIECE * laneBytes, bytes);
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

/** target += source × weights, where `weights` is a square matrix that mixes the load cases. */
export function addMixture(
  source: u32,
  weights: u32,
  target: u32,
  bytes: u32,
  laneBytes: u32,
): void {
  for (let start: u32 = 0; start < bytes; start += PIECE * laneBytes) {
    const end = min(start + PIECE * laneBytes, bytes);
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
