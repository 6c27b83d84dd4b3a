// The stiffness operator: nodal forces from nodal unknowns, row by row.

import { addThermalStress, applyConduction, applyElasticity } from './laws';
import {
  countX,
  countY,
  countZ,
  fluxRow,
  gradientRow,
  groupBytes,
  groupRecords,
  groupsX,
  meanGradient,
  planeBytes,
  rowBytes,
  sums,
  unknowns,
  weightX,
  weightY,
  weightZ,
} from './layout';
import { add, addProduct, mul, sub, sumOfLanes, VECTOR } from './simd';

/**
 * Sets `forces` to the forces of `field` plus the mean gradient, and returns the work of the flux
 * on the gradient. With `sumsFlux`, adds the flux of all voxels to the table of sums.
 */
export function applyStencil(field: usize, forces: usize, isHeated: bool, sumsFlux: bool): f64 {
  let work: f64 = 0;
  setPadding(field, true);
  memory.fill(forces, 0, countY * rowBytes);
  for (let z: usize = 0; z < countZ; z++) {
    if (z + 1 < countZ) {
      memory.fill(forces + (z + 1) * planeBytes, 0, countY * rowBytes);
    }
    for (let y: usize = 0; y < countY; y++) {
      work += evaluateRow(field, y, z, isHeated);
      scatterRow(forces, y, z);
      if (sumsFlux) {
        sumFluxRow();
      }
    }
  }
  setPadding(forces, false);
  return work;
}

/** Fills the gradient and flux rows, and returns the sum of their products. */
export function evaluateRow(field: usize, y: usize, z: usize, isHeated: bool): f64 {
  const near = field + z * planeBytes;
  const far = field + wrapped(z + 1, countZ) * planeBytes;
  const low = y * rowBytes;
  const high = wrapped(y + 1, countY) * rowBytes;
  differentiate(near + low, near + high, far + low, far + high);
  const records = groupRecords + 4 * groupsX * (y + countY * z);
  const work = unknowns === 1 ? applyConduction(records) : applyElasticity(records);
  if (isHeated) {
    addThermalStress(records);
  }
  return work;
}

function scatterRow(forces: usize, y: usize, z: usize): void {
  const near = forces + z * planeBytes;
  const far = forces + wrapped(z + 1, countZ) * planeBytes;
  const low = y * rowBytes;
  const high = wrapped(y + 1, countY) * rowBytes;
  scatterForces(near + low, near + high, far + low, far + high);
}

function wrapped(index: usize, count: usize): usize {
  return index === count ? 0 : index;
}

function sumFluxRow(): void {
  const step = groupBytes * 3;
  const end = fluxRow + 3 * rowBytes;
  for (let offset: usize = 0; offset < step; offset += VECTOR) {
    let sum = f32x4.splat(0);
    for (let at = fluxRow + offset; at < end; at += step) {
      sum = add(sum, v128.load(at));
    }
    const entry = sums + (offset >> 1);
    store<f64>(entry, load<f64>(entry) + sumOfLanes(sum));
  }
}

/** Where a row ends within a group, the lane after its last node gets its first node, or zero. */
function setPadding(field: usize, wraps: bool): void {
  if ((countX & 3) === 0) {
    return;
  }
  const spareLane = rowBytes - groupBytes + 4 * (countX & 3);
  for (let z: usize = 0; z < countZ; z++) {
    for (let y: usize = 0; y < countY; y++) {
      const row = field + z * planeBytes + y * rowBytes;
      for (let at = row; at < row + groupBytes; at += VECTOR) {
        store<f32>(at + spareLane, wraps ? load<f32>(at) : 0);
      }
    }
  }
}

// The gradient of one-point hexahedra and its transpose, for one row of voxels along x.
// Four rows of nodes bound the row: `low` and `high` along y, in the planes `near` and `far`.
// A row of gradients or fluxes has three vectors (along x, y, z) for each vector of a row of nodes.

/** Each lane's neighbour along +x. */
function following(group: v128, nextGroup: v128): v128 {
  return v128.shuffle<f32>(group, nextGroup, 1, 2, 3, 4);
}

/** Each lane's neighbour along −x. */
function preceding(previousGroup: v128, group: v128): v128 {
  return v128.shuffle<f32>(previousGroup, group, 3, 4, 5, 6);
}

/** Fills the gradient row, and adds the mean gradient. */
function differentiate(nearLow: usize, nearHigh: usize, farLow: usize, farHigh: usize): void {
  const step = groupBytes;
  const lastGroup = rowBytes - step;
  const gradients = gradientRow;
  const scaleX = f32x4.splat(weightX);
  const scaleY = f32x4.splat(weightY);
  const scaleZ = f32x4.splat(weightZ);
  for (let field: usize = 0; field < step; field += VECTOR) {
    const mean = meanGradient + 3 * field;
    // Backwards and periodic: the first group is the neighbour of the last.
    const firstNear = add(v128.load(nearLow + field), v128.load(nearHigh + field));
    const firstFar = add(v128.load(farLow + field), v128.load(farHigh + field));
    const firstDiagonal = sub(v128.load(farHigh + field), v128.load(nearLow + field));
    const firstAntidiagonal = sub(v128.load(nearHigh + field), v128.load(farLow + field));
    let nextSum = add(firstNear, firstFar);
    let nextRiseY = add(firstDiagonal, firstAntidiagonal);
    let nextRiseZ = sub(firstDiagonal, firstAntidiagonal);
    for (let at = field + lastGroup; <isize>at >= 0; at -= step) {
      const diagonal = sub(v128.load(farHigh + at), v128.load(nearLow + at));
      const antidiagonal = sub(v128.load(nearHigh + at), v128.load(farLow + at));
      const nearSum = add(v128.load(nearLow + at), v128.load(nearHigh + at));
      const sum = add(nearSum, add(v128.load(farLow + at), v128.load(farHigh + at)));
      const riseY = add(diagonal, antidiagonal);
      const riseZ = sub(diagonal, antidiagonal);
      const alongX = sub(following(sum, nextSum), sum);
      const alongY = add(following(riseY, nextRiseY), riseY);
      const alongZ = add(following(riseZ, nextRiseZ), riseZ);
      const out = gradients + 3 * at;
      v128.store(out, addProduct(v128.load(mean), scaleX, alongX));
      v128.store(out, addProduct(v128.load(mean, VECTOR), scaleY, alongY), VECTOR);
      v128.store(out, addProduct(v128.load(mean, 2 * VECTOR), scaleZ, alongZ), 2 * VECTOR);
      nextSum = sum;
      nextRiseY = riseY;
      nextRiseZ = riseZ;
    }
  }
}

/** Adds the nodal forces of the flux row to the four rows of nodes. */
function scatterForces(nearLow: usize, nearHigh: usize, farLow: usize, farHigh: usize): void {
  const step = groupBytes;
  const end = rowBytes;
  const fluxes = fluxRow;
  const scaleX = f32x4.splat(weightX);
  const scaleY = f32x4.splat(weightY);
  const scaleZ = f32x4.splat(weightZ);
  const lastLane = fluxes + 3 * (end - step) + 4 * ((countX - 1) & 3);
  for (let field: usize = 0; field < step; field += VECTOR) {
    const lastVoxel = lastLane + 3 * field;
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
}

function accumulate(at: usize, force: v128): void {
  v128.store(at, add(v128.load(at), force));
}
