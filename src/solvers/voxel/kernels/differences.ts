// The gradient of one-point hexahedra and its transpose, for one row of voxels along x.
// Four rows of nodes bound the row: `low` and `high` along y, in the planes `near` and `far`.
// A row of gradients or fluxes has three vectors (along x, y, z) for each vector of a row of nodes.

import {
  countX,
  fluxRow,
  gradientRow,
  groupBytes,
  rowBytes,
  weightX,
  weightY,
  weightZ,
} from './layout';
import { add, addProduct, mul, sub, VECTOR } from './simd';

/** Each lane's neighbour along +x. */
function following(group: v128, nextGroup: v128): v128 {
  return v128.shuffle<f32>(group, nextGroup, 1, 2, 3, 4);
}

/** Each lane's neighbour along −x. */
function preceding(previousGroup: v128, group: v128): v128 {
  return v128.shuffle<f32>(previousGroup, group, 3, 4, 5, 6);
}

/** Fills the gradient row for the field at `field` bytes into a group, adding the three vectors at `mean`. */
export function differentiate(
  nearLow: usize,
  nearHigh: usize,
  farLow: usize,
  farHigh: usize,
  field: usize,
  mean: usize,
): void {
  const step = groupBytes;
  const gradients = gradientRow;
  const scaleX = f32x4.splat(weightX);
  const scaleY = f32x4.splat(weightY);
  const scaleZ = f32x4.splat(weightZ);
  let nextSum = f32x4.splat(0);
  let nextRiseY = f32x4.splat(0);
  let nextRiseZ = f32x4.splat(0);
  // Backwards and periodic: the first group comes first, only to be the neighbour of the last.
  let at = field;
  let cursor = field + rowBytes;
  let isPrimed = false;
  while (true) {
    const diagonal = sub(v128.load(farHigh + at), v128.load(nearLow + at));
    const antidiagonal = sub(v128.load(nearHigh + at), v128.load(farLow + at));
    const nearSum = add(v128.load(nearLow + at), v128.load(nearHigh + at));
    const sum = add(nearSum, add(v128.load(farLow + at), v128.load(farHigh + at)));
    const riseY = add(diagonal, antidiagonal);
    const riseZ = sub(diagonal, antidiagonal);
    if (isPrimed) {
      const out = gradients + 3 * at;
      const alongX = sub(following(sum, nextSum), sum);
      const alongY = add(following(riseY, nextRiseY), riseY);
      const alongZ = add(following(riseZ, nextRiseZ), riseZ);
      v128.store(out, addProduct(v128.load(mean), scaleX, alongX));
      v128.store(out, addProduct(v128.load(mean, VECTOR), scaleY, alongY), VECTOR);
      v128.store(out, addProduct(v128.load(mean, 2 * VECTOR), scaleZ, alongZ), 2 * VECTOR);
      if (at === field) {
        return;
      }
    }
    isPrimed = true;
    nextSum = sum;
    nextRiseY = riseY;
    nextRiseZ = riseZ;
    cursor -= step;
    at = cursor;
  }
}

/** Adds the nodal forces of one field of the flux row to the four rows of nodes. */
export function scatterForces(
  nearLow: usize,
  nearHigh: usize,
  farLow: usize,
  farHigh: usize,
  field: usize,
): void {
  const step = groupBytes;
  const end = rowBytes;
  const fluxes = fluxRow;
  const scaleX = f32x4.splat(weightX);
  const scaleY = f32x4.splat(weightY);
  const scaleZ = f32x4.splat(weightZ);
  const lastVoxel = fluxes + 3 * (end - step + field) + 4 * ((countX - 1) & 3);
  let previousX = v128.load32_splat(lastVoxel);
  let previousY = v128.load32_splat(lastVoxel, VECTOR);
  let previousZ = v128.load32_splat(lastVoxel, 2 * VECTOR);
  for (let at = field; at < end; at += step) {
    const flux = fluxes + 3 * at;
    const fluxX = v128.load(flux);
    const fluxY = v128.load(flux, VECTOR);
    const fluxZ = v128.load(flux, 2 * VECTOR);
    const alongX = mul(scaleX, sub(preceding(previousX, fluxX), fluxX));
    const alongY = mul(scaleY, add(preceding(previousY, fluxY), fluxY));
    const alongZ = mul(scaleZ, add(preceding(previousZ, fluxZ), fluxZ));
    const diagonal = add(alongY, alongZ);
    const antidiagonal = sub(alongY, alongZ);
    accumulate(nearLow + at, sub(alongX, diagonal));
    accumulate(nearHigh + at, add(alongX, antidiagonal));
    accumulate(farLow + at, sub(alongX, antidiagonal));
    accumulate(farHigh + at, add(alongX, diagonal));
    previousX = fluxX;
    previousY = fluxY;
    previousZ = fluxZ;
  }
}

function accumulate(at: usize, force: v128): void {
  v128.store(at, add(v128.load(at), force));
}
